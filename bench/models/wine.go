package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/classify"
)

const label, splits, trainingRows = "Class", 20, 60

var fourColumns = classify.Selection{Columns: []string{"Alcohol", "Magnesium", "Flavanoids", "Color intensity"}}

// split draws the training rows at random, without regard to their classes.
func split(wine *source.Table, number uint64) (train, test *source.Table) {
	var rows [][]string
	for _, i := range rand.New(rand.NewPCG(number, 0)).Perm(len(wine.Rows)) {
		rows = append(rows, wine.Rows[i])
	}
	return &source.Table{Name: "train", Header: wine.Header, Rows: rows[:trainingRows]},
		&source.Table{Name: "test", Header: wine.Header, Rows: rows[trainingRows:]}
}

// penalties are the precisions of the plain logit's prior on standardised
// slopes: all but none, and scikit-learn's default.
var penalties = [...]float64{1e-4, 1}

// comparison has the accuracy on each split.
type comparison struct {
	ours, precision, recall []float64
	plain                   [len(penalties)][]float64
}

func compareOnSplits(wine *source.Table, sweeps int) (c comparison) {
	ctx := context.Background()
	for number := range uint64(splits) {
		train, test := split(wine, number)
		m := must(classify.Fit(ctx, train, label, classify.Options{Selection: fourColumns, Sweeps: sweeps, Seed: 1}))
		s := must(m.Predict(ctx, test, classify.Selection{})).Scores()
		c.ours, c.precision, c.recall = append(c.ours, s.Accuracy), append(c.precision, s.MacroPrecision), append(c.recall, s.MacroRecall)
		for p, penalty := range penalties {
			c.plain[p] = append(c.plain[p], plainLogit(train, test, penalty))
		}
	}
	return c
}

func (c comparison) print() {
	fmt.Printf("4 columns, %d training rows, mean ± standard error of %d splits\n", trainingRows, splits)
	fmt.Printf("  DPMNL: accuracy %s, macro precision %s, macro recall %s\n", estimate(c.ours), estimate(c.precision), estimate(c.recall))
	for p, plain := range c.plain {
		var gains []float64
		for s, accuracy := range plain {
			gains = append(gains, c.ours[s]-accuracy)
		}
		fmt.Printf("  plain logit, penalty %g: accuracy %s; DPMNL gains %s\n", penalties[p], estimate(plain), estimate(gains))
	}
}

func estimate(values []float64) string {
	mean, deviation := stat.MeanStdDev(values, nil)
	return fmt.Sprintf("%.4f ± %.4f", mean, deviation/math.Sqrt(float64(len(values))))
}

func crossValidate(wine *source.Table, sweeps int, seed uint64) *classify.Scores {
	return must(classify.CrossValidate(context.Background(), wine, label, 10, classify.Options{Sweeps: sweeps, Seed: seed})).Scores()
}

func describe(s *classify.Scores) string {
	return fmt.Sprintf("accuracy %.4f, macro precision %.4f, macro recall %.4f", s.Accuracy, s.MacroPrecision, s.MacroRecall)
}

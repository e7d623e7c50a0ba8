package main

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/table"
)

// plainLogit returns the test accuracy of one multinomial logit on standardised
// columns, at its posterior mode.
func plainLogit(train, test *source.Table, penalty float64) float64 {
	t := must(table.New(train, fourColumns, label))
	classes := must(t.Column(label, table.Categorical))
	features := func(columns []table.Column, row int) []float64 {
		x := []float64{1}
		for j, c := range columns {
			mean, deviation := t.Columns[j].Moments()
			x = append(x, (c.Numbers[row]-mean)/deviation)
		}
		return x
	}
	width := 1 + len(t.Columns)
	logits := func(w, x []float64) (logits []float64) {
		for k := range classes.Levels {
			logits = append(logits, floats.Dot(w[k*width:][:width], x))
		}
		return logits
	}
	loss := func(gradient, w []float64) (sum float64) {
		for at, b := range w {
			gradient[at] = penalty * b * float64(min(at%width, 1)) // intercepts are free
			sum += gradient[at] * b / 2
		}
		for row, class := range classes.Codes {
			x := features(t.Columns, row)
			p := logits(w, x)
			sum -= p[class]
			sum += draw.Normalise(p)
			p[class]--
			for k, residual := range p {
				floats.AddScaled(gradient[k*width:][:width], residual, x)
			}
		}
		return sum
	}
	size := width * len(classes.Levels)
	best := must(optimize.Minimize(optimize.Problem{
		Func: func(w []float64) float64 { return loss(make([]float64, size), w) },
		Grad: func(gradient, w []float64) { loss(gradient, w) },
	}, make([]float64, size), &optimize.Settings{GradientThreshold: 1e-5}, nil))

	unseen, right := must(table.Like(test, append([]table.Column{classes}, t.Columns...), table.Options{})).Columns, 0.0
	for row, class := range unseen[0].Codes {
		if floats.MaxIdx(logits(best.X, features(unseen[1:], row))) == class {
			right++
		}
	}
	return right / float64(len(test.Rows))
}

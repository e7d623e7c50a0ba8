package classify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source"
)

var background = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// parse makes a table of lines that are split at " / " into cells that are split at "|".
func parse(text string) *source.Table {
	t := &source.Table{Name: "t.csv"}
	for line := range strings.SplitSeq(text, " / ") {
		t.Rows = append(t.Rows, strings.Split(line, "|"))
	}
	t.Header, t.Rows = t.Rows[0], t.Rows[1:]
	return t
}

// corners has four blobs whose classes are crossed, so that no one logit beats a
// coin. The colour tells left from right as x does. A share of the cells is missing.
func corners(seed uint64, n int, missing float64) *source.Table {
	rng := rand.New(rand.NewPCG(seed, 1))
	t := &source.Table{Name: "corners", Header: []string{"x", "y", "colour", "class"}}
	for range n {
		right, top := rng.IntN(2), rng.IntN(2)
		near := func(side int) string { return fmt.Sprintf("%.3f", float64(6*side)+rng.NormFloat64()) }
		row := []string{near(right), near(top), []string{"red", "blue"}[right], []string{"even", "odd"}[right^top]}
		if rng.Float64() < missing {
			row[2*rng.IntN(2)] = ""
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

var quick = Options{Sweeps: 100, Seed: 1}

func TestCrossedClassesWithMissingCells(t *testing.T) {
	m := must(Fit(background, corners(1, 150, 0.3), "class", quick))
	test := corners(2, 200, 0.5)
	p := must(m.Predict(background, test, Selection{}))
	if s := p.Scores(); s.Rows != 200 || s.Accuracy < 0.95 {
		t.Errorf("got %+v", s)
	}
	for _, row := range p.Rows {
		if sum := row.Probabilities[0] + row.Probabilities[1]; !(math.Abs(sum-1) < 1e-5) {
			t.Fatalf("row %+v", row)
		}
	}

	slices.Reverse(test.Rows)
	for i, row := range must(m.Predict(background, test, Selection{})).Rows {
		if want := p.Rows[199-i].Probabilities; !slices.Equal(row.Probabilities, want) {
			t.Fatalf("in another place a row has %v, not %v", row.Probabilities, want)
		}
	}

	// Without y the classes are equally likely, and nothing may overflow.
	odd := must(m.Predict(background, parse("colour|y|x / red||0 / green|| / red|1e99|-1e99"), Selection{}))
	for i, row := range odd.Rows {
		if p := row.Probabilities[0]; !(math.Abs(p-0.5) <= []float64{0.2, 0.2, 0.5}[i]) {
			t.Errorf("row %+v", row)
		}
	}
	if odd.Scores() != nil || !strings.Contains(odd.Notes[0], `"green" is a new category`) {
		t.Errorf("scores %v, notes %v", odd.Scores(), odd.Notes)
	}
}

func TestCrossValidate(t *testing.T) {
	cells := corners(3, 90, 0)
	cells.Rows[5][3] = ""
	calls, o := 0, quick
	o.Progress = func(done, total int) {
		if calls++; done != calls || total != 300 {
			t.Errorf("call %d says %d of %d", calls, done, total)
		}
	}
	p := must(CrossValidate(background, cells, "class", 3, o))
	if s := p.Scores(); s.Rows != 89 || s.Accuracy < 0.9 || p.Rows[5].ID != "6" || p.Rows[5].Label == "" {
		t.Errorf("got %+v and %+v", s, p.Rows[5])
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !reflect.DeepEqual(p, must(CrossValidate(background, cells, "class", 3, quick))) {
		t.Error("one thread gives other predictions")
	}
}

func TestHeldOutRowsAreNotSeen(t *testing.T) {
	var models [2]*Model
	for i := range models {
		cells := corners(4, 40, 0)
		if i == 1 {
			cells.Rows[0] = []string{"500", "-500", "red", "odd"}
		}
		models[i] = must(must(newTraining(cells, "class", Options{Sweeps: 4})).fit(background, 0, func(row int) bool { return row > 0 }, nil))
	}
	if !reflect.DeepEqual(models[0], models[1]) {
		t.Error("a held-out row changed the model")
	}
}

func TestScores(t *testing.T) {
	var p Predictions
	for _, pair := range []string{"aa", "aa", "ab", "bb", "cb", "ad", " a"} {
		p.Rows = append(p.Rows, Prediction{Truth: strings.TrimSpace(pair[:1]), Label: pair[1:]})
	}
	const want = "{6 0.5 0.333333 0.375 [{a 4 1 0.5} {b 1 0.333333 1} {c 1 0 0} {d 0 0 0}]}"
	if got := fmt.Sprint(*p.Scores()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWriteCSV(t *testing.T) {
	p := Predictions{Classes: []string{"-1", "=x"}, Rows: []Prediction{{"@a", "-1", []float64{0.999999, 1e-6}, ""}, {"b", "=x", []float64{0, 1}, ""}}}
	var text strings.Builder
	if err := p.WriteCSV(&text); err != nil || text.String() != "id,label,p_-1,p_=x\n'@a,-1,0.999999,0.000001\nb,'=x,0,1\n" {
		t.Errorf("got %q, %v", &text, err)
	}
}

func TestLabelsAreNeverIDs(t *testing.T) {
	m := must(Fit(background, parse("class|x / a|1.5 / a|2 / b|8 / b|9"), "1", Options{Sweeps: 2}))
	if row := must(m.Predict(background, parse("class|x / b|8 / a|1"), Selection{})).Rows[0]; row.ID != "1" || row.Truth != "b" {
		t.Errorf("got %+v", row)
	}
}

func TestALabelIsFoundByNameAlone(t *testing.T) {
	m := must(Fit(background, parse("x|y|2 / 1.5|3|a / 2|4|a / 8|1|b / 9|2|b"), "2", Options{Sweeps: 2}))
	if s := must(m.Predict(background, parse("x|y / 8|1"), Selection{})).Scores(); s != nil {
		t.Errorf("the second column was taken for the label: %+v", s)
	}
}

func TestErrors(t *testing.T) {
	const good = "x|k / 1.5|a / 2|b / 4|a"
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"x|y / 1|2", quick, `no column "k"; it has x, y`},
		{"x|k / 1.5|a / 2|a", quick, `column "k" has only one class, "a"`},
		{"x|k / 1.5| / 2|NA", quick, `column "k" is empty`},
		{"x|k / 1.5|a", quick, "only one row"},
		{"k / a / b", quick, "no column left"},
		{"x|k / 1.5|a / 2o|b / 3|a", quick, `line 3, column "x": "2o" is not a number`},
		{good, Options{Sweeps: -1}, "sweeps"},
		{good, Options{Alpha: math.NaN()}, "alpha"},
	} {
		if _, err := Fit(background, parse(c.text), "k", c.o); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %s", c.text, err, c.want)
		}
	}
	if _, err := Fit(background, corners(1, 50, 0), "x", quick); !strings.Contains(fmt.Sprint(err), "too many for classes") {
		t.Errorf("got %v for a measurement", err)
	}
	if _, err := CrossValidate(background, parse(good), "k", 4, quick); !strings.Contains(fmt.Sprint(err), "from 2 to 3, not 4") {
		t.Errorf("got %v for too many folds", err)
	}
	ctx, cancel := context.WithCancel(background)
	cancel()
	if _, err := CrossValidate(ctx, parse(good), "k", 2, quick); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

package profile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

var background = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// cellsOf makes a table of lines that are split at spaces into cells that are split at commas.
func cellsOf(text string) *source.Table {
	var lines [][]string
	for _, line := range strings.Fields(text) {
		lines = append(lines, strings.Split(line, ","))
	}
	return &source.Table{Name: "t.csv", Header: lines[0], Rows: lines[1:]}
}

func ari(r *Result, truth func(row int) int) float64 {
	var got, want []int
	for i, row := range r.Rows {
		got, want = append(got, row.Cluster), append(want, truth(i))
	}
	return summary.ARI(got, want)
}

// near allows an interval and a half, since one in 20 misses by chance.
func near(i summary.Interval, want, widest float64) bool {
	width := i.High - i.Low
	return math.Abs(i.Mean-want) < 0.8*width && width < widest
}

// hastie is the first simulation of his section 2.2.3: 1,000 rows in five equal
// groups, ten discrete covariates and a binary response. He says only that the
// groups are well separated. Here each has its own likeliest of five levels, at
// 0.7, and their risks run from 0.1 to 0.9.
func hastie() *source.Table {
	rng, text := rand.New(rand.NewPCG(1, 2)), "a,b,c,d,e,f,g,h,i,j,y"
	var line strings.Builder
	for i := range 1000 {
		line.WriteByte(' ')
		for j := range 10 {
			level := i + j
			if rng.Float64() >= 0.7 {
				level += 1 + rng.IntN(4)
			}
			fmt.Fprintf(&line, "%c,", 'p'+level%5)
		}
		fmt.Fprint(&line, indicator(rng.Float64() < 0.1+0.2*float64(i%5)))
	}
	return cellsOf(text + line.String())
}

func TestHastie(t *testing.T) {
	starts := []int{1, 5, 10, 30, 50}
	if testing.Short() {
		starts = starts[:1]
	}
	var first summary.Interval
	for _, start := range starts {
		r := must(Fit(background, hastie(), "y", Options{InitClusters: start, Sweeps: 300, Chains: 1, Seed: 1}))
		score := ari(r, func(row int) int { return row % 5 })
		t.Logf("from %2d clusters: %d found, ARI %.3f, log partition posterior %.0f", start, len(r.Clusters), score, r.Fit.LogPosterior)
		if start == 1 {
			first = r.Fit.LogPosterior
		}
		if score < 0.95 || !first.Contains(r.Fit.LogPosterior.Mean) {
			t.Errorf("from %d clusters the groups were missed", start)
		}
		for group, row := range r.Rows[:5] {
			c := r.Clusters[row.Cluster-1]
			if likeliest := c.Profile[group]; !near(c.Risk, 0.1+0.2*float64(group), 0.2) || !near(likeliest.Interval, 0.7, 0.2) {
				t.Errorf("group %d has risk %v and %+v", group, c.Risk, likeliest)
			}
		}
	}
}

// Among many clusters a chain seldom proposes to split the right one, so its start must have them all.
func TestManyClustersAreAllFound(t *testing.T) {
	const clusters, columns = 50, 20
	rng, text := rand.New(rand.NewPCG(4, 2)), new(strings.Builder)
	var centres [clusters][columns]int
	for j := range columns {
		fmt.Fprintf(text, "x%d,", j)
		for k := range centres {
			centres[k][j] = rng.IntN(4)
		}
	}
	text.WriteString("y")
	for i := range 30 * clusters {
		text.WriteByte(' ')
		for _, level := range centres[i%clusters] {
			if rng.IntN(10) == 0 {
				level = rng.IntN(4)
			}
			fmt.Fprintf(text, "%c,", 'p'+level)
		}
		fmt.Fprint(text, indicator(rng.IntN(clusters) < i%clusters))
	}
	r := must(Fit(background, cellsOf(text.String()), "y", Options{Sweeps: 10, Chains: 2}))
	if score := ari(r, func(row int) int { return row % clusters }); score < 0.995 || len(r.Clusters) != clusters || !r.Fit.Settled {
		t.Errorf("ARI %v, %d clusters, %+v", score, len(r.Clusters), r.Fit)
	}
}

func TestAlphaFollowsItsPrior(t *testing.T) {
	r := must(Fit(background, cellsOf(small), "y", Options{AlphaPrior: dpmm.GammaPrior{Shape: 900, Rate: 50}, Sweeps: 40}))
	if !near(r.Fit.Alpha, 18, 3) {
		t.Errorf("α is %v under a narrow prior at 18", r.Fit.Alpha)
	}
}

func TestNormalResponseWithFixedEffects(t *testing.T) {
	rng, text := rand.New(rand.NewPCG(2, 2)), "x,kind,z,age,site,y"
	for i := range 300 {
		k, age, south := float64(i%3), 20+rng.IntN(41), rng.IntN(2)
		cells := []string{
			fmt.Sprint(1000 + 80*k + 10*rng.NormFloat64()), []string{"u", "v", "v"}[i%3], fmt.Sprint(rng.NormFloat64() - 5*k), strconv.Itoa(age),
			[]string{"north", "south"}[south], fmt.Sprint(100 + 30*indicator(k == 1) + 0.5*float64(age-40) - 8*(float64(south)-0.5) + 4*rng.NormFloat64()),
		}
		if i%7 == 0 {
			cells[[]int{0, 1, 2, 5}[i%4]] = ""
		}
		text += " " + strings.Join(cells, ",")
	}
	o := Options{FixedEffects: []string{"age", "5"}, Sweeps: 150, Chains: 2, Seed: 1}
	r := must(Fit(background, cellsOf(text), "y", o))
	middle := r.Clusters[r.Rows[1].Cluster-1]
	if score := ari(r, func(row int) int { return row % 3 }); score < 0.95 || !near(middle.Risk, 130, 3) ||
		!near(middle.Profile[0].Interval, 1080, 6) || middle.Profile[2].Level != "v" || middle.Profile[2].Mean < 0.95 || !near(middle.Profile[3].Interval, -5, 0.6) {
		t.Errorf("ARI %v, and %+v", score, middle)
	}
	if e := r.FixedEffects; !near(e[0].Interval, 0.5, 0.15) || e[1].Level != "south" || !near(e[1].Interval, -8, 3) || !near(*r.Deviation, 4, 1) {
		t.Errorf("effects %+v, deviation %v", e, r.Deviation)
	}

	p := must(r.Predict(background, cellsOf("site,age,x,z,kind north,60,1080,-5,v south,40,1160,, north,40,,,"), Selection{}))
	for i, want := range []float64{144, 96, 114} { // the last is the mean of all three
		if !near(p.Rows[i].Risk, want, 5) {
			t.Errorf("row %d is predicted at %v, want %v", i, p.Rows[i].Risk, want)
		}
	}
	if _, err := r.Predict(background, cellsOf("site,age,x,z,kind east,60,1080,-5,v"), Selection{}); !strings.Contains(fmt.Sprint(err), `line 2, column "site"`) {
		t.Errorf("got %v for a new site", err)
	}
}

// The content give 10 so often that their normal is centred beyond the scale.
func TestRatingsStayOnTheirScale(t *testing.T) {
	rng, text := rand.New(rand.NewPCG(3, 2)), "a,b,c,y"
	var sums [2]float64
	for i := range 300 {
		text += " "
		for range 3 {
			rating := min(max(math.Round(4+7*float64(i%2)+1.5*rng.NormFloat64()), 1), 10)
			text, sums[i%2] = text+fmt.Sprint(rating, ","), sums[i%2]+rating/450
		}
		text += fmt.Sprint(indicator(rng.Float64() < 0.7-0.6*float64(i%2)))
	}
	r := must(Fit(background, cellsOf(text), "y", Options{Sweeps: 100, Chains: 2}))
	if score := ari(r, func(row int) int { return row % 2 }); score < 0.95 || len(r.Clusters) != 2 || !r.Fit.Settled {
		t.Fatalf("ARI %v, %d clusters, %+v", score, len(r.Clusters), r.Fit)
	}
	p := must(r.Predict(background, cellsOf("a,b,c 1,4,5 10,10,10 10,,"), Selection{}))
	for k, risk := range []float64{0.7, 0.1, 0.1} {
		c := r.Clusters[r.Rows[min(k, 1)].Cluster-1]
		if !near(c.Profile[0].Interval, sums[min(k, 1)], 0.7) || !*c.Holds || !near(p.Rows[k].Risk, risk, 0.2) {
			t.Errorf("cluster %+v, whose ratings have the mean %.2f; prediction %v", c, sums[min(k, 1)], p.Rows[k])
		}
	}
}

const small = "x,w,y 1.5,3,a 2,4,b 7,,a 8,1,b"

func TestEventAndRepeatability(t *testing.T) {
	for event, want := range map[string]string{"": "b", "a": "a"} {
		o := Options{Event: event, Sweeps: 1}
		r := must(Fit(background, cellsOf(small), "y", o))
		if r.Event != want || r.WriteJSON(io.Discard) != nil || !reflect.DeepEqual(r.Clusters, must(Fit(background, cellsOf(small), "y", o)).Clusters) {
			t.Errorf("event %q: got %+v", event, r)
		}
	}
}

func TestResponsesAreNeverIDs(t *testing.T) {
	r := must(Fit(background, cellsOf(small), "y", Options{Sweeps: 1}))
	if row := must(r.Predict(background, cellsOf("y,x,w b,2,4 a,7,1"), Selection{})).Rows[0]; row.ID != "1" {
		t.Errorf("got %+v", row)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"x,z 1,2", Options{}, `no column "y"; it has x, z`},
		{"x,y 1.5,a 2,a", Options{}, `the response "y" does not vary`},
		{"x,y 1.5,a", Options{}, "only one row"},
		{"x,y 1.5,a 2,b 7,c", Options{}, "has 3 categories (a, b, c); name one with --event"},
		{"x,y 1.5,1 2,2.5 7,3o", Options{}, `line 4, column "y": "3o" is not a number`},
		{"x,w,y 1.5,1,a 2,1,b", Options{FixedEffects: []string{"w"}}, `the fixed effect "w" does not vary`},
		{small, Options{Event: "c"}, `is never "c"; it has a, b`},
		{small, Options{FixedEffects: []string{"w"}}, `line 4, column "w": the cell is missing`},
		{small, Options{FixedEffects: []string{"y"}}, "named twice"},
		{small, Options{InitClusters: -1}, "negative"},
		{small, Options{Chains: -1}, "chains"},
		{small, Options{Alpha: math.Inf(1)}, "alpha"},
		{small, Options{AlphaPrior: dpmm.GammaPrior{Shape: 9}}, "positive shape and rate"},
		{small, Options{Alpha: 1, AlphaPrior: dpmm.GammaPrior{Shape: 9, Rate: 1}}, "both be fixed and have a prior"},
	} {
		if _, err := Fit(background, cellsOf(c.text), "y", c.o); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %s", c.text, err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(background)
	if _, err := Fit(ctx, cellsOf(small), "y", Options{Progress: func(int, int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

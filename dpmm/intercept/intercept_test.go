package intercept

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/testkit/geweke"
)

// simulate is Akhavan's: ten subjects at each of the intercepts -5, 0 and 5,
// with 5 to 10 measurements, slope 1 and variance 0.2. He gives no times; these
// count from origin + 1.
func simulate(rng *rand.Rand, origin float64) (subjects []Subject, groups []int) {
	for i := range 30 {
		var s Subject
		for j := range 5 + rng.IntN(6) {
			t := origin + float64(j+1)
			s.X, s.Y = append(s.X, []float64{t}), append(s.Y, float64(5*(i/10-1))+t+math.Sqrt(0.2)*rng.NormFloat64())
		}
		subjects, groups = append(subjects, s), append(groups, i/10)
	}
	return subjects, groups
}

var akhavan = Options{Alpha: dpmm.Concentration{Value: 1.5}, Prior: Prior{Intercept: Normal{0, 15}, Slopes: []Normal{{0, 2}}}}

func fit(t *testing.T, subjects []Subject, o Options) *Result {
	t.Helper()
	r, err := Fit(context.Background(), subjects, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

var simulations = flag.Int("simulations", 100, "how often TestAkhavan repeats his simulation")

// One interval in 20 misses by chance, so the simulation is repeated.
func TestAkhavan(t *testing.T) {
	runs := *simulations
	if testing.Short() {
		runs = 10
	}
	rng, o := rand.New(rand.NewPCG(2, 3)), akhavan
	o.Sweeps = 240
	var slope, width, covered, noiseCovered, grouped, worst float64
	for range runs {
		subjects, groups := simulate(rng, 0)
		o.Seed++
		r := fit(t, subjects, o)
		slope, width = slope+r.Slopes[0].Mean, width+r.Slopes[0].High-r.Slopes[0].Low
		covered += geweke.Indicator(r.Slopes[0].Contains(1))
		noiseCovered += geweke.Indicator(r.Variance.Contains(0.2))
		grouped += geweke.Indicator(summary.ARI(r.Labels, groups) == 1)
		for i, b := range r.Intercepts {
			worst = max(worst, math.Abs(b.Mean-float64(5*(groups[i]-1))))
		}
	}
	n := float64(runs)
	t.Logf("%d simulations: mean slope %.4f, mean width %.4f; %v intervals hold it and %v the variance; %v partitions are exact; the worst intercept is off by %.2f",
		runs, slope/n, width/n, covered, noiseCovered, grouped, worst)
	if min(covered, noiseCovered, grouped) < 0.95*n-0.8*math.Sqrt(n) || width/n > 0.06 || worst > 1 {
		t.Error("the truth was missed too often")
	}
}

func TestDefaultsSuitAnyUnits(t *testing.T) {
	for _, unit := range []float64{1e-6, 1, 1e6} {
		rng := rand.New(rand.NewPCG(1, 3))
		subjects, groups := simulate(rng, 2000)
		for _, s := range subjects {
			for j := range s.Y {
				s.Y[j] *= unit
			}
		}
		r := fit(t, subjects, Options{Sweeps: 600})
		if ari := summary.ARI(r.Labels, groups); r.Slopes[0].Low < 0.9*unit || r.Slopes[0].High > 1.1*unit || ari != 1 {
			t.Errorf("unit %g: slope %v, ARI %v", unit, r.Slopes[0], ari)
		}
	}
}

func TestNoCovariates(t *testing.T) {
	r := fit(t, []Subject{{Y: []float64{1, 1.1, 0.9}}, {Y: []float64{9, 9.1}}, {Y: []float64{1, 1.05}}}, Options{})
	if len(r.Slopes) != 0 || !slices.Equal(r.Labels, []int{0, 1, 0}) {
		t.Errorf("got %+v", r)
	}
}

func TestGeweke(t *testing.T) {
	if testing.Short() {
		t.Skip("a long chain")
	}
	rng := rand.New(rand.NewPCG(3, 3))
	prior := Prior{Intercept: Normal{0.5, 1}, Slopes: []Normal{{1, 0.5}, {-1, 0.7}}, Variance: 1.5, Weight: 8}
	design := [][][]float64{{{1, 0}}, {{0.5, 1}, {1.5, 1}}, {{-1, 0.3}, {0, 0.2}, {1, 1}}, {{2, -1}}}
	start := func() *chain {
		var subjects []Subject
		for _, x := range design {
			subjects = append(subjects, Subject{X: x, Y: make([]float64, len(x))})
		}
		c, err := newChain(rng, subjects, prior, dpmm.Concentration{Prior: dpmm.GammaPrior{Shape: 2, Rate: 2}})
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	drawData := func(c *chain) {
		for i, s := range c.subjects {
			for j, x := range s.X {
				s.Y[j] = c.intercepts[i] + c.slopes[0]*x[0] + c.slopes[1]*x[1] + math.Sqrt(c.variance)*rng.NormFloat64()
			}
		}
		c.weigh()
	}
	figures := func(c *chain, alpha float64) geweke.Figures {
		b, beta, y := c.intercepts, c.slopes, c.subjects[1].Y[0]
		return geweke.Figures{
			"alpha": alpha, "groups": float64(len(slices.Compact(slices.Sorted(slices.Values(b))))), "together": geweke.Indicator(b[1] == b[2]),
			"b": b[0], "b²": b[2] * b[2], "β₀": beta[0], "β₁": beta[1], "β₀²": beta[0] * beta[0], "β₁²": beta[1] * beta[1], "β₀β₁": beta[0] * beta[1],
			"bβ": b[3] * beta[0], "log σ²": math.Log(c.variance), "by": b[1] * y, "βy": beta[1] * y,
			"noise²": math.Pow(c.residual(c.subjects[1], 0)-b[1], 2) / c.variance,
		}
	}
	direct, c := start(), start()
	err := geweke.Test{Draws: 40_000}.Compare(func() geweke.Figures {
		alpha := math.Exp(draw.LogGamma(rng, 2)) / 2
		direct.intercepts, _ = dpmm.Urn(rng, alpha, len(design), func(*rand.Rand) float64 { return 0.5 + rng.NormFloat64() })
		direct.slopes = []float64{1 + 0.5*rng.NormFloat64(), -1 + 0.7*rng.NormFloat64()}
		direct.variance = 6 / math.Exp(draw.LogGamma(rng, 4))
		drawData(direct)
		return figures(direct, alpha)
	}, func() geweke.Figures {
		drawData(c)
		c.sweep()
		return figures(c, c.mixture.Alpha())
	})
	if err != nil {
		t.Error(err)
	}
}

func TestErrors(t *testing.T) {
	one := Subject{Y: []float64{1}, X: [][]float64{{2}}}
	for _, c := range []struct {
		subjects []Subject
		o        Options
		want     string
	}{
		{nil, Options{}, "no subjects"},
		{[]Subject{one, {}}, Options{}, "subject 1 has 0 measurements"},
		{[]Subject{{Y: []float64{1, 2}, X: one.X}}, Options{}, "2 measurements and 1 rows"},
		{[]Subject{one, {Y: one.Y}}, Options{}, "subject 1, measurement 0: 0 covariates, not 1"},
		{[]Subject{one, {Y: []float64{math.NaN()}, X: one.X}}, Options{}, "subject 1, measurement 0: a value is not a number"},
		{[]Subject{one}, Options{Prior: Prior{Slopes: make([]Normal, 2)}}, "2 priors for 1 slopes"},
		{[]Subject{one}, Options{Prior: Prior{Intercept: Normal{Mean: 3}}}, "positive, finite deviation"},
		{[]Subject{one}, Options{Prior: Prior{Weight: -1}}, "Weight must be positive"},
		{[]Subject{one}, Options{Alpha: dpmm.Concentration{Value: -1}}, "must be positive"},
		{[]Subject{one}, Options{Sweeps: -1}, "cannot make -1 sweeps"},
		{[]Subject{one}, Options{}, "<nil>"},
	} {
		if _, err := Fit(context.Background(), c.subjects, c.o); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Fit(ctx, []Subject{one}, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

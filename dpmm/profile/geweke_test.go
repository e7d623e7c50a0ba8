package profile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/testkit/geweke"
)

// tiny has four rows: the first lacks a number, the second has one that is rounded, and the last its response.
func tiny(rng *rand.Rand, binary bool) *chain {
	m := &tabular.Model{RNG: rng, Holes: []tabular.Hole{{Columns: []int{0}}}, Ties: []tabular.Tie{{Row: 1, Low: -1, High: 1}}, Family: family.NewMixed(
		must(family.NewNormalInvWishart([]float64{0, 0}, 1, 5, [][]float64{{1, 0.5}, {0.5, 1}})), must(family.NewCategorical([]int{2}, 1)))}
	var items []*item
	for _, w := range [][]float64{{0.2, 0}, {-0.1, 0.15}, {0, -0.2}, {1, 1}} {
		m.Rows, items = append(m.Rows, family.Row{Numbers: make([]float64, 2), Levels: []int{0}}), append(items, &item{w: w})
	}
	items[3].y = math.NaN()
	c := must(newChain(m, items, binary, dpmm.Options{Repeats: 4, Alpha: dpmm.Concentration{Prior: dpmm.GammaPrior{Shape: 3, Rate: 3}}}))
	c.sweep()
	return c
}

func (c *chain) parameterOf(i int) parameter { return c.clusters[c.labels[i]].Parameter }

func (c *chain) drawData(rng *rand.Rand) {
	for i, x := range c.items {
		p := c.parameterOf(i)
		copy(x.Numbers, p.profile.Numbers.Draw(rng))
		x.Levels[0] = draw.FromLogs(rng, slices.Clone(p.profile.Levels[0]))
		if eta := p.theta + dot(c.beta, x.w); i < 3 && c.binary {
			x.y = indicator(rng.Float64() < logistic(eta))
		} else if i < 3 {
			x.y = eta + c.deviation*rng.NormFloat64()
		}
	}
	tie := &c.rows.Ties[0]
	tie.Low = 2*math.Round(c.items[1].Numbers[0]/2) - 1
	tie.High = tie.Low + 2
}

func (c *chain) figures(alpha float64) geweke.Figures {
	small := func(v float64) float64 { return 1 / (1 + v*v) }
	x, p := c.items[0], c.parameterOf(0)
	f := geweke.Figures{
		"alpha": alpha, "clusters": float64(len(c.clusters)), "0 with 1": indicator(c.labels[0] == c.labels[1]), "2 with 3": indicator(c.labels[2] == c.labels[3]),
		"θ": small(p.theta / 2), "β₀": small(c.beta[0] / 2), "β₁": math.Tanh(c.beta[1]), "mean": small(p.profile.Numbers.Mean()[0]),
		"numbers": p.profile.Numbers.LogDensity(x.Numbers), "level": math.Exp(p.profile.Levels[0][x.Levels[0]]),
		"rounded":  c.parameterOf(1).profile.Numbers.LogDensity(c.items[1].Numbers),
		"response": c.logDensity(x.y, p.theta+dot(c.beta, x.w)), "yβ": math.Tanh(c.beta[0] * (x.y - 0.5)),
	}
	if !c.binary {
		f["σ"] = math.Log(c.deviation)
	}
	return f
}

func TestGeweke(t *testing.T) {
	if testing.Short() {
		t.Skip("long chains")
	}
	for name, binary := range map[string]bool{"binary": true, "normal": false} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			prior, c := tiny(rng, binary), tiny(rng, binary)
			t7 := func() float64 { return 2.5 * rng.NormFloat64() / math.Sqrt(math.Exp(draw.LogGamma(rng, 3.5))/3.5) }
			err := geweke.Test{Draws: 40_000}.Compare(func() geweke.Figures {
				alpha := math.Exp(draw.LogGamma(rng, 3)) / 3
				prior.labels, prior.clusters = must(dpmm.Restaurant(rng, alpha, 4)), nil
				for range slices.Max(prior.labels) + 1 {
					prior.clusters = append(prior.clusters, dpmm.Cluster[parameter]{Parameter: parameter{prior.covariates.Draw(rng), t7()}})
				}
				prior.beta, prior.deviation = []float64{t7(), t7()}, math.Sqrt(0.05/rng.ExpFloat64())
				prior.drawData(rng)
				return prior.figures(alpha)
			}, func() geweke.Figures {
				c.drawData(rng)
				c.sweep()
				return c.figures(c.mixture.Alpha())
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// Laplace's approximation is held to a sum over a grid of θ, β and log σ.
func TestLaplace(t *testing.T) {
	for _, binary := range []bool{true, false} {
		rng := rand.New(rand.NewPCG(2, 2))
		var items []*item
		for range 60 {
			x := &item{w: []float64{rng.NormFloat64() + 0.5}}
			if x.y = 0.5 + x.w[0] + rng.NormFloat64(); binary {
				x.y = indicator(rng.Float64() < logistic(0.5+x.w[0]))
			}
			items = append(items, x)
		}
		step, reach, scales := 0.1, 4.0, []float64{0}
		if !binary {
			reach, scales = 1, []float64{-0.6, -0.5, -0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6}
		}
		var logs []float64
		for theta := 0.5 - reach; theta < 0.5+reach; theta += step {
			for beta := 1 - reach; beta < 1+reach; beta += step {
				for _, u := range scales {
					sum := logT(theta, 0, 2.5) + logT(beta, 0, 2.5) + 2*math.Log(step)
					if precision := math.Exp(-2 * u); !binary { // which is exponential, of rate 0.05
						sum += math.Log(0.05*2*precision*step) - 0.05*precision
					}
					for _, x := range items {
						sum += outcome{binary, math.Exp(u)}.logDensity(x.y, theta+beta*x.w[0])
					}
					logs = append(logs, sum)
				}
			}
		}
		want := draw.Normalise(logs)
		for _, start := range []float64{0, 30} {
			got := logMarginal(items, make([]int, len(items)), outcome{binary, 1}, []float64{start}, []float64{-start})
			if t.Logf("binary %v: %.3f, and %.3f on the grid", binary, got, want); !(math.Abs(got-want) < 0.1) {
				t.Errorf("from %v they differ", start)
			}
		}
	}
}

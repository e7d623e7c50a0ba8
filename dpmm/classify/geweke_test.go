package classify

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/table"
	"github.com/hdptopics/hdptopics/internal/testkit/geweke"
)

// tiny has five rows: one lacks its number, one its level and one its label.
func tiny(t *testing.T, rng *rand.Rand) *chain {
	var items []*item
	for range 5 {
		items = append(items, &item{numbers: []float64{0}, levels: []int{0}})
	}
	items[0].numberHoles, items[1].levelHoles, items[4].class = []int{0}, []int{0}, table.Missing
	c, err := newChain(rng, newLayout([]column{{}, {Levels: []string{"a", "b"}}}, 3), items, dpmm.Concentration{Prior: dpmm.GammaPrior{Shape: 3, Rate: 3}})
	if err != nil {
		t.Fatal(err)
	}
	c.readClusters()
	return c
}

// wholeLogits is written without the layout, so as to check it.
func wholeLogits(c *chain, i int) (logits []float64) {
	x := c.items[i]
	for k := range 3 {
		b := func(feature int) float64 { return c.shared[3*feature+k] + c.ownOf(i)[3*feature+k] }
		logits = append(logits, b(0)+b(1)*x.numbers[0]+b(2+x.levels[0]))
	}
	return logits
}

func drawData(c *chain) {
	for i, x := range c.items {
		e := c.owners[i]
		x.numbers[0] = e.Means[0] + e.Deviations[0]*c.rng.NormFloat64()
		x.levels[0] = draw.FromLogs(c.rng, slices.Clone(e.LogLevels[0]))
		if x.class != table.Missing {
			x.class = draw.FromLogs(c.rng, wholeLogits(c, i))
		}
	}
	c.setOffsets(c.sharedOf)
}

func figures(c *chain, alpha float64) geweke.Figures {
	e, x := c.owners[0], c.items[0]
	fit := func(i int) float64 {
		shares := wholeLogits(c, i)
		draw.Normalise(shares)
		return shares[c.items[i].class]
	}
	small := func(v float64) float64 { return 1 / (1 + v*v) }
	return geweke.Figures{
		"alpha": alpha, "clusters": float64(len(c.own)), "together": geweke.Indicator(c.owners[2] == c.owners[4]),
		"mean": small(e.Means[0]), "deviation": math.Log(e.Deviations[0]), "level": math.Exp(c.owners[1].LogLevels[0][c.items[1].levels[0]]),
		"filled number": small((x.numbers[0] - e.Means[0]) / e.Deviations[0]), "fit 0": fit(0), "fit 1": fit(1), "fit 2": fit(2),
		"shared intercept": small(c.shared[0]), "shared slope": small(c.shared[4] / c.sharedScales[1]),
		"own intercept": small(e.Coefficients[1] / c.ownScales[0]), "own slope": small(e.Coefficients[7]),
		"both":           math.Tanh(c.shared[3] * e.Coefficients[3]),
		"shared scale 0": math.Log(c.sharedScales[0]), "shared scale 1": math.Log(c.sharedScales[1]),
		"own scale 0": math.Log(c.ownScales[0]), "own scale 1": math.Log(c.ownScales[1]), "spread of a scale": small(math.Log(c.ownScales[1])),
	}
}

func TestGeweke(t *testing.T) {
	if testing.Short() {
		t.Skip("a long chain")
	}
	rng := rand.New(rand.NewPCG(1, 7))
	prior, c := tiny(t, rng), tiny(t, rng)
	err := geweke.Test{Draws: 40_000}.Compare(func() geweke.Figures {
		for kind := range 2 {
			prior.sharedScales[kind], prior.ownScales[kind] = math.Exp(rng.NormFloat64()), math.Exp(rng.NormFloat64())
		}
		alpha := math.Exp(draw.LogGamma(rng, 3)) / 3
		prior.shared, prior.own = prior.drawCoefficients(rng, &prior.sharedScales), nil
		prior.owners, _ = dpmm.Urn(rng, alpha, len(prior.items), func(rng *rand.Rand) *expert {
			prior.own = append(prior.own, nil)
			return prior.Draw(rng)
		})
		drawData(prior)
		return figures(prior, alpha)
	}, func() geweke.Figures {
		drawData(c)
		c.sweep()
		return figures(c, c.mixture.Alpha())
	})
	if err != nil {
		t.Error(err)
	}
}

// The leaps are so accurate that TestGeweke would miss a wrong acceptance rule.
// With no items the move must keep the prior's variance, which leaps alone inflate.
func TestMoveKeepsThePrior(t *testing.T) {
	const moves = 40_000
	rng, l := rand.New(rand.NewPCG(2, 7)), newLogit(newLayout(make([]column, 3), 3))
	s := &scales{0.5, 3}
	coefficients, variance := l.drawCoefficients(rng, s), 0.0
	for range moves {
		l.move(rng, coefficients, s, nil)
		for at, b := range coefficients {
			variance += math.Pow(b/s[l.kind(at)], 2) / float64(moves*l.size)
		}
	}
	if math.Abs(variance-1) > 0.02 {
		t.Errorf("the variance is %.3f of the prior's", variance)
	}
}

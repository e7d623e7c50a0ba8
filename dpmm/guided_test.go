package dpmm_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

// roughNine hides the conjugacy of the nine points' family, and guesses badly.
type roughNine struct{ dpmm.Family[float64, float64] }

func (roughNine) NewGuide() dpmm.Guide[float64, float64] { return new(roughGuide) }

// LogCeiling is loose by different amounts, so that a wrong rejection rule would show.
func (roughNine) LogCeiling(x, theta float64) float64 {
	return nine.LogLikelihood(x, theta) + 2*math.Abs(math.Sin(9*theta))
}

// roughGuide is off centre and too wide.
type roughGuide []float64

func (g *roughGuide) Add(x float64) { *g = append(*g, x) }

func (g *roughGuide) normal() (mean, deviation float64) {
	for _, x := range *g {
		mean += x / float64(len(*g))
	}
	return mean + 0.03, 0.15 / math.Sqrt(float64(len(*g)))
}

func (g *roughGuide) LogPredictive(x float64) float64 { return -3 * math.Abs(x-(*g)[0]) }

func (g *roughGuide) Draw(rng *rand.Rand) float64 {
	mean, deviation := g.normal()
	return mean + deviation*rng.NormFloat64()
}

func (g *roughGuide) LogWeight(theta float64) float64 {
	mean, deviation := g.normal()
	sum := -theta*theta/2 + math.Pow((theta-mean)/deviation, 2)/2 + math.Log(deviation)
	for _, x := range *g {
		sum += nine.LogLikelihood(x, theta)
	}
	return sum
}

// The moves are many, so that the Gibbs steps cannot hide an error in them.
func TestGuidedSplitMerge(t *testing.T) {
	for alpha, want := range map[dpmm.Concentration]exact.Posterior{fixed: exact.NineFixed, learned: exact.NineLearned} {
		s := must(dpmm.New(seeded(1), roughNine{nine}, exact.NinePoints, dpmm.Options{Alpha: alpha, Repeats: 10}))
		if err := compare(want, s, s.Sweep, 16_000); err != nil {
			t.Errorf("alpha %v: %v", alpha, err)
		}
		if moves := s.Moves(); len(moves) != 2 || moves[0].Rate() < 0.01 || moves[1].Rate() < 0.01 {
			t.Errorf("alpha %v: moves %v", alpha, moves)
		}
	}
}

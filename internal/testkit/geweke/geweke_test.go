package geweke

import (
	"math"
	"math/rand/v2"
	"testing"
)

// With θ ~ N(0, 1) and x ~ N(θ, 1), the posterior is N(x/2, 1/2).
func TestPlantedErrorIsFound(t *testing.T) {
	for variance, right := range map[float64]bool{0.5: true, 0.6: false} {
		rng, theta := rand.New(rand.NewPCG(1, 2)), 0.0
		figures := func(theta, x float64) Figures { return Figures{"square": theta * theta, "product": theta * x} }
		err := Test{Draws: 20_000}.Compare(func() Figures {
			theta := rng.NormFloat64()
			return figures(theta, theta+rng.NormFloat64())
		}, func() Figures {
			x := theta + rng.NormFloat64()
			theta = x/2 + math.Sqrt(variance)*rng.NormFloat64()
			return figures(theta, x)
		})
		if (err == nil) != right {
			t.Errorf("variance %v: got %v", variance, err)
		}
	}
}

// Package family has models of one cluster, for package dpmm.
//
//	Family            Item          Parameter         Conjugate
//	KnownVariance     float64       the mean          yes
//	NormalInvChiSq    float64       LocationScale     yes
//	NormalInvWishart  []float64     *Gaussian         yes
//	Categorical       []int         log probabilities yes
//	Mixed             Row           RowModel          yes
//	Words             []WordCount   log probabilities yes
//	StudentT          float64       LocationScale     no
//
// A family never changes once made, and may serve several chains at once.
// [StudentT] is the one to copy for a family of your own.
package family

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm"
)

// drawGiven is the Update of every conjugate family: an exact posterior draw.
func drawGiven[X, P any](rng *rand.Rand, posterior dpmm.Posterior[X, P], items []X) P {
	for _, x := range items {
		posterior.Add(x)
	}
	return posterior.Draw(rng)
}

func checkPositive(name string, x float64) error {
	if !(x > 0) || math.IsInf(x, 1) {
		return fmt.Errorf("family: %s must be positive and finite, not %v", name, x)
	}
	return nil
}

// checkNumbers refuses NaN, and numbers whose squares cannot be summed.
func checkNumbers(xs ...float64) error {
	for _, x := range xs {
		if !(math.Abs(x) <= 1e150) {
			return fmt.Errorf("family: %v is not a number between -1e150 and 1e150", x)
		}
	}
	return nil
}

package dpmm

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// BreakSticks returns the weights of a draw from a Dirichlet process, in the
// order in which they are broken off (Sethuraman 1994), until less than rest is
// left. That takes about α log(1/rest) weights. Each goes with a draw from the base.
func BreakSticks(rng *rand.Rand, alpha, rest float64) ([]float64, error) {
	const most = 1e8
	switch err := checkAlpha(alpha); {
	case err != nil:
		return nil, err
	case !(rest > 0 && rest < 1):
		return nil, fmt.Errorf("dpmm: the rest of the stick must lie between 0 and 1, not %v", rest)
	case -alpha*math.Log(rest) > most:
		return nil, fmt.Errorf("dpmm: alpha %v would break more than %g sticks", alpha, most)
	}
	var weights []float64
	for logLeft := 0.0; logLeft >= math.Log(rest); {
		logKept := -rng.ExpFloat64() / alpha // 1-V ~ Beta(α, 1)
		weights = append(weights, -math.Expm1(logKept)*math.Exp(logLeft))
		logLeft += logKept
	}
	return weights, nil
}

// Urn returns n draws from one random distribution with a Dirichlet process
// prior (Blackwell and MacQueen 1973): after i draws, the next is new from base
// with probability α/(α+i), and otherwise repeats one of them.
func Urn[P any](rng *rand.Rand, alpha float64, n int, base func(*rand.Rand) P) ([]P, error) {
	if err := checkAlpha(alpha); err != nil {
		return nil, err
	}
	if n < 0 {
		return nil, fmt.Errorf("dpmm: cannot make %d draws", n)
	}
	draws := make([]P, n)
	for i := range draws {
		if u := rng.Float64() * (alpha + float64(i)); u < float64(i) {
			draws[i] = draws[int(u)]
		} else {
			draws[i] = base(rng)
		}
	}
	return draws, nil
}

// Restaurant returns the tables of n customers of a Chinese restaurant process,
// numbered from 0: a draw from the prior on partitions.
func Restaurant(rng *rand.Rand, alpha float64, n int) ([]int, error) {
	tables := 0
	return Urn(rng, alpha, n, func(*rand.Rand) int {
		tables++
		return tables - 1
	})
}

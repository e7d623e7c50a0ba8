package tabular

import (
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/round"
)

// SumUp returns the partition that stands for the draws, and how sure each row's place in it is.
func SumUp(draws [][]int) (labels []int, probabilities []float64, err error) {
	if labels, err = summary.Optimal(draws); err != nil {
		return nil, nil, err
	}
	return summary.Assign(labels, draws)
}

// Settled takes the draws and the log posterior of each. It is false if they are
// too few to tell, or if the chain was still moving: R-hat is over 1.2, and the
// first and last draws differ more than neighbouring ones do.
func Settled(draws [][]int, trace []float64) bool {
	const mostRHat, leastGain = 1.2, 0.01
	n := len(draws)
	return n >= 4 && (summary.RHat([][]float64{trace}) <= mostRHat ||
		summary.ARI(draws[0], draws[n-1]) > summary.ARI(draws[n/2], draws[n/2+1])-leastGain)
}

// Acceptance returns the rate of each move, by name.
func Acceptance(moves []dpmm.Move) map[string]float64 {
	rates := map[string]float64{}
	for _, move := range moves {
		rates[move.Name] = round.Digits(move.Rate(), 3)
	}
	return rates
}

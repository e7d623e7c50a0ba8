package tabular

import (
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// Chain is what is kept of one chain.
type Chain struct {
	Draws [][]int   // of the labels
	Trace []float64 // the log posterior of each
	Moves []dpmm.Move

	Number int     // from 1, among all that were run
	level  float64 // by which chains are compared
}

// Pool is the answer of several chains together.
type Pool struct {
	Chains        []Chain   // that reach the best level
	Gaps          []float64 // how far below it each of the others stayed
	Labels        []int     // from 0, by falling size
	Probabilities []float64 // that each row is in its cluster
	// Agreement is the mean adjusted Rand index between the chains' own answers; nil for one chain.
	Agreement *float64
	// Stability is nil for one chain. Else it is, for each cluster, the mean of its
	// Jaccard index with the most similar cluster in a chain's answer (Hennig 2007).
	Stability []float64
	// Settled is false if only one chain reaches the best level, if those that do
	// disagree, or if all were still moving.
	Settled    bool
	Acceptance map[string]float64 // the rate of each move, by name
}

// Chains agree, and a cluster holds, from these values up.
const leastAgreement, leastStability = 0.8, 0.75

// newPool sums up the draws of the chains that reach the best level, and compares those chains.
func newPool(chains []Chain) (p Pool, err error) {
	var draws, answers [][]int
	p.Chains, p.Gaps = compare(chains)
	settled := false
	for _, c := range p.Chains {
		if p.Labels, p.Probabilities, err = sumUp(c.Draws); err != nil {
			return p, err
		}
		draws, answers, settled = append(draws, c.Draws...), append(answers, p.Labels), settled || c.settled()
	}
	if p.Acceptance = acceptance(p.Chains); len(p.Chains) == 1 {
		return p, nil
	}
	if p.Labels, p.Probabilities, err = sumUp(draws); err != nil {
		return p, err
	}
	p.Agreement, p.Stability = new(agreement(answers)), stability(p.Labels, answers)
	p.Settled = settled && p.agrees()
	return p, nil
}

func (p Pool) agrees() bool { return p.Agreement != nil && *p.Agreement >= leastAgreement }

// Holds returns the stability of cluster k, and whether it is enough to trust the cluster.
// Both are nil for one chain.
func (p Pool) Holds(k int) (stability *float64, holds *bool) {
	if p.Stability == nil {
		return nil, nil
	}
	return &p.Stability[k], new(p.Stability[k] >= leastStability)
}

// sumUp returns the partition that stands for the draws, and how sure each row's place in it is.
func sumUp(draws [][]int) (labels []int, probabilities []float64, err error) {
	if labels, err = summary.Optimal(draws); err != nil {
		return nil, nil, err
	}
	return summary.Assign(labels, draws)
}

// settled is false if the draws are too few to tell, or if the chain was still
// moving: R-hat is over 1.2, and the first and last draws differ more than
// neighbouring ones do.
func (c Chain) settled() bool {
	const mostRHat, leastGain = 1.2, 0.01
	n := len(c.Draws)
	return n >= 4 && (summary.RHat([][]float64{c.Trace}) <= mostRHat ||
		summary.ARI(c.Draws[0], c.Draws[n-1]) > summary.ARI(c.Draws[n/2], c.Draws[n/2+1])-leastGain)
}

func agreement(answers [][]int) float64 {
	sum, pairs := 0.0, 0.0
	for c, a := range answers {
		for _, b := range answers[:c] {
			sum, pairs = sum+alike(a, b), pairs+1
		}
	}
	return round.Places(sum/pairs, 3)
}

// alike is the adjusted Rand index, but 1 if both answers are one cluster with a
// few strays, where that index is 0 unless the strays are the same.
func alike(a, b []int) float64 {
	if 50*min(sizesOf(a)[0], sizesOf(b)[0]) >= 49*len(a) {
		return 1
	}
	return summary.ARI(a, b)
}

func stability(labels []int, answers [][]int) []float64 {
	sizes := sizesOf(labels)
	means := make([]float64, len(sizes))
	for _, answer := range answers {
		overlaps, own, best := map[[2]int]int{}, sizesOf(answer), make([]float64, len(sizes))
		for i, k := range labels {
			overlaps[[2]int{k, answer[i]}]++
		}
		for pair, both := range overlaps {
			best[pair[0]] = max(best[pair[0]], float64(both)/float64(sizes[pair[0]]+own[pair[1]]-both))
		}
		for k, jaccard := range best {
			means[k] += jaccard
		}
	}
	for k, sum := range means {
		means[k] = round.Places(sum/float64(len(answers)), 3)
	}
	return means
}

func sizesOf(labels []int) []int {
	sizes := make([]int, slices.Max(labels)+1)
	for _, k := range labels {
		sizes[k]++
	}
	return sizes
}

func acceptance(chains []Chain) map[string]float64 {
	rates := map[string]float64{}
	for at, move := range chains[0].Moves {
		for _, c := range chains[1:] {
			move.Proposed, move.Accepted = move.Proposed+c.Moves[at].Proposed, move.Accepted+c.Moves[at].Accepted
		}
		rates[move.Name] = round.Digits(move.Rate(), 3)
	}
	return rates
}

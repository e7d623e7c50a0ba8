package sampling

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// NewRecord copies a trace, rounded so that processors agree.
func NewRecord(trace []crf.Step, settled bool) fitted.Chain {
	trace = slices.Clone(trace)
	for i := range trace {
		trace[i].LogJoint = round.Places(trace[i].LogJoint, 2)
	}
	return fitted.Chain{Trace: trace, Settled: settled}
}

// compare describes the finished chains and picks the one whose partition has
// the highest marginal posterior (Hastie et al. 2014, section 4). That depends
// on α and γ, so all are scored at the chains' means.
func compare(chains []*crf.Chain) (records []fitted.Chain, best int) {
	var alpha, gamma float64
	for _, chain := range chains {
		record := NewRecord(chain.Trace(), chain.Settled())
		records = append(records, record)
		last := record.Trace[len(record.Trace)-1]
		alpha += last.Alpha / float64(len(chains))
		gamma += last.Gamma / float64(len(chains))
	}
	if len(chains) > 1 {
		for i, chain := range chains {
			records[i].LogPosterior = round.Places(chain.LogPartitionPosterior(alpha, gamma), 2)
			if records[i].LogPosterior > records[best].LogPosterior {
				best = i
			}
		}
	}
	return records, best
}

const maxRHat = 1000 // stands for infinity, which JSON cannot hold

// Converge compares the last halves of several chains on one quantity. Both
// results are 0 if there are too few sweeps to tell.
func Converge(chains []fitted.Chain, quantity func(crf.Step) float64) (rHat, effectiveSize float64) {
	halves := make([][]float64, len(chains))
	size := 0.0
	for i, chain := range chains {
		for _, step := range chain.Trace[len(chain.Trace)/2:] {
			halves[i] = append(halves[i], quantity(step))
		}
		if n := summary.EffectiveSize(halves[i]); n > 0 {
			size += n
		} else {
			size++ // a chain that never moves is one draw
		}
	}
	rhat := summary.RHat(halves)
	if math.IsNaN(rhat) {
		return 0, 0
	}
	return round.Places(min(rhat, maxRHat), 3), round.Places(size, 1)
}

// stability returns each topic's overlap with the closest topic of
// another chain, averaged over those chains. The overlap of word counts a and b
// is 2 Σ min(a, b) / (Σ a + Σ b), Dice's coefficient.
func stability(c *fitted.Counts, others []*crf.Menu) []float64 {
	if len(others) == 0 {
		return nil
	}
	sums := make([]float64, c.Topics())
	for _, other := range others {
		shared := make([]int, other.Topics())
		for i, words := range c.Words {
			clear(shared)
			for _, a := range words {
				for _, b := range other.Word(int(a.Word)) {
					shared[b.Topic] += int(min(a.N, b.N))
				}
			}
			closest := 0.0
			for k, n := range shared {
				closest = max(closest, float64(2*n)/float64(c.Size(i+1)+other.Tokens(k)))
			}
			sums[i] += closest
		}
	}
	for i, sum := range sums {
		sums[i] = round.Places(sum/float64(len(others)), 3)
	}
	return sums
}

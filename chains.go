package hdptopics

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/round"
)

// sample runs the chains side by side, a sweep at a time, until all are done.
// They add to the topics of old, unless that is nil.
func sample(ctx context.Context, old *crf.Menu, c *corpus.Corpus, o Options) ([]*crf.Chain, error) {
	o.Chains = max(o.Chains, 1)
	keeper, err := newKeeper(old, c, o)
	if err != nil {
		return nil, err
	}
	chains, err := keeper.resume(c.Bags)
	if err != nil {
		return nil, err
	}
	for len(chains) < o.Chains {
		so := o.Sampler
		so.Chain += len(chains)
		chain, err := start(old, c, so)
		if err != nil {
			return nil, err
		}
		chains = append(chains, chain)
	}
	// Threads that one chain's shards leave idle take other chains.
	together := max(1, workers(o.Sampler.Threads)/chains[0].Shards())
	for running := slices.Clone(chains); ; {
		if running = slices.DeleteFunc(running, (*crf.Chain).Done); len(running) == 0 {
			return chains, nil
		}
		if err := keeper.keep(ctx, chains); err != nil {
			return nil, err
		}
		steps := make([]crf.Step, len(running))
		parallel(len(running), together, func(i int) { steps[i] = running[i].Sweep() })
		if o.Progress != nil {
			o.Progress(steps[0])
		}
	}
}

func start(old *crf.Menu, c *corpus.Corpus, o crf.Options) (*crf.Chain, error) {
	if old == nil {
		return crf.New(c.Bags, c.Lexicon.Len(), o)
	}
	return crf.Extend(old, c.Bags, c.Lexicon.Len(), o)
}

// workers is the number of goroutines worth starting for a number of threads.
func workers(threads int) int {
	return min(cmp.Or(max(threads, 0), math.MaxInt), runtime.GOMAXPROCS(0))
}

// parallel calls do for each index below n, with at most limit calls at a time.
func parallel(n, limit int, do func(i int)) {
	if n == 1 {
		do(0)
		return
	}
	var group errgroup.Group
	group.SetLimit(limit)
	for i := range n {
		group.Go(func() error { do(i); return nil })
	}
	_ = group.Wait() // none fails
}

// compare describes the finished chains and picks the one whose partition has
// the highest marginal posterior (Hastie et al. 2014, section 4). That depends
// on α and γ, so all are scored at the chains' means.
func compare(chains []*crf.Chain, o crf.Options) (run Run) {
	var alpha, gamma float64
	best := 0
	for _, chain := range chains {
		record := newChain(chain.Trace(), chain.Settled())
		run.Chains = append(run.Chains, record)
		last := record.Last()
		alpha += last.Alpha / float64(len(chains))
		gamma += last.Gamma / float64(len(chains))
	}
	if len(chains) > 1 {
		for i, chain := range chains {
			run.Chains[i].LogPosterior = round.Places(chain.LogPartitionPosterior(alpha, gamma), 2)
			if run.Chains[i].LogPosterior > run.Chains[best].LogPosterior {
				best = i
			}
		}
	}
	o.Shards = chains[best].Shards()
	run.keep(best, o)
	return run
}

// keep records which chain gave the topics, and fills in what the chains imply.
func (r *Run) keep(chain int, o crf.Options) {
	o.Threads = 0
	r.Options, r.Kept = o, chain
	r.Sweeps, r.Settled = len(r.Chains[chain].Trace), r.Chains[chain].Settled
	if len(r.Chains) > 1 {
		r.LogJoint = converge(r.Chains, func(s crf.Step) float64 { return s.LogJoint })
		r.Topics = converge(r.Chains, func(s crf.Step) float64 { return float64(s.Topics) })
	}
}

func newChain(trace []crf.Step, settled bool) Chain {
	trace = slices.Clone(trace)
	for i := range trace {
		trace[i].LogJoint = round.Places(trace[i].LogJoint, 2)
	}
	return Chain{Trace: trace, Settled: settled}
}

const maxRHat = 1000 // stands for infinity, which JSON cannot hold

func converge(chains []Chain, quantity func(crf.Step) float64) Convergence {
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
		return Convergence{}
	}
	return Convergence{round.Places(min(rhat, maxRHat), 3), round.Places(size, 1)}
}

// rate sets each topic's stability: its overlap with the closest topic of
// another chain, averaged over those chains. The overlap of word counts a and b
// is 2 Σ min(a, b) / (Σ a + Σ b), Dice's coefficient.
func (m *Model) rate(others []*crf.Chain) {
	if len(others) == 0 {
		return
	}
	sums := make([]float64, len(m.topics))
	for _, chain := range others {
		other := chain.Menu()
		shared := make([]int, other.Topics())
		for i, t := range m.topics {
			clear(shared)
			for _, a := range m.words[i] {
				for _, b := range other.Word(int(a.word)) {
					shared[b.Topic] += int(min(a.n, b.N))
				}
			}
			closest := 0.0
			for k, n := range shared {
				closest = max(closest, float64(2*n)/float64(t.Tokens+other.Tokens(k)))
			}
			sums[i] += closest
		}
	}
	for i, sum := range sums {
		m.topics[i].Stability = new(round.Places(sum/float64(len(others)), 3))
	}
}

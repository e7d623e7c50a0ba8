package hdptopics

import (
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/sampling"
)

// A Run describes the sampling that gave a model.
type Run struct {
	Options           crf.Options // as asked for, but with Shards as used and no Threads or Seeds
	Sweeps            int         // of the kept chain
	Settled           bool        // whether the kept chain met the stopping rule
	Alpha, Gamma, Eta float64     // at the last sweep
	Updates           int         // since the first fit; the other fields describe the latest
	Chains            []Chain     // at least one
	Kept              int         // the index of the best chain, which any pooling starts from
	TopicsBefore      int         // how many the unedited model had before the latest update; 0 if that is not known

	// With several chains: how well they agree on the log joint and on the
	// number of topics, over the last half of each.
	LogJoint, Topics Convergence
}

// A Chain is the record of one run of the sampler.
type Chain struct {
	Trace   []crf.Step // one for each sweep
	Settled bool

	// LogPosterior is the log of the marginal posterior of the chain's last
	// partition, up to a constant, at an α and γ common to the chains. The
	// highest is kept. It is 0 for a lone chain.
	LogPosterior float64
}

// Last returns the chain's final step, which is zero if it has no trace.
func (c Chain) Last() crf.Step {
	if len(c.Trace) == 0 {
		return crf.Step{}
	}
	return c.Trace[len(c.Trace)-1]
}

// Convergence compares chains on one quantity. It is zero when there is one
// chain, or too few sweeps to tell.
type Convergence struct {
	RHat          float64 // near 1 when the chains agree
	EffectiveSize float64 // independent draws that the chains are worth together
}

func newRun(c *fitted.Counts) Run {
	chains, kept := c.Run.Chains, c.Run.Chains[c.Run.Kept]
	r := Run{
		Options: c.Run.Options, Sweeps: len(kept.Trace), Settled: kept.Settled, Updates: c.Run.Updates, Kept: c.Run.Kept,
		Alpha: c.Menu.Alpha(), Gamma: c.Menu.Gamma(), Eta: c.Menu.Eta(), TopicsBefore: c.Run.TopicsBefore,
	}
	for _, chain := range chains {
		r.Chains = append(r.Chains, Chain(chain))
	}
	if len(chains) > 1 {
		r.LogJoint.RHat, r.LogJoint.EffectiveSize = sampling.Converge(chains, func(s crf.Step) float64 { return s.LogJoint })
		r.Topics.RHat, r.Topics.EffectiveSize = sampling.Converge(chains, func(s crf.Step) float64 { return float64(s.Topics) })
	}
	return r
}

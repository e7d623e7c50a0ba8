// Package sampling runs, checkpoints and compares the sampler's chains.
package sampling

import (
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// A Job is the sampling of one fit or update.
type Job struct {
	Corpus     *corpus.Corpus
	Old        *crf.Menu // the topics that an update adds to
	Hidden     int       // the ids in the bags that follow the lexicon's
	Sampler    crf.Options
	Chains     int
	Checkpoint Checkpoint
	Progress   func(crf.Step) // may be nil
}

// Run sweeps the chains side by side until all are done.
func (j Job) Run(ctx context.Context) ([]*crf.Chain, error) {
	j.Chains = max(j.Chains, 1)
	keeper, err := newKeeper(j)
	if err != nil {
		return nil, err
	}
	chains, err := keeper.resume(j.Corpus.Bags)
	if err != nil {
		return nil, err
	}
	for len(chains) < j.Chains {
		chain, err := j.start(len(chains))
		if err != nil {
			return nil, err
		}
		chains = append(chains, chain)
	}
	// Threads that one chain's shards leave idle take other chains.
	together := max(1, parallel.Workers(j.Sampler.Threads)/chains[0].Shards())
	for running := slices.Clone(chains); ; {
		if running = slices.DeleteFunc(running, (*crf.Chain).Done); len(running) == 0 {
			return chains, nil
		}
		if err := keeper.keep(ctx, chains); err != nil {
			return nil, err
		}
		steps := make([]crf.Step, len(running))
		parallel.For(len(running), together, func(i int) { steps[i] = running[i].Sweep() })
		if j.Progress != nil {
			j.Progress(steps[0])
		}
	}
}

func (j Job) start(chain int) (*crf.Chain, error) {
	j.Sampler.Chain += chain
	if j.Old == nil {
		return crf.New(j.Corpus.Bags, j.Corpus.Lexicon.Len()+j.Hidden, j.Sampler)
	}
	return crf.Extend(j.Old, j.Corpus.Bags, j.Corpus.Lexicon.Len()+j.Hidden, j.Sampler)
}

// Package sampling is the stage from a corpus to its counts.
//
//	counts.go      the stage itself: sample, pool the chains, number the topics
//	job.go         runs the chains side by side
//	checkpoint.go  saves and resumes them
//	pool.go        joins them into one summary
//	compare.go     says how well they agree
//	newcomers.go   keeps the documents that a model has out of its update
//	reopen.go      lets an update sample the documents of small updates again
//	assemble.go    takes the counts of a fit that ran elsewhere
package sampling

import (
	"cmp"
	"context"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// A Job is the sampling of one fit or update.
type Job struct {
	Corpus     *corpus.Corpus
	Start      Start          // zero in a first fit
	Atlas      *meaning.Atlas // of the old documents and the corpus; nil for words alone
	Sampler    crf.Options
	Chains     int
	Checkpoint Checkpoint
	Progress   func(crf.Step) // may be nil

	// Once Counts has cut the corpus's bags into passages, these say how they join again.
	documents int
	passages  []corpus.Passage
}

// input is what the sampler is given: the corpus with any hidden tokens of the atlas.
type input struct {
	bags  [][]int32
	words int
	old   *crf.Menu // the topics that an update adds to
}

func (j Job) input() input {
	in := input{j.Corpus.Bags, j.Corpus.Lexicon.Len(), j.Start.Menu}
	if j.Atlas != nil {
		if in.old != nil {
			in.old = j.Start.JointMenu(j.Atlas, in.words)
		}
		in.bags, in.words = j.Atlas.Hide(in.bags, in.words), in.words+j.Atlas.Landmarks()
	}
	return in
}

// run sweeps the chains side by side until all are done.
func (j Job) run(ctx context.Context) ([]*crf.Chain, error) {
	in := j.input()
	if j.Atlas != nil && in.old == nil && j.Sampler.Topics == 0 {
		j.Sampler.Eta = cmp.Or(j.Sampler.Eta, meaning.Eta)
	}
	j.Chains = cmp.Or(j.Chains, in.defaultChains(j.Sampler))
	j.Sampler.Beside = j.Chains - 1
	keeper, err := newKeeper(j, in)
	if err != nil {
		return nil, err
	}
	chains, err := keeper.resume(in.bags)
	if err != nil {
		return nil, err
	}
	for len(chains) < j.Chains {
		chain, err := in.start(j.Sampler, len(chains))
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

func (in input) start(o crf.Options, chain int) (*crf.Chain, error) {
	o.Chain += chain
	if in.old == nil {
		return crf.New(in.bags, in.words, o)
	}
	return crf.Extend(in.old, in.bags, in.words, o)
}

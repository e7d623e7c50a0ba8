package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A job is what fit and update share: read, sample, and write the results.
type job struct {
	hdptopics.Options
	results
	source source.Options
	output string
	embed  embedding
	namer  nameSource
	input  *input
	join   joining
}

type fitter func(context.Context, iter.Seq2[corpus.Document, error], hdptopics.Options) (*hdptopics.Model, error)

// flags adds the shared flags, and after -o those of one command that lead its help.
func (j *job) flags(cmd *cobra.Command, own func()) {
	f, o := cmd.Flags(), &j.Sampler
	f.SortFlags = false
	outputFlag(cmd, &j.output)
	own()
	comparisonFlags(cmd, &j.By, &j.Period)
	j.namer.flag(cmd)
	enumFlag(cmd, &o.Sampler, "sampler", "the Gibbs sampler", crf.Marginal, crf.Full)
	f.Var(above0(&o.Sweeps), "sweeps", "make exactly `N` sweeps (default: until the chain has settled)")
	f.Var(above0(&j.Chains), "chains", "pool `N` chains; 1 gives one plain chain (default: up to 18, where they are cheap)")
	f.Uint64Var(&o.Seed, "seed", 1, "start the random numbers from `N`")
	f.Var(above0(&o.Alpha), "alpha", "hold α, the mixing of topics in a document, at `X` (default: learned)")
	f.Var(above0(&o.Gamma), "gamma", "hold γ, the readiness to open a topic, at `X` (default: learned)")
	f.Var(above0(&o.InitTopics), "init-topics", "start from `N` topics (default: plenty)")
	f.BoolVar(&o.NoSplitMerge, "no-split-merge", false, "leave out the moves that split and merge whole topics")
	f.Var(above0(&o.Shards), "shards", "sweep `N` parts side by side; 1 is the exact chain (default: by corpus size)")
	threadsFlag(cmd, &o.Threads)
	f.BoolVar(&j.Checkpoint.Resume, "resume", false, "go on from the checkpoint of an interrupted run")
	f.DurationVar(&j.Checkpoint.Every, "checkpoint-every", 0, "save a checkpoint every `TIME`, such as 5m (default: 15s or more)")
	j.results.flags(cmd)
	sourceFlags(cmd, &j.source)
}

func (j *job) run(cmd *cobra.Command, paths []string, fit fitter) (*hdptopics.Model, error) {
	if j.output == "" {
		return nil, usagef("missing -o DIR")
	}
	if err := j.Validate(); err != nil {
		return nil, usageError{err}
	}
	if err := j.clouds.Validate(); err != nil {
		return nil, err
	}
	if err := j.embed.check(paths); err != nil {
		return nil, err
	}
	if err := j.namer.open(cmd); err != nil {
		return nil, err
	}
	j.source.Fields, j.Keep = j.By, keptColumns(j.source)
	j.join.watch(&j.source)
	in, err := openInput(cmd, paths, j.source, j.output)
	if err != nil {
		return nil, err
	}
	j.input, j.Reading = in, in.reading()
	folder, err := openFolder(cmd, j.output, fitSet)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	if err := folder.Check(append(j.names(), j.possibleNames(j.output)...)...); err != nil {
		return nil, err
	}
	if err := j.join.start(folder); err != nil {
		return nil, err
	}
	defer j.join.close()
	if j.embed != "" {
		j.Embed = j.embed.fitting(&in.bar, j.Sampler.Threads)
	}
	j.Checkpoint.Path = folder.Scratch(checkpointName)
	m, err := j.sample(cmd, in, fit)
	if err != nil {
		return nil, err
	}

	// The model is made safe first. It joins the results when they all are.
	safe := folder.Scratch(hdptopics.FileName)
	if err := m.Save(safe); err != nil {
		return nil, err
	}
	if named := j.namer.name(cmd, m, j.output); named != m {
		m = named
		if err := m.Save(safe); err != nil {
			return nil, err
		}
	}
	if err := j.write(cmd, folder, m, append(j.join.files(m, m.Documents()), modelFile(m))...); err != nil {
		return nil, fmt.Errorf("%v; the model is safe: finish with 'hdptopics export %s -o %s'", plain(err), safe, j.output)
	}
	finish(folder)
	return m, nil
}

func (j *job) sample(cmd *cobra.Command, in *input, fit fitter) (*hdptopics.Model, error) {
	switch saved := exists(j.Checkpoint.Path); {
	case saved && !j.Checkpoint.Resume:
		warn(cmd, "%s holds an interrupted run; this one starts afresh, and --resume would go on with it", j.output)
	case !saved && j.Checkpoint.Resume:
		warn(cmd, "%s holds no checkpoint, so the run starts from the beginning", j.output)
	}
	defer in.bar.clear()
	sampling := false
	j.Notes = func() []string {
		sampling = j.Embed == nil // else the texts are encoded first
		return in.account()
	}
	j.Progress = func(s crf.Step) {
		sampling = true
		in.bar.show(s.Sweep, j.Sampler.Sweeps, "sweep %d: %s", s.Sweep, prose.Count(s.Topics, "topic"))
	}
	m, err := fit(cmd.Context(), fitting(cmd.Context(), in.documents(cmd.Context())), j.Options)
	if errors.Is(err, context.Canceled) && sampling {
		return nil, errors.New("interrupted, and saved; to go on, run the same command with --resume")
	}
	return m, err
}

const checkpointName = "checkpoint"

// finish removes what a job keeps in case it fails.
func finish(folder *export.Folder) {
	os.Remove(folder.Scratch(checkpointName))
	os.Remove(folder.Scratch(hdptopics.FileName))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

package hdptopics

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/findings"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/sampling"
	"github.com/hdptopics/hdptopics/internal/store"
	"github.com/hdptopics/hdptopics/internal/text/fulltext"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Options adjusts a fit or an update. The zero value is the default.
type Options struct {
	// Name says what the documents are, such as their folder, for the report's
	// title. An update without one keeps the model's.
	Name string

	// Reading is kept with the model, for a caller to read later documents alike.
	// The command puts its flags there, such as "text-field". Update ignores it.
	Reading map[string]string

	Text    corpus.Options // how text becomes words
	Sampler crf.Options

	// Chains is the number of chains to run from different starts. Several are
	// pooled: the result is a summary of them, which depends less on the seed, and
	// no draw from the posterior. 1 gives one plain chain. The default is 4 to 18
	// for a small corpus, and 1 for a large one or an update.
	Chains int

	// Themes is the number of themes; see [Model.WithThemes]. The default comes
	// from the data, and in an update the old themes stay.
	Themes int

	// Seeds are themes to look for. An update keeps the model's instead.
	Seeds []Seed

	// Embed, if set, makes the fit use what the texts mean. An update does so if
	// the first fit did, and needs this only where [Model.WithEncoder] would.
	Embed *Embed

	// By names the documents' Columns that the themes are compared by, and that get effects. The default compares by
	// those that look like categories or ratings, and "none" keeps no column. Free text and identifiers are kept only
	// if they are named here or in Keep. See [Model.Columns]. An update without By or Period keeps the model's.
	By, Keep []string

	// Period is "hour", "day", "week", "month", "quarter", "year" or "decade"; see [Model.ByTime].
	Period string

	Checkpoint Checkpoint

	// Notes, if set, is called once the documents have been read. What it
	// returns, such as a reader's account of its files, starts the model's notes.
	Notes func() []string

	// Progress, if set, is called after each sweep.
	Progress func(crf.Step)
}

// A Checkpoint lets a fit that was cancelled or killed go on, and end with the
// very model that an unbroken one would give.
type Checkpoint struct {
	// Path is the file that the chains are saved to, now and then and when the
	// context is cancelled. Without one nothing is saved. The caller removes the
	// file once the model is safe. To save memory, a very large fit also keeps its
	// documents' ids and excerpts in a temporary file beside it.
	Path string

	// Every is the time between saves. The default is 15 seconds, or as much
	// more as keeps saving under a twentieth of the run.
	Every time.Duration

	// Resume goes on from the file, if there is one. It is an error if the
	// documents or the options are not those of the saved run.
	Resume bool
}

const maxChains = 64

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	if o.Chains < 0 || o.Chains > maxChains {
		return fmt.Errorf("chains must be from 1 to %d, not %d", maxChains, o.Chains)
	}
	if o.Themes < 0 {
		return fmt.Errorf("themes is %d; it cannot be negative", o.Themes)
	}
	if o.Checkpoint.Every < 0 {
		return fmt.Errorf("the time between checkpoints must be positive, not %v", o.Checkpoint.Every)
	}
	return cmp.Or(o.Sampler.Validate(), o.Text.Validate(), validateSeeds(o.Seeds), findings.CheckPeriod(o.Period))
}

// Fit finds the topics of docs. The same documents and options give the same
// model at any number of threads.
//
// If the first document has a Vector, all must have one of that length, and the
// fit uses them in place of [Options.Embed]. Later documents then need theirs too.
func Fit(ctx context.Context, docs iter.Seq2[corpus.Document, error], o Options) (*Model, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o.Sampler.Seed = cmp.Or(o.Sampler.Seed, 1)
	o.Text.Threads = cmp.Or(o.Text.Threads, o.Sampler.Threads)
	empty := &Model{saved: store.Model{Reading: maps.Clone(o.Reading), Grouping: &grouping.Grouping{Seeds: tidySeeds(o.Seeds)}, Naming: new(naming.Naming)}, counts: new(fitted.Counts)}
	a, err := empty.adding(ctx, o)
	if err != nil {
		return nil, err
	}
	c, err := corpus.Build(ctx, a.texts.Watch(a.keeper.Watch(a.cells.Watch(docs))), o.Text)
	if err != nil {
		return nil, err
	}
	return a.fit(ctx, sampling.Start{}, c, nil)
}

// An addition is documents on their way into a model, which may be empty, with what is kept of them beside their words.
type addition struct {
	Options
	earlier *Model
	texts   *meaning.Collector
	keeper  *fulltext.Keeper
	cells   *findings.Collector
}

func (m *Model) adding(ctx context.Context, o Options) (addition, error) {
	texts, err := meaning.Collect(ctx, o.embed(), m.counts.Atlas, m.encoder, o.Sampler)
	return addition{o, m, texts, fulltext.NewKeeper(m.saved.Texts, m.Rows()), findings.Collect(m.saved.Table, m.counts.Rows, o.By, o.Keep, o.Period)}, err
}

// fit runs the stages on the corpus that the documents gave. It uses up the corpus.
func (a addition) fit(ctx context.Context, start sampling.Start, c *corpus.Corpus, notes []string) (*Model, error) {
	if a.Notes != nil {
		notes = append(notes, a.Notes()...)
	}
	if len(c.Bags) == 0 {
		return nil, sampling.NothingToFit(c.Rows, notes)
	}
	o, old := a.Options, a.earlier.saved
	table, tableNotes, err := a.cells.Table(c.Rows)
	if err != nil {
		return nil, err
	}
	notes = slices.Concat(old.Notes, notes, tableNotes, c.Summary.Notes())
	atlas, encoder, encoderNotes, err := a.texts.Atlas(ctx, c)
	if err != nil {
		return nil, err
	}
	seeds, seedNotes := grouping.SeedWords(c.Lexicon, old.Grouping.Seeds)
	if seeds != nil {
		o.Sampler.Seeds = &crf.Seeds{Groups: seeds}
	}
	counts, samplingNotes, err := sampling.Job{
		Corpus: c, Start: start, Atlas: atlas, Sampler: o.Sampler, Chains: o.Chains,
		Checkpoint: sampling.Checkpoint(o.Checkpoint), Progress: o.Progress,
	}.Counts(ctx)
	if err != nil {
		return nil, err
	}
	name := naming.Begin(counts, old.Naming)
	groups := grouping.New(counts, counts, old.Grouping)
	senses, err := old.Naming.Sensing(ctx, encoder.Opened(), counts, groups)
	if err != nil {
		return nil, err
	}
	m := newModel(store.Model{
		Name: cmp.Or(prose.Valid(o.Name), old.Name), Reading: old.Reading, Texts: a.keeper.Store(), Table: table,
		Notes:  validText(slices.Concat(notes, encoderNotes, seedNotes, samplingNotes, findings.TimeNotes(counts.Rows), groups.Notes())),
		Counts: counts, Grouping: groups, Naming: name(groups, senses), Edits: a.earlier.book.Updated(counts, groups),
	}, encoder)
	if o.Themes > 0 {
		return m.WithThemes(o.Themes)
	}
	return m, nil
}

// validText mends texts in place, so that they survive JSON unchanged.
func validText(texts []string) []string {
	for i, s := range texts {
		texts[i] = prose.Valid(s)
	}
	return texts
}

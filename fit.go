package hdptopics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/sampling"
	"github.com/hdptopics/hdptopics/internal/store"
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

	// Chains is the number of chains to run from different starts. The best is
	// kept, and the others give its topics their Stability. Each takes the time
	// and the memory of one. The default is 1.
	Chains int

	// Themes is the number of themes; see [Model.WithThemes]. The default comes
	// from the data, and in an update the old themes stay.
	Themes int

	// Seeds are themes to look for. An update keeps the model's instead.
	Seeds []Seed

	// Embed, if set, makes the fit use what the texts mean. An update does so if
	// the first fit did, and needs this only where [Model.WithEncoder] would.
	Embed *Embed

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
	return cmp.Or(o.Sampler.Validate(), o.Text.Validate(), validateSeeds(o.Seeds))
}

func (o Options) notes() []string {
	if o.Notes == nil {
		return nil
	}
	return o.Notes()
}

// Fit finds the topics of docs. The same documents and options give the same
// model at any number of threads.
func Fit(ctx context.Context, docs iter.Seq2[corpus.Document, error], o Options) (*Model, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o.Sampler.Seed = cmp.Or(o.Sampler.Seed, 1)
	o.Text.Threads = cmp.Or(o.Text.Threads, o.Sampler.Threads)
	m := &Model{reading: maps.Clone(o.Reading), seeds: tidySeeds(o.Seeds)}
	survey, err := m.startSurvey(ctx, o)
	if err != nil {
		return nil, err
	}
	c, err := corpus.Build(ctx, survey.watch(docs), o.Text)
	if err != nil {
		return nil, err
	}
	return m.grow(ctx, c, survey, o.notes(), o)
}

// grow returns a model that holds the documents of m, which may have none, and
// then those of c, which it uses up. The rows of c number its bags after those of m.
func (m *Model) grow(ctx context.Context, c *corpus.Corpus, survey *survey, notes []string, o Options) (*Model, error) {
	if len(c.Bags) == 0 {
		return nil, nothingToFit(Totals{}.plus(c.Rows), notes)
	}
	next := &Model{
		name: cmp.Or(prose.Valid(o.Name), m.name), counts: fitted.Counts{Lexicon: c.Lexicon},
		totals: m.totals.plus(c.Rows), reading: m.reading, seeds: m.seeds,
		notes: validText(slices.Concat(m.notes, notes, c.Summary.Notes())),
	}
	if err := survey.finish(ctx, next, c); err != nil {
		return nil, err
	}
	job := sampling.Job{
		Corpus: c, Old: m.counts.Menu, Sampler: o.Sampler, Chains: o.Chains,
		Checkpoint: sampling.Checkpoint(o.Checkpoint), Progress: o.Progress,
	}
	if groups, lacking := next.seedWords(); groups != nil {
		job.Sampler.Seeds, next.notes = &crf.Seeds{Groups: groups}, append(next.notes, lacking...)
	}
	next.hide(&job, m)
	err := store.WithoutRows(c, o.Checkpoint.Path, func() error {
		finished, err := job.Run(ctx)
		if err != nil {
			return err
		}
		records, kept := sampling.Compare(finished)
		if finished[kept].Ceiling() > 0 && o.Sampler.Topics == 0 {
			next.notes = append(next.notes, "merged topics that too few documents supported")
		}
		o.Sampler.Shards = finished[kept].Shards()
		chain := next.shown(finished[kept], c.Bags)
		next.run, next.counts.Menu = newRun(records, kept, o.Sampler), chain.Menu()
		next.number(m.topics)
		next.keepNumbers(m, chain)
		next.markTakenOver(m)
		next.seat(&m.counts.Seating, c.Bags, chain)
		var others []*crf.Menu
		for _, other := range slices.Delete(finished, kept, kept+1) {
			others = append(others, next.shown(other, c.Bags).Menu())
		}
		for i, stability := range sampling.Stability(&next.counts, others) {
			next.topics[i].Stability = &stability
		}
		c.Bags, job.Corpus = nil, nil
		return nil
	})
	if err != nil {
		return nil, err
	}
	if next.counts.Rows = c.Rows; job.Old != nil {
		next.run.Updates = m.run.Updates + 1
		next.counts.Open = next.opening(m)
		next.counts.Rows = slices.Concat(m.counts.Rows, c.Rows)
	}
	next.illustrate()
	next.group(m, &next.counts)
	next.notes = append(next.notes, next.emptySeeds()...)
	next.label()
	if next = next.edited(m.carry(next)); o.Themes > 0 {
		return next.WithThemes(o.Themes)
	}
	return next, nil
}

func (t Totals) plus(rows []corpus.Row) Totals {
	for i := range rows {
		switch rows[i].Status {
		case corpus.OK:
			t.Documents++
		case corpus.Empty:
			t.Empty++
		case corpus.Duplicate:
			t.Duplicates++
		default:
			t.Unreadable++
		}
	}
	return t
}

// nothingToFit says what became of the documents, and how they were read.
func nothingToFit(t Totals, notes []string) error {
	var causes []string
	for i, n := range []int{t.Empty, t.Duplicates, t.Unreadable} {
		if n > 0 {
			cause := []string{"no word left after cleaning", "a copy of one in the model", "unreadable"}[i]
			causes = append(causes, fmt.Sprintf("%s (%d of %d)", cause, n, t.Rows()))
		}
	}
	if causes == nil {
		causes = []string{"the input holds no documents"}
	}
	return errors.New("no usable text: " + strings.Join(append(causes, notes...), "; "))
}

// number gives ids to the menu's topics: the old ones keep theirs, and the rest
// follow by size.
func (m *Model) number(old []Topic) {
	c := &m.counts
	m.topics, c.MenuIndex = make([]Topic, c.Menu.Topics()), make([]int, c.Menu.Topics())
	for i := range m.topics {
		if i < len(old) {
			m.topics[i], c.MenuIndex[i] = Topic{Documents: old[i].Documents, Examples: old[i].Examples}, old[i].MenuIndex
		} else {
			m.topics[i].New, c.MenuIndex[i] = len(old) > 0, i
		}
	}
	slices.SortStableFunc(c.MenuIndex[len(old):], func(a, b int) int { return cmp.Compare(c.Menu.Tokens(b), c.Menu.Tokens(a)) })
	c.Index()
	m.measure()
}

// seat copies the old seating, and adds where the chain put each token of bags.
func (m *Model) seat(old *fitted.Seating, bags [][]int32, chain seated) {
	c := &m.counts
	c.Seating = old.Grown(bags)
	var topics []int32
	for d, bag := range bags {
		topics = chain.AppendTopics(topics[:0], d)
		for i, k := range topics {
			topics[i] = int32(c.IDs[k])
		}
		main, _ := chain.MainTopic(d)
		c.Seating.Add(c.IDs[main], bag, topics)
		m.topics[c.IDs[main]-1].Documents++
	}
}

func (m *Model) label() {
	labeller := naming.NewLabeller(&m.counts)
	for _, t := range m.themes {
		for i, label := range labeller.Siblings(t.Topics) {
			m.topics[t.Topics[i]-1].Label = label
		}
	}
}

func (m *Model) illustrate() {
	illustrator := naming.NewIllustrator(&m.counts)
	for i, rows := range naming.Members(&m.counts) {
		t := &m.topics[i]
		if len(rows) < t.Documents && len(t.Examples) > 0 {
			continue // an assembled model's examples stand for rows that it lacks
		}
		t.Examples = m.examples(illustrator.Choose(t.ID, rows))
	}
}

func (m *Model) examples(rows []int) (examples []Example) {
	for _, row := range rows {
		r := &m.counts.Rows[row]
		examples = append(examples, Example{prose.Valid(r.ID), prose.Valid(r.Excerpt)})
	}
	return examples
}

// validText mends texts in place, so that they survive JSON unchanged.
func validText(texts []string) []string {
	for i, s := range texts {
		texts[i] = prose.Valid(s)
	}
	return texts
}

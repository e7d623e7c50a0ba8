package hdptopics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// Options adjusts a fit or an update. The zero value is the default.
type Options struct {
	// Name says what the documents are, such as their folder, for the report's
	// title. An update without one keeps the model's.
	Name string

	Text    corpus.Options // how text becomes words
	Sampler crf.Options

	// Chains is the number of chains to run from different starts. The best is
	// kept, and the others give its topics their Stability. Each takes the time
	// and the memory of one. The default is 1.
	Chains int

	Checkpoint Checkpoint

	// Notes, if set, is called once the documents have been read. What it
	// returns, such as a reader's account of its files, starts the model's notes.
	Notes func() []string

	// Progress, if set, is called after each sweep.
	Progress func(crf.Step)
}

const maxChains = 64

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	if o.Chains < 0 || o.Chains > maxChains {
		return fmt.Errorf("chains must be from 1 to %d, not %d", maxChains, o.Chains)
	}
	if o.Checkpoint.Every < 0 {
		return fmt.Errorf("the time between checkpoints must be positive, not %v", o.Checkpoint.Every)
	}
	return cmp.Or(o.Sampler.Validate(), o.Text.Validate())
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
	c, err := corpus.Build(ctx, docs, o.Text)
	if err != nil {
		return nil, err
	}
	return new(Model).grow(ctx, c, o.notes(), o)
}

// grow returns a model that holds the documents of m, which may have none, and
// then those of c, which it uses up. The rows of c number its bags after those of m.
func (m *Model) grow(ctx context.Context, c *corpus.Corpus, notes []string, o Options) (*Model, error) {
	if len(c.Bags) == 0 {
		return nil, nothingToFit(Totals{}.plus(c.Rows), notes)
	}
	next := &Model{
		name: cmp.Or(valid(o.Name), m.name), lexicon: c.Lexicon,
		totals: m.totals.plus(c.Rows),
		notes:  validText(slices.Concat(m.notes, notes, c.Summary.Notes())),
	}
	err := withoutRows(c, o.Checkpoint.Path, func() error {
		chains, err := sample(ctx, m.menu, c, o)
		if err != nil {
			return err
		}
		next.run = compare(chains, o.Sampler)
		kept := next.run.Kept
		next.menu = chains[kept].Menu()
		next.number(m.topics)
		next.seat(m.seating, c.Bags, chains[kept])
		next.rate(slices.Delete(chains, kept, kept+1))
		c.Bags = nil
		return nil
	})
	if err != nil {
		return nil, err
	}
	if next.rows = c.Rows; m.menu != nil {
		next.run.Updates = m.run.Updates + 1
		next.rows = slices.Concat(m.rows, c.Rows)
	}
	next.label()
	next.illustrate()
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
	m.topics = make([]Topic, m.menu.Topics())
	for i, t := range old {
		m.topics[i] = Topic{MenuIndex: t.MenuIndex, Documents: t.Documents, Examples: t.Examples}
	}
	added := m.topics[len(old):]
	for i := range added {
		added[i] = Topic{MenuIndex: len(old) + i, New: len(old) > 0}
	}
	slices.SortStableFunc(added, func(a, b Topic) int {
		return cmp.Compare(m.menu.Tokens(b.MenuIndex), m.menu.Tokens(a.MenuIndex))
	})
	m.index()
}

// seat copies the old seating, and adds where the chain put each token of bags.
func (m *Model) seat(old seating, bags [][]int32, chain *crf.Chain) {
	size := len(old.packed) // close to what is needed, since growing would hold two copies
	for _, bag := range bags {
		size += 2 + 4*len(bag)
	}
	m.seating = seating{
		packed: append(make([]byte, 0, size), old.packed...),
		ends:   append(make([]int, 0, len(old.ends)+len(bags)), old.ends...),
	}
	var topics []int32
	var tokens []Token
	for d, bag := range bags {
		topics, tokens = chain.AppendTopics(topics[:0], d), tokens[:0]
		for i, w := range bag {
			tokens = append(tokens, Token{int(w), m.ids[topics[i]]})
		}
		main, _ := chain.MainTopic(d)
		m.seating.add(m.ids[main], tokens)
		m.topics[m.ids[main]-1].Documents++
	}
}

// validText mends texts in place, so that they survive JSON unchanged.
func validText(texts []string) []string {
	for i, s := range texts {
		texts[i] = valid(s)
	}
	return texts
}

func valid(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

package hdptopics

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/sampling"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Parts are the results of a fit that ran elsewhere, such as on a cluster.
type Parts struct {
	Lexicon *corpus.Lexicon
	Menu    *crf.Menu
	Options crf.Options // with Shards as used
	Trace   []crf.Step
	Settled bool
	Notes   []string

	// The documents that stayed out of the fit.
	Empty, Duplicates, Unreadable int

	// By the topics' indices in Menu: how many documents have each as their main
	// topic, and its examples, which may be nil.
	Documents []int
	Examples  [][]Example

	// Sample is some thousands of the documents, with topics as indices in Menu.
	// Without it the themes come from the topics' words alone, and are poorer.
	Sample [][]Token
}

// Assemble makes a model that has topics and totals but lists no documents.
// A topic's MenuIndex leads from its id back to the menu.
func Assemble(p Parts) (*Model, error) {
	if p.Lexicon == nil || p.Menu == nil {
		return nil, errors.New("a model needs a lexicon and a menu")
	}
	if n := p.Menu.Topics(); len(p.Documents) != n || p.Examples != nil && len(p.Examples) != n {
		return nil, fmt.Errorf("the menu has %d topics, but there are document counts for %d and examples for %d",
			n, len(p.Documents), len(p.Examples))
	}
	counts := fitted.Counts{Lexicon: p.Lexicon, Menu: p.Menu}
	if err := errors.Join(counts.CheckMenu(), p.Options.Validate()); err != nil {
		return nil, err
	}
	m := &Model{
		counts: counts, notes: validText(slices.Clone(p.Notes)),
		totals: Totals{Empty: p.Empty, Duplicates: p.Duplicates, Unreadable: p.Unreadable},
		run:    newRun([]sampling.Record{sampling.NewRecord(p.Trace, p.Settled)}, 0, p.Options),
	}
	m.number(nil)
	for i := range m.topics {
		t := &m.topics[i]
		t.Documents = p.Documents[t.MenuIndex]
		m.totals.Documents += t.Documents
		if p.Examples == nil {
			continue
		}
		for _, e := range p.Examples[t.MenuIndex] {
			e = Example{prose.Valid(e.ID), prose.Valid(e.Text)}
			if len(t.Examples) < naming.Examples && !slices.ContainsFunc(t.Examples, func(o Example) bool { return o.Text == e.Text }) {
				t.Examples = append(t.Examples, e)
			}
		}
	}
	sample := m.counts
	if err := cmp.Or(m.checkCounts(), seatSample(&sample, p.Sample)); err != nil {
		return nil, err
	}
	m.group(new(Model), &sample)
	m.label()
	return m, nil
}

func seatSample(c *fitted.Counts, sample [][]Token) error {
	for i, tokens := range sample {
		var words, topics []int32
		for _, t := range tokens {
			if t.Word < 0 || t.Word >= len(c.Frequency) || t.Topic < 0 || t.Topic >= c.Topics() {
				return fmt.Errorf("document %d of the sample has a word or a topic that the menu lacks", i+1)
			}
			words, topics = append(words, int32(t.Word)), append(topics, int32(c.IDs[t.Topic]))
		}
		if len(words) > 0 {
			c.Seating.Add(int(topics[0]), words, topics)
		}
	}
	return nil
}

func (m *Model) checkCounts() error {
	t := m.totals
	if min(t.Empty, t.Duplicates, t.Unreadable) < 0 || slices.ContainsFunc(m.topics, func(t Topic) bool { return t.Documents < 0 }) {
		return errors.New("a count of documents is negative")
	}
	return nil
}

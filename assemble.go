package hdptopics

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/sampling"
	"github.com/hdptopics/hdptopics/internal/store"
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

	// Excerpts, by the same indices, are those of some thousands of the documents, taken
	// evenly. Labels are phrases from them, or else from the examples. The model keeps them.
	Excerpts [][]string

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
	if p.Excerpts != nil && len(p.Excerpts) != len(p.Documents) {
		return nil, fmt.Errorf("the menu has %d topics, but there are excerpts for %d", len(p.Documents), len(p.Excerpts))
	}
	run := fitted.Run{Options: p.Options, Chains: []fitted.Chain{sampling.NewRecord(p.Trace, p.Settled)}}
	counts, err := sampling.Assemble(p.Lexicon, p.Menu, run, p.Documents, fitted.LeftOut{Empty: p.Empty, Duplicates: p.Duplicates, Unreadable: p.Unreadable})
	if err != nil {
		return nil, err
	}
	sample, err := sampling.Seated(counts, p.Sample)
	if err != nil {
		return nil, err
	}
	groups := grouping.New(counts, sample, nil)
	names := naming.New(counts, groups, naming.Illustrated(counts, p.Examples, p.Excerpts))
	return newModel(store.Model{Notes: validText(slices.Clone(p.Notes)), Counts: counts, Grouping: groups, Naming: names}, meaning.Hold(nil)), nil
}

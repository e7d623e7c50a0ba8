package corpus

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/tokenize"
)

// Options say how text becomes words. The zero value suits most corpora.
// Documents that bring their own Terms are not affected.
type Options struct {
	// Language is a name or code, or several with commas: "german", "en,de".
	// "none" means no stems and no stop list. "" and "auto" detect it.
	Language string

	// StopWords are dropped in all their forms, on top of the language's list.
	// An entry of several words drops that phrase and leaves each word alone.
	StopWords []string

	KeepMentions   bool // model "@name" as a word
	KeepEmoji      bool // model each emoji as a word
	NoStems        bool // model words as they are spelled
	NoPhrases      bool // never model two words as one term
	NoPassages     bool // model a long document whole, not by its passages
	KeepDuplicates bool // fit every copy of a document

	// MinDocs is the fewest documents that a word must be in; 1 keeps every
	// rare word. 0 chooses by the size of the corpus.
	MinDocs int

	// MaxShare is the largest share of the documents that a word may be in; 1
	// keeps every common word. 0 chooses, mostly a half.
	MaxShare float64

	Threads int // 0 means one for each processor

	rules tokenize.Rules // the latest, but in a lexicon that was stored under older ones
}

// Validate reports the first option that has no meaning.
func (o Options) Validate() error {
	switch {
	case o.MinDocs < 0:
		return fmt.Errorf("the fewest documents for a word must be 0 or more, not %d", o.MinDocs)
	case !(o.MaxShare >= 0 && o.MaxShare <= 1):
		return fmt.Errorf("the largest share of documents for a word must be from 0 to 1, not %v", o.MaxShare)
	case o.Threads < 0:
		return fmt.Errorf("threads must be 0 or more, not %d", o.Threads)
	}
	_, err := o.languages()
	return err
}

func (o Options) detects() bool { return o.Language == "" || strings.EqualFold(o.Language, "auto") }

// languages returns the languages that the user named.
func (o Options) languages() ([]*tokenize.Language, error) {
	if o.detects() || strings.EqualFold(o.Language, "none") {
		return nil, nil
	}
	return o.lookUp(strings.Split(o.Language, ","))
}

func (o Options) lookUp(names []string) ([]*tokenize.Language, error) {
	var languages []*tokenize.Language
	for _, name := range names {
		l, err := o.rules.Lookup(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		languages = union(languages, l)
	}
	return languages, nil
}

// union returns a copy of list, followed by those of more that it lacks.
func union(list []*tokenize.Language, more ...*tokenize.Language) []*tokenize.Language {
	list = slices.Clone(list)
	for _, l := range more {
		if !slices.Contains(list, l) {
			list = append(list, l)
		}
	}
	return list
}

func (o Options) scanner() *tokenize.Scanner {
	return &tokenize.Scanner{KeepMentions: o.KeepMentions, KeepEmoji: o.KeepEmoji, KeepCase: o.rules != tokenize.Rules1, Rules: o.rules}
}

// stored returns the options that decide a result, safe from the caller's changes.
func (o Options) stored() Options {
	o.Threads, o.StopWords = 0, append([]string(nil), o.StopWords...)
	return o
}

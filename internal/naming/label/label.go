// Package label finds what to call a topic or a theme: a phrase from its own
// documents, two joined by "and", or failing those a list of its words.
//
//	reading.go   a sample of the excerpts → words, small ones included
//	grammar.go   what is known of each language's small words
//	nouns.go     how a word is used → whether it is a noun
//	subject.go   which stems are typical of a topic or a theme
//	phrases.go   the spans that have those stems, and which of them can stand alone
//	choose.go    spans → ranked labels
//	senses.go    what an encoder adds to the ranking
//	capitals.go  how a label is written
//	lists.go     the lists of words
package label

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// A Labeller labels the topics of some counts, and groups of them. It is not safe for concurrent use.
type Labeller struct {
	c       *fitted.Counts
	Senses  Senses // may be nil
	reading func() *reading
}

// New returns a labeller, which reads the documents when it first needs them.
// The texts of a topic's examples stand in for documents that c does not list. The senses may be nil.
func New(c *fitted.Counts, examples func(topic int) []string, senses Senses) *Labeller {
	return &Labeller{c, senses, sync.OnceValue(func() *reading { return read(c.ByPassage(), examples) })}
}

// Read reads the documents now.
func (l *Labeller) Read() { l.reading() }

// Themes completes labels, in which "" stands for a theme that has none yet.
// No new label has the words of another.
func (l *Labeller) Themes(labels []string, topics [][]int) {
	if !slices.Contains(labels, "") {
		return
	}
	lists := newLister(l.c)
	for _, label := range labels {
		lists.reserve(label)
	}
	l.complete(labels, topics, func(i int) string { return lists.theme(i+1, topics[i]) })
}

// Topics returns the label of each topic, given the topics of each theme. No two have the same words.
func (l *Labeller) Topics(themes [][]int) []string {
	labels, topics := make([]string, l.c.Topics()), make([][]int, l.c.Topics())
	siblings := make([]func() []string, len(labels)) // by topic: the lists of its theme's topics
	place := make([]int, len(labels))
	lister := newLister(l.c)
	for _, theme := range themes {
		lists := sync.OnceValue(func() []string { return lister.siblings(theme) })
		for i, id := range theme {
			topics[id-1], siblings[id-1], place[id-1] = theme[i:i+1], lists, i
		}
	}
	l.complete(labels, topics, func(i int) string { return siblings[i]()[place[i]] })
	return labels
}

// complete gives out the missing labels in order, so that the larger and the older have the first choice.
func (l *Labeller) complete(labels []string, topics [][]int, list func(i int) string) {
	r, taken := l.reading(), map[string]bool{}
	for _, label := range slices.Concat(labels, []string{Noise}) {
		taken[r.key(label)], taken[strings.ToLower(label)] = true, true
	}
	choices, languages := make([][]choice, len(labels)), make([]*language, len(labels))
	parallel.For(len(labels), 0, func(i int) {
		if labels[i] != "" {
			return
		}
		if s := r.subject(topics[i], l.Senses); s != nil {
			choices[i], languages[i] = s.choices(s.sensed(s.phrases())), s.language
		}
	})
	for i := range labels {
		if labels[i] != "" {
			continue
		}
		if at := slices.IndexFunc(choices[i], func(c choice) bool { return !taken[r.key(c.text)] && !taken[strings.ToLower(c.text)] }); at >= 0 {
			labels[i] = languages[i].capitalise(choices[i][at].text)
		} else if labels[i] = list(i); taken[strings.ToLower(labels[i])] {
			labels[i] = fmt.Sprintf("%s (%d)", labels[i], i+1)
		}
		taken[r.key(labels[i])], taken[strings.ToLower(labels[i])] = true, true
	}
}

// key is the same for two labels that differ only in small words, order and the forms of words.
func (r *reading) key(label string) string {
	if r.languages == nil {
		return label
	}
	var words []string
	_, tokens := r.scan(label)
	for _, t := range tokens {
		if t.stem >= 0 {
			words = append(words, r.stems[t.stem].text)
		} else if !t.isSmall() {
			words = append(words, t.text)
		}
	}
	return cmp.Or(key(words), label)
}

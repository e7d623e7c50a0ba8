package hdptopics

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
)

// A Seed asks for a theme with a name, and says what it is about in a few words
// or phrases. They are a prior in the sampler, not a filter: the theme holds as
// many topics as the documents need, which may be none, and the rest are still discovered.
type Seed struct {
	Name  string
	Words []string
}

func validateSeeds(seeds []Seed) error {
	names := map[string]bool{}
	for i, seed := range seeds {
		switch name := fold(tidy(seed.Name)); {
		case name == "":
			return fmt.Errorf("seed %d has no name", i+1)
		case name == noise:
			return fmt.Errorf("no seed can be named %q, which a codebook uses for what it sets aside", noise)
		case names[name]:
			return fmt.Errorf("two seeds are named %q", seed.Name)
		case len(seed.Words) == 0:
			return fmt.Errorf("the seed %q has no words", seed.Name)
		default:
			names[name] = true
		}
	}
	return nil
}

func tidySeeds(seeds []Seed) (tidied []Seed) {
	for _, seed := range seeds {
		tidied = append(tidied, Seed{tidy(seed.Name), validText(slices.Clone(seed.Words))})
	}
	return tidied
}

// seedWords returns each seed's word ids, and notes on the words that have none.
func (m *Model) seedWords() (groups [][]int32, notes []string) {
	for _, seed := range m.seeds {
		var ids []int32
		var lacking []string
		for _, word := range seed.Words {
			found := terms(m.counts.Lexicon, word)
			if ids = append(ids, found...); found == nil {
				lacking = append(lacking, strconv.Quote(word))
			}
		}
		if lacking != nil {
			notes = append(notes, fmt.Sprintf("seed %q: the vocabulary lacks %s (absent, too rare or too common)", seed.Name, strings.Join(lacking, ", ")))
		}
		groups = append(groups, slices.Compact(slices.Sorted(slices.Values(ids))))
	}
	return groups, notes
}

// terms returns what a seed word stands for: the phrase that it is, or else its
// words, and the terms that have swallowed it, as "hong kong" has "kong" and the
// hashtag "prayforboston" has "boston".
func terms(l *corpus.Lexicon, word string) (ids []int32) {
	bag := func(text string) []int32 { return l.Bag(corpus.Document{Text: text}) }
	own := bag(word)
	if i := slices.IndexFunc(own, func(id int32) bool { return strings.Contains(l.Stem(int(id)), " ") }); i >= 0 {
		return own[i : i+1]
	}
	const minRoot, minRest = 5, 5 // letters: with fewer, a word is in another by chance
	ids, word = append(ids, own...), fold(word)
	for id := range l.Len() {
		term := l.Word(id)
		first, second, phrase := strings.Cut(term, " ")
		if phrase && (first == word || second == word) && !slices.ContainsFunc(bag(term), func(part int32) bool { return slices.Contains(own, part) }) ||
			!phrase && len(word) >= minRoot && len(term) >= len(word)+minRest && strings.Contains(term, word) {
			ids = append(ids, int32(id))
		}
	}
	return ids
}

// seeded returns the seed whose theme each topic is in, or grouping.Free.
func (m *Model) seeded(space *grouping.Space, documents *fitted.Counts) []int {
	groups, _ := m.seedWords()
	anchors := make([]int, len(m.topics))
	for k, seed := range (&crf.Seeds{Groups: groups}).Assign(m.counts.Menu) {
		anchors[m.counts.IDs[k]-1] = seed
	}
	return space.Seeded(documents, groups, anchors)
}

// seedOf returns the index of the seed that a theme comes from, or grouping.Free.
func (m *Model) seedOf(id int) int {
	return slices.IndexFunc(m.seeds, func(s Seed) bool { return m.themes[id-1].Name != "" && s.Name == m.themes[id-1].Label })
}

// seedsByTheme returns the word ids of each theme's seed, or nil if the model has none.
func (m *Model) seedsByTheme() (words [][]int32) {
	groups, _ := m.seedWords()
	for id := 1; groups != nil && id <= len(m.themes); id++ {
		if words = append(words, nil); m.seedOf(id) != grouping.Free {
			words[id-1] = groups[m.seedOf(id)]
		}
	}
	return words
}

// emptySeeds names the seeds whose themes have no topic.
func (m *Model) emptySeeds() (notes []string) {
	for _, t := range m.themes {
		if t.Topics == nil {
			notes = append(notes, fmt.Sprintf("the theme %q is empty: the documents do not support it", t.Name))
		}
	}
	return notes
}

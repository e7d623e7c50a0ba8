package grouping

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// NoSeed stands for the index of a seed where there is none.
const NoSeed = -1

// A Seed is a theme that was asked for.
type Seed struct {
	Name  string
	Words []string
}

// SeedWords returns each seed's word ids, and notes on the words that have none.
func SeedWords(l *corpus.Lexicon, seeds []Seed) (groups [][]int32, notes []string) {
	for _, seed := range seeds {
		var ids []int32
		var lacking []string
		for _, word := range seed.Words {
			found := terms(l, word)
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
// words, and the terms that contain it, as "hong kong" contains "kong" and the
// hashtag "prayforboston" contains "boston".
func terms(l *corpus.Lexicon, word string) (ids []int32) {
	bag := func(text string) []int32 { return l.Bag(corpus.Document{Text: text}) }
	own := bag(word)
	if i := slices.IndexFunc(own, func(id int32) bool { return strings.Contains(l.Stem(int(id)), " ") }); i >= 0 {
		return own[i : i+1]
	}
	const minRoot, minRest = 5, 5 // letters: with fewer, a word is in another by chance
	ids, word = append(ids, own...), strings.ToLower(word)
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

// seeded returns the index of the seed whose theme each topic is in, or NoSeed.
func (g *Grouping) seeded(space *Space, documents *fitted.Counts) []int {
	words, _ := SeedWords(g.counts.Lexicon, g.Seeds)
	anchors := make([]int, g.counts.Topics())
	for k, seed := range (&crf.Seeds{Groups: words}).Assign(g.counts.Menu) {
		anchors[g.counts.IDs[k]-1] = seed
	}
	return space.Seeded(documents, words, anchors)
}

// seedsByTheme returns the word ids of each theme's seed, or nil if there are no seeds.
func (g *Grouping) seedsByTheme() (words [][]int32) {
	bySeed, _ := SeedWords(g.counts.Lexicon, g.Seeds)
	if bySeed == nil {
		return nil
	}
	words = make([][]int32, len(g.Themes))
	for i, t := range g.Themes {
		if t.Seed > 0 {
			words[i] = bySeed[t.Seed-1]
		}
	}
	return words
}

// Notes names the seeds whose themes have no topic.
func (g *Grouping) Notes() (notes []string) {
	for _, t := range g.Themes {
		if t.Topics == nil {
			notes = append(notes, fmt.Sprintf("the theme %q is empty: the documents do not support it", g.Seeds[t.Seed-1].Name))
		}
	}
	return notes
}

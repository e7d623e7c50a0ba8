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
			found := l.Find(word)
			if ids = append(ids, found...); len(found) == 0 {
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

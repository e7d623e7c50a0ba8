package grouping

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/numeric/sorted"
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

// A seeding is what a [Placer] knows of the seeds. The zero value has none.
type seeding struct {
	seeds      [][]int32 // by theme; nil for one that was not seeded
	vocabulary int32     // the ids from here on are hidden tokens
	takes      bool      // see Grouping.SeedsTake
}

// A seeded topic may hold a neighbouring story too. So a seeded theme gains
// this many nats for a second seed word, and loses them if there is none.
const seedBonus = 3

// favourSeeds changes the themes' scores for a document's sorted tokens. If the
// document is about a seed, only the themes whose words it uses most can win.
func (s seeding) favourSeeds(scores []float64, tokens []int32) {
	if s.seeds == nil {
		return
	}
	words, _ := slices.BinarySearch(tokens, s.vocabulary)
	uses := make([]int, len(scores))
	for t, seed := range s.seeds[:min(len(s.seeds), len(scores))] {
		if seed != nil {
			scores[t] += float64(seedBonus * (min(sorted.Shared(seed, tokens), 2) - 1))
			uses[t] = seedUses(seed, tokens[:words])
		}
	}
	if most := slices.Max(uses); s.takes && most*wordsPerSeedWord >= words {
		for t := range scores {
			if uses[t] < most {
				scores[t] = math.Inf(-1)
			}
		}
	}
}

// withSeeds tells a placer the words of each theme's seed, if there are any.
func (g *Grouping) withSeeds(p *Placer) *Placer {
	bySeed, _ := SeedWords(g.counts.Lexicon, g.Seeds)
	if bySeed == nil {
		return p
	}
	p.seeding = seeding{make([][]int32, len(g.Themes)), int32(g.counts.Lexicon.Len()), g.SeedsTake}
	for i, t := range g.Themes {
		if t.Seed > 0 && t.Topics != nil {
			p.seeds[i] = bySeed[t.Seed-1]
		}
	}
	return p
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

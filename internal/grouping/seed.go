package grouping

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/numeric/sorted"
	"github.com/hdptopics/hdptopics/internal/text/prose"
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

// best returns the theme with the highest score for a document's sorted tokens, once the
// seeds have had their say. If the document is about a seed, only the themes whose words it
// uses most can win. That includes a theme with no topic, which comes last and has no score.
func (s seeding) best(scores []float64, tokens []int32) (theme int) {
	if s.seeds == nil {
		return slices.Index(scores, slices.Max(scores))
	}
	words, _ := slices.BinarySearch(tokens, s.vocabulary)
	uses := make([]int, len(s.seeds))
	for t, seed := range s.seeds {
		if uses[t] = seedUses(seed, tokens[:words]); seed != nil && t < len(scores) {
			scores[t] += float64(seedBonus * (min(sorted.Shared(seed, tokens), 2) - 1))
		}
	}
	most := slices.Max(uses)
	if !s.takes || most*wordsPerSeedWord < words {
		return slices.Index(scores, slices.Max(scores))
	}
	theme = slices.Index(uses, most)
	for t := theme; t < len(scores); t++ {
		if uses[t] == most && scores[t] > scores[theme] {
			theme = t
		}
	}
	return theme
}

// withSeeds tells a placer the words of each theme's seed, if there are any.
func (g *Grouping) withSeeds(p *Placer) *Placer {
	bySeed, _ := SeedWords(g.counts.Lexicon, g.Seeds)
	if bySeed == nil {
		return p
	}
	p.seeding = seeding{make([][]int32, len(g.Themes)), int32(g.counts.Lexicon.Len()), g.SeedsTake}
	for i, t := range g.Themes {
		if t.Seed > 0 {
			p.seeds[i] = bySeed[t.Seed-1]
		}
	}
	return p
}

// Notes names the seeds whose themes have no topic.
func (g *Grouping) Notes() (notes []string) {
	for _, t := range g.Themes {
		if t.Topics == nil && t.Documents == 0 {
			notes = append(notes, fmt.Sprintf("the theme %q is empty: the documents do not support it", g.Seeds[t.Seed-1].Name))
		} else if t.Topics == nil {
			notes = append(notes, fmt.Sprintf("the theme %q has %s with its words, but they formed no topic, so it has no share of the words",
				g.Seeds[t.Seed-1].Name, prose.Count(t.Documents, "document")))
		}
	}
	return notes
}

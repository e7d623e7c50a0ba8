package hdptopics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A Seed asks for a theme with a name, and says what it is about in a few words
// or phrases. A star at the end of one stands for any ending. The theme holds as
// many topics as the documents need, which may be none, and the rest are still discovered.
type Seed struct {
	Name  string
	Words []string
}

func validateSeeds(seeds []Seed) error {
	names := map[string]bool{}
	for i, seed := range seeds {
		switch name := strings.ToLower(prose.Tidy(seed.Name)); {
		case name == "":
			return fmt.Errorf("seed %d has no name", i+1)
		case name == naming.Noise:
			return fmt.Errorf("no seed can be named %q, which a codebook uses for what it sets aside", naming.Noise)
		case names[name]:
			return fmt.Errorf("two seeds are named %q", seed.Name)
		case len(seed.Words) == 0:
			return fmt.Errorf("the seed %q has no words", seed.Name)
		case slices.ContainsFunc(seed.Words, misplacesStar):
			return fmt.Errorf("the seed %q has a star that does not end a word; a star stands for any ending, as in tele*", seed.Name)
		default:
			names[name] = true
		}
	}
	return nil
}

func misplacesStar(word string) bool {
	word = strings.TrimSpace(word)
	return word == "*" || strings.Contains(strings.TrimSuffix(word, "*"), "*")
}

func tidySeeds(seeds []Seed) (tidied []grouping.Seed) {
	for _, seed := range seeds {
		tidied = append(tidied, grouping.Seed{Name: prose.Tidy(seed.Name), Words: validText(slices.Clone(seed.Words))})
	}
	return tidied
}

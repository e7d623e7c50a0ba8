package sampling

import (
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// cut returns the bags with each long one in its passages.
func cut(bags [][]int32, passages []corpus.Passage) [][]int32 {
	if len(passages) == 0 {
		return bags
	}
	var parts [][]int32
	for i, own := range fitted.Cuts(len(bags), passages) {
		bag := bags[i]
		if own == nil {
			parts = append(parts, bag)
		}
		for _, p := range own {
			parts, bag = append(parts, bag[:p.Tokens:p.Tokens]), bag[p.Tokens:]
		}
	}
	return parts
}

// shifted returns passages whose bags come after so many others.
func shifted(passages []corpus.Passage, bags int) []corpus.Passage {
	passages = slices.Clone(passages)
	for i := range passages {
		passages[i].Bag += bags
	}
	return passages
}

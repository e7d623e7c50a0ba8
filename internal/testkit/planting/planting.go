// Package planting writes small documents whose topics are known, for the tests of every stage.
package planting

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
)

// Lists are disjoint, and none holds a stop word or two forms of one word.
var Lists = [][]string{
	strings.Fields("apple banana cherry grape lemon mango melon peach pear plum"),
	strings.Fields("soccer tennis hockey rugby golf cricket rowing boxing skiing judo"),
	strings.Fields("piano violin guitar flute cello drum harp trumpet oboe banjo"),
	strings.Fields("tiger zebra otter camel rabbit horse monkey badger donkey panda"),
	strings.Fields("copper silver iron nickel zinc cobalt bronze steel tin platinum"),
	strings.Fields("hammer chisel wrench pliers drill shovel ladder spanner mallet trowel"),
}

// Documents returns n documents of 12 words, each from one of the chosen lists in
// turn. A document's group is the first word of its list.
func Documents(n int, chosen ...int) []corpus.Document {
	rng := rand.New(rand.NewPCG(uint64(n), uint64(chosen[0])))
	docs := make([]corpus.Document, n)
	for i := range docs {
		list := Lists[chosen[i%len(chosen)]]
		words := make([]string, 12)
		for j := range words {
			words[j] = list[rng.IntN(len(list))]
		}
		docs[i] = corpus.Document{ID: fmt.Sprint(list[0], i), Group: list[0], Text: strings.Join(words, " ")}
	}
	return docs
}

// Each yields the documents of several lists in turn.
func Each(docs ...[]corpus.Document) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		for _, d := range slices.Concat(docs...) {
			if !yield(d, nil) {
				return
			}
		}
	}
}

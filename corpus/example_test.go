package corpus_test

import (
	"context"
	"fmt"
	"iter"
	"log"

	"github.com/hdptopics/hdptopics/corpus"
)

func documents(texts ...string) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		for _, text := range texts {
			if !yield(corpus.Document{Text: text}, nil) {
				return
			}
		}
	}
}

func Example() {
	c, err := corpus.Build(context.Background(), documents(
		"The river is flooding the streets",
		"RT @desk: The river is flooding the streets https://t.co/x1",
		"Flooding again, and both rivers are rising",
		"Oh well",
	), corpus.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range c.Rows {
		fmt.Println(row.ID, row.Status, row.Bag)
	}
	for _, id := range c.Lexicon.Bag(corpus.Document{Text: "A street was flooded"}) {
		fmt.Println(c.Lexicon.Stem(int(id)), c.Lexicon.Word(int(id)))
	}
	// Output:
	// 1 ok 0
	// 2 duplicate 0
	// 3 ok 1
	// 4 empty -1
	// street streets
	// flood flooding
}

func ExampleCensus() {
	var total corpus.Census
	for _, part := range []string{"The river is rising", "A whale is in the river"} {
		counted, err := corpus.Count(context.Background(), documents(part), corpus.Options{MinDocs: 2})
		if err != nil {
			log.Fatal(err)
		}
		if err := total.Merge(counted); err != nil {
			log.Fatal(err)
		}
	}
	lexicon, _ := total.Lexicon()
	fmt.Println(lexicon.Len(), lexicon.Word(0))
	// Output: 1 river
}

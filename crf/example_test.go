package crf_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/hdptopics/hdptopics/crf"
)

func Example() {
	// Half of the documents use the words 0 to 2, and half the words 3 to 5.
	docs := slices.Repeat([][]int32{{0, 1, 2, 0, 1}, {3, 4, 5, 5, 4}}, 50)

	chain, err := crf.New(docs, 6, crf.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := chain.Run(context.Background(), nil); err != nil {
		log.Fatal(err)
	}

	menu := chain.Menu()
	topic, _ := chain.MainTopic(0)
	fmt.Println(menu.Topics(), "topics")
	fmt.Printf("the words 2 and 0 are %.0f%% of the first document's topic\n", 100*menu.Infer([]int32{2, 0})[topic])
	// Output:
	// 2 topics
	// the words 2 and 0 are 100% of the first document's topic
}

package corpora_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
)

func ExamplePosts() {
	c, err := corpus.Build(context.Background(), corpora.Posts(), corpus.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(c.Rows), "posts; the commonest word is", c.Lexicon.Word(0))
	// Output: 400 posts; the commonest word is comet
}

func ExamplePlanted() {
	p := corpora.Planted{Topics: 2, Vocabulary: 20, Documents: 3, Length: 5}
	if err := p.Write(os.Stdout, nil); err != nil {
		log.Fatal(err)
	}
	// Output:
	// w14 w14 w5
	// w14 w3 w15 w19 w18 w5 w15
	// w15 w5 w5 w13 w6 w16
}

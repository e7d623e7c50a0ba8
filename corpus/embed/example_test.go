package embed_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/internal/testkit/embedtest"
)

func Example() {
	// A toy model, so that the example needs no download. Give embed.English for a real one.
	folder, _ := os.MkdirTemp("", "model")
	defer os.RemoveAll(folder)
	if err := embedtest.Save(folder, embedtest.Files(1)); err != nil {
		log.Fatal(err)
	}

	ctx := context.Background()
	model, err := embed.Open(ctx, folder, embed.Options{})
	if err != nil {
		log.Fatal(err)
	}
	vectors, err := model.Encode(ctx, []string{"the ferry is late", "late ferry again", "school budget cuts"})
	if err != nil {
		log.Fatal(err)
	}
	var cosines [3]float32
	for i, v := range vectors {
		for k, x := range v {
			cosines[i] += x * vectors[0][k]
		}
	}
	fmt.Println(cosines[1] > cosines[2])
	// Output: true
}

package hdptopics_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// From a folder of posts to a folder of tables and a report.
func Example() {
	out, err := os.MkdirTemp("", "topics")
	check(err)
	defer os.RemoveAll(out)

	ctx := context.Background()
	posts, err := source.Open([]string{"corpora/posts"}, source.Options{})
	check(err)
	model, err := hdptopics.Fit(ctx, posts.Documents(ctx), hdptopics.Options{})
	check(err)
	check(export.Write(ctx, out, "fit", append(export.Data(model), export.Report(model))))

	files, _ := filepath.Glob(filepath.Join(out, "[a-z]*"))
	fmt.Println(model.Totals().Rows(), "posts,", len(files), "files")
	// Output: 400 posts, 14 files
}

func ExampleModel_Infer() {
	model, err := hdptopics.Fit(context.Background(), corpora.Posts(), hdptopics.Options{})
	check(err)

	for _, text := range []string{"Has anyone seen the whale today?", "zzz qqq"} {
		d := model.Infer(corpus.Document{Text: text})
		fmt.Print(d.Status)
		for _, word := range model.Words(d.Topic, 1) {
			fmt.Print(": ", word.Word)
		}
		fmt.Println()
	}
	// Output:
	// ok: whale
	// empty
}

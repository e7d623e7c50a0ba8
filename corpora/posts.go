// Package corpora has corpora to try a topic model on: a small sample of posts,
// and a generator of any size whose true topics are known.
package corpora

import (
	"embed"
	"fmt"
	"io/fs"
	"iter"
	"path"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
)

//go:embed posts
var posts embed.FS

// Posts returns 400 model-written posts from an invented town, over four weeks
// and in three groups. The last digit of an id is the post's story:
//
//	0 a flood        2 a cup final   4 a comet   6 a bakery       8 a music festival
//	1 a bus strike   3 a library     5 measles   7 a bank outage  9 a whale
func Posts() iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		names, _ := fs.Glob(posts, "posts/*/*.txt") // fails only on a bad pattern
		for _, name := range names {
			data, err := posts.ReadFile(name)
			if err != nil {
				yield(corpus.Document{}, err)
				return
			}
			for i, line := range strings.Split(strings.TrimSpace(string(data)), "\n") {
				doc := corpus.Document{Source: fmt.Sprintf("%s:%d", name, i+1), Group: path.Base(path.Dir(name))}
				var date string
				doc.ID, line, _ = strings.Cut(strings.TrimSpace(line), "|")
				date, doc.Text, _ = strings.Cut(line, "|")
				doc.Time, err = time.Parse(time.RFC3339, date)
				if !yield(doc, err) {
					return
				}
			}
		}
	}
}

// Command themes scores the default fit on labelled corpora, with words alone and
// with a sentence model: how well it agrees with the labels and with itself under
// another seed, and how well a theme's stability predicts that.
//
//	go run ./bench/themes [-data DIR] [-only words|embed] [-seeds N] [-chains N] [-themes N] [CORPUS...]
//	go run ./bench/themes -leave-out
//	go run ./bench/themes -steer
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/crf"
)

var (
	ten  = []string{"banking", "crisis", "agnews", "bbc", "crisis500", "agnews500", "clinc", "ng", "mcid", "complaints"}
	five = []string{"banking", "crisis500", "agnews500", "mcid", "complaints"} // those that the target for two seeds is set on
)

// A bench is what the flags chose.
type bench struct {
	data    string
	names   []string
	seeds   int
	options []hdptopics.Options // with words alone, with a sentence model, or both
}

func main() {
	log.SetFlags(0)
	var b bench
	var o hdptopics.Options
	cache, _ := os.UserCacheDir()
	embed := new(hdptopics.Embed)
	flag.StringVar(&b.data, "data", "../shared/data", "the `folder` with labelled/NAME.csv, labelled/NAME.labels and raw/bbc")
	flag.StringVar(&embed.Cache, "cache", filepath.Join(cache, "hdptopics", "vectors"), "the `folder` that keeps sentence vectors")
	flag.IntVar(&b.seeds, "seeds", 3, "fits of each corpus")
	flag.IntVar(&o.Chains, "chains", 0, "as for fit")
	flag.IntVar(&o.Themes, "themes", 0, "as for fit")
	only := flag.String("only", "", "fit only with `words`, or only with embed")
	leaveOut := flag.Bool("leave-out", false, "score each corpus with the tuning that the others choose")
	steered := flag.Bool("steer", false, "score seeded themes instead, by F1")
	flag.Parse()
	if b.names = flag.Args(); len(b.names) == 0 {
		b.names = ten
	}
	if *only != "embed" {
		b.options = append(b.options, o)
	}
	if o.Embed = embed; *only != "words" {
		b.options = append(b.options, o)
	}
	run := b.score
	if *steered {
		run = func() error { return steer(b.data, b.seeds) }
	} else if *leaveOut {
		run = b.leaveOut
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func (b bench) score() error {
	for _, o := range b.options {
		t := newTable(title(o))
		for _, name := range b.names {
			var answers []answer
			for seed := range b.seeds {
				o.Sampler = crf.Options{Seed: uint64(seed + 1)}
				a, err := b.fit(name, o)
				if err != nil {
					return fmt.Errorf("%s: %w", name, err)
				}
				answers = append(answers, a)
			}
			t.add(name, answers)
		}
		t.finish()
	}
	return nil
}

func title(o hdptopics.Options) string {
	if o.Embed != nil {
		return "--embed"
	}
	return "words alone"
}

// locate returns a corpus's path and its labels, which are nil if its folders are the labels.
func locate(data, name string) (path string, labels []string, err error) {
	if path = filepath.Join(data, "raw", name); name == "bbc" {
		return path, nil, nil
	}
	path = filepath.Join(data, "labelled", name)
	text, err := os.ReadFile(path + ".labels")
	return path + ".csv", strings.Split(strings.TrimSuffix(string(text), "\n"), "\n"), err
}

func (b bench) open(name string) (*source.Reader, []string, error) {
	path, labels, err := locate(b.data, name)
	if err != nil {
		return nil, nil, err
	}
	input, err := source.Open([]string{path}, source.Options{})
	return input, labels, err
}

func (b bench) fit(name string, o hdptopics.Options) (a answer, err error) {
	ctx := context.Background()
	input, labels, err := b.open(name)
	if err != nil {
		return a, err
	}
	m, err := hdptopics.Fit(ctx, input.Documents(ctx), o)
	if err != nil {
		return a, err
	}
	for row, d := range m.Documents() {
		if labels != nil {
			d.Group = labels[row]
		}
		a.add(d.Group, d.Topic, d.Theme)
	}
	for _, t := range m.Themes() {
		a.stability = append(a.stability, t.Stability)
	}
	return a, nil
}

// Command themes scores the default fit against the labels of six corpora, by
// the adjusted mutual information of each document's label and its main theme,
// or its main topic where there are over 50 labels.
//
//	go run ./bench/themes [-data DIR] [-seeds N] [-steer] [-embed] [CORPUS...]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/crf"
)

const mostThemeLabels = 50

// A result is that of one fit, or the mean of some.
type result struct {
	ami, topics, themes, weak float64
	fitting, describing       float64 // seconds: in all, and after the last sweep
}

func (r *result) add(o result, weight float64) {
	*r = result{
		r.ami + weight*o.ami, r.topics + weight*o.topics, r.themes + weight*o.themes, r.weak + weight*o.weak,
		r.fitting + weight*o.fitting, r.describing + weight*o.describing,
	}
}

func main() {
	log.SetFlags(0)
	data := flag.String("data", "../shared/data", "the `folder` with labelled/NAME.csv, labelled/NAME.labels and raw/bbc")
	seeds := flag.Int("seeds", 3, "fits of each corpus")
	steered := flag.Bool("steer", false, "score seeded themes instead, by F1")
	embedded := flag.Bool("embed", false, "fit with a sentence model; bench/embed compares that with BERTopic")
	flag.Parse()
	if *steered {
		if err := steer(*data, *seeds); err != nil {
			log.Fatal(err)
		}
		return
	}
	var embed *hdptopics.Embed
	if dir, _ := os.UserCacheDir(); *embedded {
		embed = new(hdptopics.Embed)
		embed.Cache = filepath.Join(dir, "hdptopics", "vectors")
	}
	names := flag.Args()
	if len(names) == 0 {
		names = []string{"banking", "crisis", "agnews", "bbc", "crisis500", "agnews500"}
	}
	fmt.Printf("%-10s %6s %7s %7s %5s %8s %s\n", "corpus", "AMI", "topics", "themes", "weak", "seconds", "after sampling")
	var all result
	for _, name := range names {
		var mean result
		for seed := range *seeds {
			r, err := measure(*data, name, hdptopics.Options{Embed: embed, Sampler: crf.Options{Seed: uint64(seed + 1)}})
			if err != nil {
				log.Fatalf("%s: %v", name, err)
			}
			mean.add(r, 1/float64(*seeds))
		}
		fmt.Printf("%-10s %6.3f %7.0f %7.1f %4.0f%% %8.2f %13.0f%%\n",
			name, mean.ami, mean.topics, mean.themes, 100*mean.weak, mean.fitting, 100*mean.describing/mean.fitting)
		all.add(mean, 1/float64(len(names)))
	}
	fmt.Printf("%-10s %6.3f\n", "mean", all.ami)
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

func measure(data, name string, o hdptopics.Options) (result, error) {
	ctx := context.Background()
	path, labels, err := locate(data, name)
	if err != nil {
		return result{}, err
	}
	start := time.Now()
	input, err := source.Open([]string{path}, source.Options{})
	if err != nil {
		return result{}, err
	}
	var sampled time.Time
	o.Progress = func(crf.Step) { sampled = time.Now() }
	m, err := hdptopics.Fit(ctx, input.Documents(ctx), o)
	if err != nil {
		return result{}, err
	}
	r := result{
		topics: float64(len(m.Topics())), themes: float64(len(m.Themes())),
		fitting: time.Since(start).Seconds(), describing: time.Since(sampled).Seconds(),
	}
	if m.Weak() != "" {
		r.weak = 1
	}
	e, err := m.Evaluate(ctx, hdptopics.EvaluateOptions{Labels: labels})
	if err != nil {
		return result{}, err
	}
	if r.ami = e.ByTheme.AMI; len(slices.Compact(slices.Sorted(slices.Values(labels)))) > mostThemeLabels {
		r.ami = e.AMI
	}
	return r, nil
}

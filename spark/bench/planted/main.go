// Planted writes a planted corpus as a token file, and prints as JSON the seconds
// that each sweep of a local chain takes on it. The Spark benchmark runs it.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"log"
	"os"
	"time"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/crf"
)

func main() {
	p := corpora.Planted{Vocabulary: 20_000, Length: 50, Mix: 2, Noise: 0.1, Seed: 1}
	o := crf.Options{NoSplitMerge: true, Seed: 1}
	tokens := flag.Int("tokens", 1_000_000, "about this many tokens")
	path := flag.String("o", "planted.txt", "the token file")
	flag.IntVar(&p.Topics, "topics", 50, "planted topics, and the chain's at its start")
	flag.IntVar(&o.Sweeps, "sweeps", 10, "sweeps to time")
	flag.IntVar(&o.Threads, "threads", 0, "threads of the chain")
	flag.Parse()
	p.Documents, o.InitTopics = *tokens/p.Length, p.Topics
	if err := errors.Join(write(p, *path), sweep(p, o)); err != nil {
		log.Fatal(err)
	}
}

func write(p corpora.Planted, path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(p.Write(file, nil), file.Close())
}

func sweep(p corpora.Planted, o crf.Options) error {
	sample, err := p.Generate()
	if err != nil {
		return err
	}
	chain, err := crf.New(sample.Bags, sample.Vocabulary, o)
	if err != nil {
		return err
	}
	var seconds []float64
	for !chain.Done() {
		began := time.Now()
		chain.Sweep()
		seconds = append(seconds, time.Since(began).Seconds())
	}
	return json.NewEncoder(os.Stdout).Encode(seconds)
}

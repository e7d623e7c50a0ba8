// Command scale measures how the sampler's time and memory grow on planted
// corpora: with threads, topics, tokens and vocabulary. Each case runs in a
// process of its own, so that its peak memory is its own.
//
//	go run ./bench/scale [threads] [topics] [tokens] [vocabulary] [billion]
//
// The last needs 17 GB, and runs only if it is named.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

type trial struct {
	Group, Name string
	Corpus      corpora.Planted
	Options     crf.Options
}

type result struct {
	Sweeps, Topics, Main, Shards int
	NMI                          float64
	// Nanoseconds is for a token in a sweep of the second half of the run.
	Nanoseconds, Seconds, Gigabytes float64
}

func planted(topics, vocabulary, tokens int) corpora.Planted {
	const length = 40
	return corpora.Planted{Topics: topics, Vocabulary: vocabulary, Documents: tokens / length, Length: length, Mix: 3, Noise: 0.05, Seed: 1}
}

var trials = []trial{
	{"threads", "one thread", planted(100, 20_000, 2e6), crf.Options{Sweeps: 100, Threads: 1}},
	{"threads", "two threads", planted(100, 20_000, 2e6), crf.Options{Sweeps: 100, Threads: 2}},
	{"topics", "100 topics", planted(100, 50_000, 4e6), crf.Options{Sweeps: 60, InitTopics: 200}},
	{"topics", "1,000 topics", planted(1000, 50_000, 4e6), crf.Options{Sweeps: 60, InitTopics: 2000}},
	{"tokens", "10 million tokens", planted(100, 50_000, 10e6), crf.Options{Sweeps: 30, InitTopics: 200}},
	{"tokens", "100 million tokens", planted(100, 50_000, 100e6), crf.Options{Sweeps: 30, InitTopics: 200}},
	{"vocabulary", "500,000 words, 1,000 topics", planted(1000, 500_000, 10e6), crf.Options{Sweeps: 40, InitTopics: 2000}},
	{"billion", "100 million tokens, a short run", planted(100, 50_000, 100e6), crf.Options{Sweeps: 10, InitTopics: 200}},
	{"billion", "a billion tokens", planted(100, 50_000, 1e9), crf.Options{Sweeps: 10, InitTopics: 200}},
}

const trialVariable = "HDPTOPICS_SCALE_TRIAL"

func main() {
	if name := os.Getenv(trialVariable); name != "" {
		check(json.NewEncoder(os.Stdout).Encode(trials[slices.IndexFunc(trials, func(t trial) bool { return t.Name == name })].run()))
		return
	}
	fmt.Println("| Case | Shards | Sweeps | Topics | Not tiny | NMI | ns a token | Ratio | Seconds | Peak GB |\n" + strings.Repeat("|---", 10) + "|")
	first := map[string]float64{}
	for _, t := range trials {
		if (len(os.Args) > 1 || t.Group == "billion") && !slices.Contains(os.Args[1:], t.Group) {
			continue
		}
		child := exec.Command(os.Args[0])
		child.Env, child.Stderr = append(os.Environ(), trialVariable+"="+t.Name), os.Stderr
		output, err := child.Output()
		check(err)
		var r result
		check(json.Unmarshal(output, &r))
		if first[t.Group] == 0 {
			first[t.Group] = r.Nanoseconds
		}
		fmt.Printf("| %s | %d | %d | %d | %d | %.3f | %.1f | %.2f | %.0f | %.2f |\n",
			t.Name, r.Shards, r.Sweeps, r.Topics, r.Main, r.NMI, r.Nanoseconds, r.Nanoseconds/first[t.Group], r.Seconds, r.Gigabytes)
	}
}

func (t trial) run() result {
	sample, err := t.Corpus.Generate()
	check(err)
	start := time.Now()
	chain, err := crf.New(sample.Bags, sample.Vocabulary, t.Options)
	check(err)
	var middle time.Time
	half := t.Options.Sweeps / 2
	check(chain.Run(context.Background(), func(s crf.Step) {
		if s.Sweep == half {
			middle = time.Now()
		}
	}))
	late, seconds := time.Since(middle), time.Since(start).Seconds()

	found, tokens := make([]int, len(sample.Bags)), 0
	for d, bag := range sample.Bags {
		found[d], _ = chain.MainTopic(d)
		tokens += len(bag)
	}
	menu, main := chain.Menu(), 0
	for k := range menu.Topics() {
		if menu.Tokens(k)*100*t.Corpus.Topics > tokens {
			main++
		}
	}
	return result{
		t.Options.Sweeps, menu.Topics(), main, chain.Shards(), summary.NMI(found, sample.Topics),
		float64(late.Nanoseconds()) / float64(tokens*(t.Options.Sweeps-half)), seconds, peakGigabytes(),
	}
}

// peakGigabytes is the process's peak resident memory on Linux, else 0.
func peakGigabytes() (peak float64) {
	status, _ := os.ReadFile("/proc/self/status")
	if _, rest, found := strings.Cut(string(status), "VmHWM:"); found {
		_, err := fmt.Sscan(rest, &peak)
		check(err)
	}
	return peak * 1024 / 1e9
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Command peers fits one token file with crf for runs.py, in the way that
// fit_peer.py does with the other tools. Only the fit itself is timed.
package main

import (
	"bufio"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/crf"
)

// A job is the one argument, in JSON.
type job struct {
	Tokens, Out string
	Stops       []int // a fit of each number of sweeps; 0 runs until it settles
	Threads     int
	Seed        uint64
	Settings    crf.Options
}

func main() {
	var j job
	if len(os.Args) != 2 {
		log.Fatal("run bench/peers/compare.py, which calls this")
	}
	check(json.Unmarshal([]byte(os.Args[1]), &j))
	docs, words := read(j.Tokens)
	for _, stop := range j.Stops {
		o := j.Settings
		o.Sweeps, o.Threads, o.Seed = stop, j.Threads, j.Seed
		start := time.Now()
		chain, err := crf.New(docs, len(words), o)
		check(err)
		check(chain.Run(context.Background(), nil))
		seconds := time.Since(start).Seconds()

		stem := filepath.Join(j.Out, strconv.Itoa(stop))
		writeTopics(stem+".csv", chain.Menu(), words)
		var assigned []byte
		for d := range docs {
			topic, _ := chain.MainTopic(d)
			assigned = fmt.Appendln(assigned, topic)
		}
		check(os.WriteFile(stem+".txt", assigned, 0o666))
		check(json.NewEncoder(os.Stdout).Encode(map[string]any{"stem": stem, "sweeps": len(chain.Trace()), "seconds": seconds}))
	}
}

func read(path string) (docs [][]int32, words []string) {
	f, err := os.Open(path)
	check(err)
	defer f.Close()
	ids, lines := map[string]int32{}, bufio.NewScanner(f)
	for lines.Buffer(nil, 1<<30); lines.Scan(); {
		var doc []int32
		for word := range strings.FieldsSeq(lines.Text()) {
			if _, known := ids[word]; !known {
				word = strings.Clone(word)
				ids[word], words = int32(len(words)), append(words, word)
			}
			doc = append(doc, ids[word])
		}
		docs = append(docs, doc)
	}
	check(lines.Err())
	return docs, words
}

func writeTopics(path string, m *crf.Menu, words []string) {
	f, err := os.Create(path)
	check(err)
	w := csv.NewWriter(f)
	check(w.Write([]string{"topic", "word", "count"}))
	for id, word := range words {
		for _, c := range m.Word(id) {
			check(w.Write([]string{strconv.Itoa(int(c.Topic)), word, strconv.Itoa(int(c.N))}))
		}
	}
	w.Flush()
	check(w.Error())
	check(f.Close())
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

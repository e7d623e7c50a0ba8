// Command score grades any tool's topics from its counts alone, with the code of
// 'hdptopics evaluate', and prints one JSON object. Fractional counts are rounded.
package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"flag"
	"log"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/score"
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

func main() {
	topics := flag.String("topics", "", "CSV of topic, word, count")
	train := flag.String("train", "", "the token file that was fitted")
	test := flag.String("test", "", "held-out documents")
	labels := flag.String("labels", "", "the label of each document")
	assigned := flag.String("assigned", "", "the main topic of each document")
	flag.Parse()

	words, c := numbering{}, new(fitted.Counts)
	for _, line := range lines(*train) {
		var bag []int32
		for _, word := range strings.Fields(line) {
			bag = append(bag, int32(words.of(word)))
		}
		c.Seating.Add(0, bag, make([]int32, len(bag)))
	}
	c.Menu = readMenu(*topics, words)
	c.Numbering = fitted.Numbering{}.Extended(c.Menu)
	c.Index()

	scores := map[string]float64{"topics": float64(c.Topics()), "npmi": score.ByShare(c, score.Coherence(c, score.Heads(c)))}
	if *test != "" {
		var bags [][]int32
		for _, line := range lines(*test) {
			var bag []int32
			for _, word := range strings.Fields(line) {
				if id, known := words[word]; known {
					bag = append(bag, int32(id))
				}
			}
			bags = append(bags, bag)
		}
		perplexity, _, err := score.Perplexity(context.Background(), c, bags, 0)
		check(err)
		scores["perplexity"] = perplexity
	}
	if *labels != "" {
		scores["nmi"] = summary.NMI(classes(*labels), classes(*assigned))
	}
	check(json.NewEncoder(os.Stdout).Encode(scores))
}

// A numbering gives each new name the next number.
type numbering map[string]int

func (n numbering) of(name string) int {
	if _, known := n[name]; !known {
		n[name] = len(n)
	}
	return n[name]
}

func lines(path string) []string {
	data, err := os.ReadFile(path)
	check(err)
	return slices.Collect(strings.Lines(string(data)))
}

func classes(path string) (ids []int) {
	names := numbering{}
	for _, line := range lines(path) {
		ids = append(ids, names.of(strings.TrimSpace(line)))
	}
	return ids
}

// readMenu puts counts into the encoding of crf.Menu. Only they are scored, so its
// other fields are all 1.
func readMenu(path string, words numbering) *crf.Menu {
	f, err := os.Open(path)
	check(err)
	defer f.Close()
	records, err := csv.NewReader(f).ReadAll()
	check(err)
	topics, rows, carried := numbering{}, make([]map[int]int, len(words)), 0.0
	for _, r := range records[1:] {
		word, known := words[r[1]]
		if !known {
			log.Fatalf("%s: %q is not in the token file", path, r[1])
		}
		count, err := strconv.ParseFloat(r[2], 64)
		check(err)
		n := math.Round(count + carried) // carrying the rest keeps the mass of small counts
		if carried += count - n; n > 0 {
			if rows[word] == nil {
				rows[word] = map[int]int{}
			}
			rows[word][topics.of(r[0])] += int(n)
		}
	}
	var e wire.Encoder
	e.Int(1)
	e.Float(1, 1, 1)
	e.Int(len(topics))
	e.Int(slices.Repeat([]int{1}, len(topics))...)
	e.Int(len(rows))
	for _, row := range rows {
		e.Float32(1)
		e.Int(len(row))
		next := 0
		for _, k := range slices.Sorted(maps.Keys(row)) {
			e.Int(k-next, row[k])
			next = k + 1
		}
	}
	menu := new(crf.Menu)
	check(menu.UnmarshalBinary(e))
	return menu
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

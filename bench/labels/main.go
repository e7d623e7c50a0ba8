// Labels writes a sheet on which to judge the labels of saved models, and scores the verdicts.
//
//	go run ./bench/labels MODEL... > sheet.txt
//	go run ./bench/labels -verdicts FILE MODEL...
//
// The sheet shows each theme's top words and some of its documents, and then its label and the
// list of three words that it would otherwise have, as A and B in random order. A line of verdicts
// has a model's folder name, and for each theme those that are fit for a slide: A, B, AB or -.
package main

import (
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/naming/label"
	"github.com/hdptopics/hdptopics/internal/store"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

const shownWords, shownDocuments = 10, 4

// A trial is one theme.
type trial struct {
	evidence    string
	label, list string
	labelIs     string // "A" or "B"
}

func main() {
	verdictsFile := flag.String("verdicts", "", "score the verdicts in `FILE`")
	flag.Parse()
	verdicts := map[string][]string{}
	if *verdictsFile != "" {
		for line := range strings.Lines(string(must(os.ReadFile(*verdictsFile)))) {
			if fields := strings.Fields(line); len(fields) > 0 {
				verdicts[fields[0]] = fields[1:]
			}
		}
		fmt.Println("| Corpus | Themes | Fit labels | Fit lists | Labels that are lists |")
	}
	for _, dir := range flag.Args() {
		if name := filepath.Base(dir); *verdictsFile == "" {
			printSheet(name, trials(dir))
		} else {
			printScore(name, trials(dir), verdicts[name])
		}
	}
}

// trials labels a model's themes anew, so that an older model serves too.
func trials(dir string) (all []trial) {
	m := must(hdptopics.Load(dir))
	saved := must(store.Decode(must(store.ModelFile.ReadFile(filepath.Join(dir, hdptopics.FileName)))))
	names := saved.Naming.Regrouped(saved.Counts, saved.Grouping)
	texts := map[int][]string{}
	for _, d := range m.Documents() {
		texts[d.Theme] = append(texts[d.Theme], d.Excerpt)
	}
	random := rand.New(rand.NewPCG(1, uint64(m.Totals().Tokens)))
	for i, theme := range m.Themes() {
		t := trial{label: names.Themes[i].Label, list: label.List(saved.Counts, saved.Grouping.Clearest(theme.Topics))}
		for _, w := range m.ThemeWords(theme.ID, shownWords) {
			t.evidence += w.Word + " · "
		}
		own := texts[theme.ID]
		for _, j := range random.Perm(len(own))[:min(len(own), shownDocuments)] {
			t.evidence += "\n   > " + prose.Line(own[j], 100)
		}
		t.labelIs = []string{"A", "B"}[random.IntN(2)]
		all = append(all, t)
	}
	return all
}

func printSheet(name string, trials []trial) {
	for i, t := range trials {
		a, b := t.label, t.list
		if t.labelIs == "B" {
			a, b = b, a
		}
		fmt.Printf("%s %d: %s\n   A: %s\n   B: %s\n", name, i+1, t.evidence, a, b)
	}
}

func printScore(name string, trials []trial, verdicts []string) {
	if len(verdicts) != len(trials) {
		log.Fatalf("%s has %d themes, but %d verdicts", name, len(trials), len(verdicts))
	}
	var labels, lists, fallbacks int
	for i, t := range trials {
		if strings.Contains(verdicts[i], t.labelIs) {
			labels++
		}
		if strings.Trim(verdicts[i], t.labelIs+"-") != "" {
			lists++
		}
		if strings.Contains(t.label, ", ") {
			fallbacks++
		}
	}
	fmt.Printf("| %s | %d | %d | %d | %d |\n", name, len(trials), labels, lists, fallbacks)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

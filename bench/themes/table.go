package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
	"github.com/hdptopics/hdptopics/internal/score"
)

const mostThemeLabels = 50

// An answer is what one fit says of the documents that it gave a topic.
type answer struct {
	labels         []string
	topics, themes []int     // ids
	stability      []float64 // by theme
}

func (a *answer) add(label string, topic, theme int) {
	if topic > 0 {
		a.labels, a.topics, a.themes = append(a.labels, label), append(a.topics, topic), append(a.themes, theme)
	}
}

// scored returns the labels and the main themes, or the main topics where there are over 50 labels.
func (a answer) scored() (labels, found []int) {
	labels, sizes := relabel.ByAppearance(a.labels)
	if len(sizes) > mostThemeLabels {
		return labels, a.topics
	}
	return labels, a.themes
}

// accuracy is the mean adjusted mutual information of some answers with the labels.
func accuracy(answers []answer) (mean float64) {
	for _, a := range answers {
		mean += score.AMI(a.scored()) / float64(len(answers))
	}
	return mean
}

// agreement is the mean adjusted mutual information of two of the answers.
func agreement(answers []answer) float64 {
	var pairs []float64
	for i, a := range answers {
		for _, b := range answers[:i] {
			_, one := a.scored()
			_, other := b.scored()
			pairs = append(pairs, score.AMI(one, other))
		}
	}
	return stat.Mean(pairs, nil)
}

// overlaps returns, for each theme of a, Dice's overlap of its documents with those of the closest theme of b.
func (a answer) overlaps(b answer) []float64 {
	shared, mine, theirs := map[[2]int]int{}, map[int]int{}, map[int]int{}
	for d, theme := range a.themes {
		shared[[2]int{theme, b.themes[d]}]++
		mine[theme]++
		theirs[b.themes[d]]++
	}
	overlaps := make([]float64, len(a.stability))
	for pair, n := range shared {
		overlaps[pair[0]-1] = max(overlaps[pair[0]-1], float64(2*n)/float64(mine[pair[0]]+theirs[pair[1]]))
	}
	return overlaps
}

// A table prints a row for each corpus as it comes, and then what holds for all.
type table struct {
	accuracies, agreements []float64
	stability, cameBack    []float64 // of every theme: its mean overlap under the other seeds
}

func newTable(title string) *table {
	fmt.Printf("\n%-12s %6s %10s %7s  %s\n", title, "AMI", "two seeds", "topics", "themes")
	return new(table)
}

func (t *table) add(name string, answers []answer) {
	var themes []int
	for i, a := range answers {
		themes = append(themes, len(a.stability))
		mean := make([]float64, len(a.stability))
		for _, other := range slices.Delete(slices.Clone(answers), i, i+1) {
			for theme, overlap := range a.overlaps(other) {
				mean[theme] += overlap / float64(len(answers)-1)
			}
		}
		t.stability, t.cameBack = append(t.stability, a.stability...), append(t.cameBack, mean...)
	}
	right, agreed := accuracy(answers), agreement(answers)
	if t.accuracies = append(t.accuracies, right); slices.Contains(five, name) {
		t.agreements = append(t.agreements, agreed)
	}
	fmt.Printf("%-12s %6.3f %10.3f %7d  %v\n", name, right, agreed, slices.Max(answers[0].topics), themes)
}

func (t *table) finish() {
	fmt.Printf("%-12s %6.3f %10.3f  (two seeds: of %v)\n", "mean", stat.Mean(t.accuracies, nil), stat.Mean(t.agreements, nil), five)
	fmt.Printf("\nstability    themes  mean stability  overlap under another seed (correlation %.2f)\n", stat.Correlation(t.stability, t.cameBack, nil))
	edges := []float64{0, grouping.MinStability - 0.1, grouping.MinStability, 0.8, 0.9, math.Nextafter(1, 2)}
	for i, low := range edges[:len(edges)-1] {
		var predicted, found []float64
		for theme, s := range t.stability {
			if low <= s && s < edges[i+1] {
				predicted, found = append(predicted, s), append(found, t.cameBack[theme])
			}
		}
		if found != nil {
			fmt.Printf("%.1f to %.1f %8d %15.2f %8.2f\n", low, edges[i+1], len(found), stat.Mean(predicted, nil), stat.Mean(found, nil))
		}
	}
}

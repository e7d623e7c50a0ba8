package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// Marks names the few columns in which some rows are furthest from the others,
// in standard deviations of the whole column. Of one or two numeric columns it
// gives the means, as high and low would not tell clusters apart.
func (t *Table) Marks(rows []int) string {
	const most, least = 3, 0.5
	if means := t.fewMeans(rows); means != nil {
		return strings.Join(means, ", ")
	}
	type trait struct {
		text     string
		distance float64
	}
	var traits []trait
	others := 1 - float64(len(rows))/float64(len(t.IDs))
	add := func(text string, difference, deviation float64) {
		if distance := difference / deviation / others; others > 0 && distance >= least {
			traits = append(traits, trait{text, round.Digits(distance, 4)})
		}
	}
	for _, whole := range t.Columns {
		switch part := whole.Part(rows); {
		case len(part.Absent()) == len(rows):
		case whole.Kind == Numeric:
			mean, deviation := whole.Moments()
			own, _ := part.Moments()
			add("high "+whole.Name, own-mean, deviation)
			add("low "+whole.Name, mean-own, deviation)
		default:
			usual := whole.Shares()
			for level, share := range part.Shares() {
				if p := usual[level]; share > 0.5 {
					add(whole.Name+" = "+whole.Levels[level], share-p, math.Sqrt(p*(1-p)))
				}
			}
		}
	}
	slices.SortStableFunc(traits, func(a, b trait) int { return cmp.Compare(b.distance, a.distance) })
	var texts []string
	for _, t := range traits[:min(most, len(traits))] {
		texts = append(texts, t.text)
	}
	return cmp.Or(strings.Join(texts, ", "), "near the average")
}

// fewMeans writes each mean to about a hundredth of its column's deviation, and
// to three digits at least. It returns nil unless there are one or two, and no other column.
func (t *Table) fewMeans(rows []int) (means []string) {
	for _, whole := range t.Columns {
		part := whole.Part(rows)
		if len(t.Columns) > 2 || whole.Kind != Numeric || len(part.Absent()) == len(rows) {
			return nil
		}
		mean, _ := part.Moments()
		_, deviation := whole.Moments()
		digits := 3
		for scale := deviation * 10; scale < math.Abs(mean) && digits < 10; scale *= 10 {
			digits++
		}
		means = append(means, whole.Name+" ≈ "+round.Text(round.Digits(mean, digits), 12))
	}
	return means
}

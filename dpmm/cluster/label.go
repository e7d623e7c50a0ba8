package cluster

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// label names the few columns in which a cluster is furthest from the other
// rows, in standard deviations of the whole column. Of one or two numeric
// columns it gives the means, as high and low would not tell clusters apart.
func label(c Cluster, whole []Column) string {
	const most, least = 3, 0.5
	if len(whole) > 0 && len(whole) <= 2 && !slices.ContainsFunc(c.Columns, func(c Column) bool { return c.Mean == nil }) {
		var means []string
		for j, column := range c.Columns {
			means = append(means, column.Name+" ≈ "+roughly(*column.Mean, *whole[j].Deviation))
		}
		return strings.Join(means, ", ")
	}
	type trait struct {
		text     string
		distance float64
	}
	var traits []trait
	add := func(text string, difference, deviation float64) {
		if distance := difference / deviation / (1 - c.Share); c.Share < 1 && distance >= least {
			traits = append(traits, trait{text, rounded(distance, 4)})
		}
	}
	for j, column := range c.Columns {
		if column.Mean != nil {
			add("high "+column.Name, *column.Mean-*whole[j].Mean, *whole[j].Deviation)
			add("low "+column.Name, *whole[j].Mean-*column.Mean, *whole[j].Deviation)
		}
		for l, level := range column.Levels {
			if p := whole[j].Levels[l].Share; level.Share > 0.5 {
				add(column.Name+" = "+level.Name, level.Share-p, math.Sqrt(p*(1-p)))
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

// roughly writes a mean to about a hundredth of its column's deviation, and to
// three digits at least.
func roughly(mean, deviation float64) string {
	digits := 3
	for scale := deviation * 10; scale < math.Abs(mean) && digits < 10; scale *= 10 {
		digits++
	}
	return numberText(rounded(mean, digits), 12)
}

// numberText uses an exponent only for a number that is longer than most without.
func numberText(x float64, most int) string {
	if plain := strconv.FormatFloat(x, 'f', -1, 64); len(plain) <= most {
		return plain
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

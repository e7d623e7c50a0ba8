package columns

import (
	"math"
	"slices"
	"sort"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// A rating has at most mostRatings different numbers, as a scale from 0 to 10 does. More are put in bins.
const mostRatings, bins = 11, 5

// Levels sort the rows into a few classes.
type Levels struct {
	Names  []string
	Of     func(row int) int // an index in Names, or -1
	Binned bool              // each stands for a range of numbers
}

// Number returns what gives each row's number, or NaN. It is nil for a category.
func (c *Column) Number() func(row int) float64 {
	if c.Numbers != nil {
		return func(row int) float64 { return c.Numbers[row] }
	}
	if numbers, _, words := readNumbers(c.Values); words == nil {
		return func(row int) float64 { return numbers[c.Codes[row]] }
	}
	return nil
}

// Levels returns the values that some of the given rows have: categories in
// sorted order, and numbers or their bins in rising order.
func (c *Column) Levels(rows []int32) Levels {
	if number := c.Number(); number != nil {
		return numberLevels(rows, number)
	}
	used := make([]bool, len(c.Values)+1)
	for _, row := range rows {
		used[c.Codes[row]] = true
	}
	var names []string
	for i, v := range c.Values {
		if used[i+1] {
			names = append(names, v)
		}
	}
	slices.Sort(names)
	places := slices.Repeat([]int{-1}, len(used))
	for i, v := range c.Values {
		if used[i+1] {
			places[i+1], _ = slices.BinarySearch(names, v)
		}
	}
	return Levels{Names: names, Of: func(row int) int { return places[c.Codes[row]] }}
}

// GroupLevels returns the groups that some of the given rows have, in sorted order.
func GroupLevels(rows []int32, all []corpus.Row) Levels {
	places := map[string]int{"": 0} // each 1 more than the index
	var names []string
	for _, row := range rows {
		if _, known := places[all[row].Group]; !known {
			places[all[row].Group], names = 0, append(names, all[row].Group)
		}
	}
	slices.Sort(names)
	for i, name := range names {
		places[name] = i + 1
	}
	return Levels{Names: names, Of: func(row int) int { return places[all[row].Group] - 1 }}
}

// numberLevels makes bins that hold as nearly the same number of rows as equal numbers allow.
func numberLevels(rows []int32, number func(row int) float64) (l Levels) {
	var sorted, tops []float64
	for _, row := range rows {
		if x := number(int(row)); !math.IsNaN(x) {
			sorted = append(sorted, x)
		}
	}
	slices.Sort(sorted)
	l.Binned = len(slices.Compact(slices.Clone(sorted))) > mostRatings
	for len(sorted) > 0 {
		low, top := sorted[0], sorted[0]
		if l.Binned {
			share := (len(sorted) - 1) / (bins - len(tops))
			top = sorted[share]
			// A number that fills much of the rest, such as a scale's highest, starts the next bin.
			if first := sort.SearchFloat64s(sorted, top); first > 0 && len(tops) < bins-1 && after(sorted, top)-share > share-first+1 {
				top = sorted[first-1]
			}
		}
		name := round.Text(low, 20)
		if top > low {
			name += " to " + round.Text(top, 20)
		}
		l.Names, tops, sorted = append(l.Names, name), append(tops, top), sorted[after(sorted, top):]
	}
	l.Of = func(row int) int {
		x := number(row)
		if i := sort.SearchFloat64s(tops, x); i < len(tops) && (l.Binned || tops[i] == x) {
			return i
		}
		return -1
	}
	return l
}

// after returns the index of the first number above x.
func after(sorted []float64, x float64) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
}

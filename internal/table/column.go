package table

import (
	"math"
	"slices"
)

// Kind says how a column is read.
type Kind uint8

// The kinds of column.
const (
	Detect Kind = iota // whichever the cells suggest
	Numeric
	Categorical
)

// Missing is the code of a missing categorical cell.
const Missing = -1

// Column is a typed column, with a value for every row.
type Column struct {
	Name    string
	Kind    Kind
	Numbers []float64 // if Numeric; NaN where missing
	Levels  []string  // if Categorical; sorted, numbers by value
	Codes   []int     // if Categorical; an index in Levels, or Missing
}

// IsMissing reports whether the column has no value in a row.
func (c *Column) IsMissing(row int) bool {
	if c.Kind == Numeric {
		return math.IsNaN(c.Numbers[row])
	}
	return c.Codes[row] == Missing
}

// Absent returns the rows in which the column has no value.
func (c *Column) Absent() (rows []int) {
	for row := range len(c.Numbers) + len(c.Codes) {
		if c.IsMissing(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// Distinct returns the different numbers of a numeric column, in rising order.
func (c *Column) Distinct() []float64 {
	values := slices.DeleteFunc(slices.Clone(c.Numbers), math.IsNaN)
	slices.Sort(values)
	return slices.Compact(values)
}

// Moments returns the mean and standard deviation of a numeric column's known
// values. The deviation is 1 if they are all equal, so that it can divide.
func (c *Column) Moments() (mean, deviation float64) {
	n, squares := 0.0, 0.0
	for _, x := range c.Numbers {
		if !math.IsNaN(x) {
			n++
			delta := x - mean
			mean += delta / n
			squares += float64(delta * (x - mean)) // the conversion forbids a fused multiply-add
		}
	}
	if squares == 0 {
		return mean, 1
	}
	return mean, math.Sqrt(squares / (n - 1))
}

// Robust returns the median of a numeric column's known values, of which there
// must be one, and a standard deviation that outliers do not sway. That is 1 if
// they are all equal, so that it can divide.
func (c *Column) Robust() (centre, spread float64) {
	const normalRange = 3.29 // from the 5th to the 95th percentile
	sorted := slices.DeleteFunc(slices.Clone(c.Numbers), math.IsNaN)
	slices.Sort(sorted)
	n := len(sorted)
	for _, tail := range []int{n / 20, 0} {
		if spread = (sorted[n-1-tail] - sorted[tail]) / normalRange; spread > 0 {
			return sorted[n/2], spread
		}
	}
	return sorted[0], 1
}

// Part returns the column of some of the rows.
func (c *Column) Part(rows []int) Column {
	part := Column{Name: c.Name, Kind: c.Kind, Levels: c.Levels}
	for _, row := range rows {
		if c.Kind == Numeric {
			part.Numbers = append(part.Numbers, c.Numbers[row])
		} else {
			part.Codes = append(part.Codes, c.Codes[row])
		}
	}
	return part
}

// Shares returns each level's share of the known cells of a categorical column.
func (c *Column) Shares() []float64 {
	shares, known := make([]float64, len(c.Levels)), 0.0
	for _, code := range c.Codes {
		if code != Missing {
			shares[code]++
			known++
		}
	}
	for level := range shares {
		shares[level] /= max(known, 1)
	}
	return shares
}

package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/hdptopics/hdptopics"
)

// A column is one of the input's, with how the themes go with it.
type column struct {
	Name      string   `json:"name"`
	Compared  bool     `json:"compared"`
	IsGroup   bool     `json:"isGroup"`
	Values    []string `json:"values"`
	Documents []int    `json:"documents"` // by value
	Shown     []int    `json:"shown"`     // the values that the table has room for
	Cells     [][]cell `json:"cells"`     // by theme, and then by shown value
	Apart     [][2]int `json:"apart"`     // the theme and the value of each finding
	Scores    []score  `json:"scores"`
	Effects   []effect `json:"effects"` // of the shown values

	Findings     []sentence `json:"-"`
	MoreFindings int        `json:"-"` // that are left out
}

// A cell is a theme's documents of a value, the ends of the interval of their
// share of the value's, and their share of the theme's.
type cell [4]figure

type score struct {
	Theme     int       `json:"theme"`
	Documents int       `json:"documents"`
	Mean      figure    `json:"mean"`
	Ends      [2]figure `json:"ends"`
	Impact    figure    `json:"impact"`
}

type effect struct {
	Theme   int       `json:"theme"`
	Value   string    `json:"value"`
	Against string    `json:"against"`
	Change  figure    `json:"change"`
	Ends    [2]figure `json:"ends"`
	P       figure    `json:"p"`
}

// A figure is a number that JSON writes briefly, and as null if it is not finite.
type figure float64

func (f figure) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(f)) || math.IsInf(float64(f), 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(f), 'g', 7, 64), nil
}

// listedValues is the most groups, or values of a column, in a table.
const listedValues = 24

func newColumn(c hdptopics.Column, themes int) column {
	out := column{Name: clip(c.Name, nameBytes), Compared: c.Compared, IsGroup: c.IsGroup, Cells: make([][]cell, themes)}
	index := map[string]int{}
	for i, v := range c.Values {
		out.Values, out.Documents = append(out.Values, clip(v.Name, excerptBytes)), append(out.Documents, v.Documents)
		out.Shown, index[v.Name] = append(out.Shown, i), i
	}
	slices.SortStableFunc(out.Shown, func(a, b int) int { return cmp.Compare(out.Documents[b], out.Documents[a]) })
	out.Shown = out.Shown[:min(len(out.Shown), listedValues)]
	slices.Sort(out.Shown)
	for _, i := range out.Shown {
		for _, t := range c.Values[i].Themes {
			out.Cells[t.Theme-1] = append(out.Cells[t.Theme-1], cell{figure(t.Documents), fourPlaces(t.Low), fourPlaces(t.High), fourPlaces(t.OfTheme)})
		}
	}
	for _, f := range c.Findings {
		out.Apart = append(out.Apart, [2]int{f.Theme, index[f.Group]})
	}
	for _, s := range c.Scores {
		out.Scores = append(out.Scores, score{s.Theme, s.Documents, figure(s.Mean), [2]figure{figure(s.Low), figure(s.High)}, figure(s.Impact)})
	}
	for _, e := range c.Effects {
		if e.Value == "" || slices.Contains(out.Shown, index[e.Value]) {
			out.Effects = append(out.Effects, effect{
				e.Theme, clip(e.Value, excerptBytes), clip(e.Against, nameBytes), figure(e.Change), [2]figure{figure(e.Low), figure(e.High)}, figure(e.P),
			})
		}
	}
	return out
}

func fourPlaces(share float64) figure { return figure(math.Round(1e4*share) / 1e4) }

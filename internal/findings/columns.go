package findings

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/findings/regress"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// A column is one that has several values among the documents with topics.
type column struct {
	Name              string
	Compared, IsGroup bool
	Number            func(row int) float64 // nil for a category
	columns.Levels
	named, isTime bool
}

// A Column is all that is found about one.
type Column struct {
	column
	Values   []Value
	Findings []Finding
	Scores   []Score
	Effects  []Effect
}

// A Value is the documents that have one value of a column, or a number in one bin.
type Value struct {
	Name      string
	Documents int
	Themes    []ThemeShare
}

// A ThemeShare is the documents of a value that have one main theme.
type ThemeShare struct {
	Theme, Documents          int
	Share, Low, High, OfTheme float64
}

// A Score is the mean of a number in the documents that have one main theme.
type Score struct {
	Theme, Documents        int
	Mean, Low, High, Impact float64
}

// listColumns returns the kept columns, and the groups as another if the user has named them.
func (s *Survey) listColumns() (list []column) {
	by := s.Table.By
	if columns.ChoosesNone(by) {
		return nil
	}
	for i := range s.Table.Columns {
		kept := &s.Table.Columns[i]
		list = append(list, column{Name: kept.Name, Number: kept.Number(), Levels: kept.Levels(s.counted)})
	}
	if slices.Contains(by, columns.Group) && !slices.ContainsFunc(list, func(c column) bool { return c.Name == columns.Group }) {
		list = append(list, column{Name: columns.Group, Levels: s.groups})
	}
	list = slices.DeleteFunc(list, func(c column) bool { return len(c.Names) < 2 })
	for i := range list {
		c := &list[i]
		c.named, c.IsGroup = slices.Contains(by, c.Name), says(s, *c, func(row int) string { return s.Rows[row].Group })
		c.isTime = says(s, *c, func(row int) int64 { return s.Rows[row].Time.Unix() - zeroTime })
		c.Compared = c.named || by == nil && !c.Binned && !c.isTime
	}
	return list
}

// says reports whether a column says the same as a function of the rows, which is zero for no value.
func says[T comparable](s *Survey, c column, other func(row int) T) bool {
	own := func(i int) float64 { return float64(c.Of(int(s.counted[i])) + 1) }
	if c.Binned {
		own = func(i int) float64 {
			if x := c.Number(int(s.counted[i])); !math.IsNaN(x) {
				return x + math.SmallestNonzeroFloat64 // so that 0 is a value
			}
			return 0
		}
	}
	return columns.SamePartition(len(s.counted), own, func(i int) T { return other(int(s.counted[i])) })
}

// Columns returns what is found about each column.
func (s *Survey) Columns() (found []Column) {
	effects := s.effects()
	for _, c := range s.columns {
		about := Column{column: c, Effects: effects[c.Name]}
		split := s.split(len(c.Names), c.Of, inDocuments)
		for i, sample := range split.Sides {
			v := Value{Name: c.Names[i], Documents: int(sample.Size())}
			for part := range s.Themes {
				t := ThemeShare{Theme: part + 1, Documents: int(sample.In(part)), Share: sample.Share(part), OfTheme: sample.In(part) / max(split.Whole.In(part), 1)}
				t.Low, t.High = sample.Interval(part, split.Whole)
				v.Themes = append(v.Themes, t)
			}
			about.Values = append(about.Values, v)
		}
		if c.Compared && !c.IsGroup {
			about.Findings = s.contrasts(c.Names, c.Of, split)
		}
		if c.Number != nil {
			about.Scores = s.scores(c.Number)
		}
		found = append(found, about)
	}
	return found
}

// scores returns the mean of a number in each theme that has one. The interval
// comes from a regression on the themes, and stays within the numbers that occur.
func (s *Survey) scores(number func(row int) float64) (scores []Score) {
	low, high := math.Inf(1), math.Inf(-1)
	sums, documents := make([]float64, s.Themes+1), make([]int, s.Themes+1) // by theme, after those of all
	for _, row := range s.counted {
		if x := number(int(row)); !math.IsNaN(x) {
			low, high = min(low, x), max(high, x)
			for _, i := range [...]int{0, s.mainTheme(row)} {
				sums[i], documents[i] = sums[i]+x, documents[i]+1
			}
		}
	}
	estimates := regress.Fit(regress.Problem{Terms: s.Themes, Wanted: s.Themes, Outcomes: 1, Units: s.observations(func(o *regress.Observation, row int32) bool {
		x := number(int(row))
		o.Terms = append(o.Terms, regress.Entry{Index: s.mainTheme(row) - 1, Value: 1})
		o.Outcomes = append(o.Outcomes, regress.Entry{Value: (x - low) / (high - low)})
		return !math.IsNaN(x)
	})})
	for theme := 1; theme <= s.Themes; theme++ {
		if documents[theme] == 0 {
			continue
		}
		score := Score{Theme: theme, Documents: documents[theme], Mean: sums[theme] / float64(documents[theme]), Low: low, High: high}
		if e := estimates[theme-1]; e != nil {
			score.Low, score.High = low+max(e[0].Low, 0)*(high-low), low+min(e[0].High, 1)*(high-low)
		}
		if others := documents[0] - score.Documents; others > 0 {
			score.Impact = (score.Mean - (sums[0]-sums[theme])/float64(others)) * float64(score.Documents) / float64(documents[0])
		}
		for _, x := range []*float64{&score.Mean, &score.Low, &score.High, &score.Impact} {
			*x = round.Digits(*x, digits)
		}
		scores = append(scores, score)
	}
	return scores
}

package hdptopics

import (
	"errors"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings"
)

// A Column is a category or a number that the input gave its documents, and how the themes go with it.
type Column struct {
	Name     string
	Compared bool      // it is named in [Options.By], or chosen by default; only then has it Findings
	IsGroup  bool      // the documents' Group says the same, so its findings are in [Model.Findings]
	Values   []Value   // in sorted order; numbers are in rising order, and in bins if there are many
	Findings []Finding // strongest first; Group is a value, and Share and Base are shares of documents
	Scores   []Score   // if it is a number
	Effects  []Effect  // if it is named in [Options.By]

	value  func(row int) int
	number func(row int) float64
}

// A Value is the documents that have one value of a column. Its Themes are in order of id.
type Value struct {
	Name      string
	Documents int
	Themes    []ThemeShare
}

// A ThemeShare is the documents of a value that have one main theme.
type ThemeShare struct {
	Theme, Documents int
	Share, Low, High float64 // of the value's documents, with a 95% interval
	OfTheme          float64 // of those documents of the theme that have any value
}

// A Score is the mean of a number in the documents that have one main theme.
type Score struct {
	Theme, Documents int
	Mean, Low, High  float64 // with a 95% interval
	Impact           float64 // the mean of all documents, less that without the theme's
}

// An Effect is the change in a theme's share of a document, from 0 to 1, that goes with a
// value when time and the other named columns are held fixed. It is an association, not a cause.
type Effect struct {
	Theme                 int
	Value, Against        string  // both are empty for one unit of a number
	Change, Low, High, SE float64 // with a 95% interval, and the standard error
	P                     float64 // allows for all the effects of the model
}

// Value returns the index in Values of the document in one of the model's rows, or -1.
func (c Column) Value(row int) int { return c.value(row) }

// Number returns the number of the document in one of the model's rows, or NaN.
func (c Column) Number(row int) float64 {
	if c.number == nil {
		return math.NaN()
	}
	return c.number(row)
}

// Columns returns those that the model has kept and that have several values, in the input's order.
func (m *Model) Columns() []Column { return m.columns() }

// WithColumns returns a model that is compared by other columns, as [Options.By] says.
func (m *Model) WithColumns(by ...string) (_ *Model, err error) {
	s := m.saved
	if s.Table, err = s.Table.OrDerived(s.Counts.Rows).Choose(by, s.Counts.Rows); err != nil {
		return nil, err
	}
	return newModel(s, m.encoder), nil
}

// WithPeriod returns a model whose time is cut otherwise, as [Options.Period] says.
func (m *Model) WithPeriod(period string) (_ *Model, err error) {
	s := m.saved
	if s.Sums != nil {
		return nil, errors.New("a model from Spark keeps the periods of its fit; give --period there")
	}
	if s.Table, err = findings.WithPeriod(s.Table.OrDerived(s.Counts.Rows), period, s.Counts.Rows); err != nil {
		return nil, err
	}
	return newModel(s, m.encoder), nil
}

// Find returns the row that has a document's id and text, or else one that has its text, or -1.
func (m *Model) Find(d corpus.Document) (row int) { return m.known().Find(d) }

func (m *Model) findColumns() []Column {
	return convert(m.survey().Columns(), func(c findings.Column) Column {
		return Column{
			Name: c.Name, Compared: c.Compared, IsGroup: c.IsGroup, Findings: m.findings(c.Findings), value: c.Of, number: c.Number,
			Values: convert(c.Values, func(v findings.Value) Value {
				return Value{v.Name, v.Documents, convert(v.Themes, func(t findings.ThemeShare) ThemeShare { return ThemeShare(t) })}
			}),
			Scores:  convert(c.Scores, func(s findings.Score) Score { return Score(s) }),
			Effects: slices.DeleteFunc(convert(c.Effects, func(e findings.Effect) Effect { return Effect(e) }), func(e Effect) bool { return m.themes[e.Theme-1].Noise }),
		}
	})
}

func convert[A, B any](from []A, to func(A) B) (converted []B) {
	for _, a := range from {
		converted = append(converted, to(a))
	}
	return converted
}

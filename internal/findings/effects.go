package findings

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/findings/regress"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

const (
	digits = 7 // that an estimate keeps, so that processors agree

	MaxTerms      = 1000 // values of the named columns together
	maxTimeLevels = 200  // with more periods than these, the usual ones are held fixed
)

// An Effect is the change in a theme's share of a document that goes with a value, or with one unit of a number.
type Effect struct {
	Theme                    int
	Value, Against           string
	Change, Low, High, SE, P float64
}

// A design says which terms of the regression a row has. Those whose effects are
// wanted come first, then the values with too few units, and last one for each period.
type design struct {
	named  []column
	terms  [][]int // by column and level; -1 for the level that others are compared with
	origin []float64
	wanted []term
	size   int // without the periods
}

type term struct{ column, value, against string }

// effects regresses each document's share of each theme on the named columns and
// on time, and returns the effects by column. A document that lacks a value is left out.
func (s *Survey) effects() map[string][]Effect {
	named := slices.DeleteFunc(slices.Clone(s.columns), func(c column) bool { return !c.named })
	complete := func(row int) bool {
		return s.hasTokens(int32(row)) && !slices.ContainsFunc(named, func(c column) bool { return c.Of(row) < 0 })
	}
	d := s.newDesign(named, complete)
	if len(d.wanted) == 0 || d.size > MaxTerms {
		return nil
	}
	time := s.calendar
	if slices.ContainsFunc(named, func(c column) bool { return c.isTime }) {
		time = calendar{of: func(int) int { return -1 }}
	} else if len(time.periods) > maxTimeLevels {
		time = s.newCalendar("")
	}
	periods := map[int]int{} // the term of each that has documents, and of -1
	for _, row := range s.counted {
		if _, known := periods[time.of(int(row))]; !known {
			periods[time.of(int(row))] = d.size + len(periods)
		}
	}
	var counts []trend.Count
	estimates := regress.Fit(regress.Problem{Terms: d.size + len(periods), Wanted: len(d.wanted), Outcomes: s.Themes, Units: s.observations(func(o *regress.Observation, row int32) bool {
		if !complete(int(row)) {
			return false
		}
		o.Terms = append(d.appendTerms(o.Terms, int(row)), regress.Entry{Index: periods[time.of(int(row))], Value: 1})
		var tokens float64
		counts, tokens = s.appendCounts(counts[:0], row)
		for _, c := range counts {
			o.Outcomes = append(o.Outcomes, regress.Entry{Index: c.Part, Value: c.Size / tokens})
		}
		return true
	})})
	allowForAll(estimates)
	effects := map[string][]Effect{}
	for i, t := range d.wanted {
		for part, e := range estimates[i] {
			short := func(x float64) float64 { return round.Digits(x, digits) }
			effects[t.column] = append(effects[t.column], Effect{part + 1, t.value, t.against, short(e.Value), short(e.Low), short(e.High), short(e.SE), round.Digits(e.P, 3)})
		}
	}
	return effects
}

// newDesign compares each category's values with its first one. A value with too
// few units is held fixed, but gets no effect and is not the one to compare with.
func (s *Survey) newDesign(named []column, complete func(row int) bool) design {
	d := design{named: named, terms: make([][]int, len(named)), origin: make([]float64, len(named))}
	var rare []*int
	for i, c := range named {
		split := s.split(len(c.Names), func(row int) int {
			if !complete(row) {
				return -1
			} else if c.Number != nil {
				d.origin[i] = c.Number(row) // any number that occurs keeps the sums small
			}
			return c.Of(row)
		}, inDocuments)
		if c.Number != nil {
			if d.terms[i] = []int{len(d.wanted)}; split.Units() < 2*trend.LeastUnits {
				return design{}
			}
			d.wanted = append(d.wanted, term{column: c.Name})
			continue
		}
		d.terms[i] = make([]int, len(c.Names))
		against := ""
		for level, name := range c.Names {
			if split.Sides[level].Units < trend.LeastUnits {
				rare = append(rare, &d.terms[i][level])
			} else if against == "" {
				against, d.terms[i][level] = name, -1
			} else {
				d.terms[i][level], d.wanted = len(d.wanted), append(d.wanted, term{c.Name, name, against})
			}
		}
	}
	for i, index := range rare {
		*index = len(d.wanted) + i
	}
	d.size = len(d.wanted) + len(rare)
	return d
}

func (d design) appendTerms(terms []regress.Entry, row int) []regress.Entry {
	for i, c := range d.named {
		if c.Number != nil {
			terms = append(terms, regress.Entry{Index: d.terms[i][0], Value: c.Number(row) - d.origin[i]})
		} else if index := d.terms[i][c.Of(row)]; index >= 0 {
			terms = append(terms, regress.Entry{Index: index, Value: 1})
		}
	}
	return terms
}

// observations yields those of each unit that has any. Observe fills in an empty one, or leaves the row out.
func (s *Survey) observations(observe func(o *regress.Observation, row int32) bool) iter.Seq[[]regress.Observation] {
	return func(yield func([]regress.Observation) bool) {
		var room []regress.Observation
		for unit := range s.units {
			n := 0
			for _, row := range unit {
				if n == len(room) {
					room = append(room, regress.Observation{})
				}
				o := &room[n]
				if o.Terms, o.Outcomes = o.Terms[:0], o.Outcomes[:0]; observe(o, row) {
					n++
				}
			}
			if n > 0 && !yield(room[:n]) {
				return
			}
		}
	}
}

// allowForAll raises each P so that it allows for all the estimates (Holm, 1979).
func allowForAll(estimates [][]regress.Estimate) {
	var all []*float64
	for _, row := range estimates {
		for i := range row {
			all = append(all, &row[i].P)
		}
	}
	slices.SortFunc(all, func(a, b *float64) int { return cmp.Compare(*a, *b) })
	least := 0.0
	for i, p := range all {
		least = max(least, math.Min(*p*float64(len(all)-i), 1))
		*p = least
	}
}

// Package findings tallies themes by time, by group and by any column, and finds what stands out.
//
// Every document with topics counts where it was filed, a copy too. But the sample
// behind an interval or a test is made of units: the passages of a text are one,
// and so are an author's documents, or a text and its copies.
package findings

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// Documents are what a survey reads of a model.
type Documents struct {
	Rows         []corpus.Row
	Table        *columns.Table // may be nil
	Seating      *fitted.Seating
	CopiesFitted bool // each copy has a bag of its own

	Themes    int
	ThemeOf   []int   // by topic: its theme's id
	BagThemes []int32 // the id of each bag's main theme
}

// A Survey takes samples of a model's documents, whose parts are the themes. Part 0
// is the theme with id 1. It is safe for concurrent use.
type Survey struct {
	Documents
	counted []int32 // the rows with topics, unit by unit
	ends    []int32 // of each unit in counted

	tokens    []themeTokens // of the bags in turn
	tokenEnds []int

	calendar calendar
	groups   columns.Levels
	columns  []column
	searches func() int // among the groups and the columns
}

type themeTokens struct{ part, tokens int32 }

// New sorts the documents into their units, periods, groups and values.
func New(d Documents) *Survey {
	s := &Survey{Documents: d}
	s.Table = d.Table.OrDerived(d.Rows)
	s.countTokens()
	s.findUnits()
	s.calendar = s.newCalendar(s.Table.Period)
	s.groups = columns.GroupLevels(s.counted, s.Rows)
	s.columns = s.listColumns()
	s.searches = sync.OnceValue(s.countSearches)
	return s
}

// findUnits puts a copy into its original's unit. Units are not joined through
// their copies, or one common reply would make a single unit of all authors.
func (s *Survey) findUnits() {
	unitOf := make([]int32, len(s.Rows)) // by row: the first row of its unit
	named, byWords := map[uint64]int32{}, map[uint64]int32{}
	byBag := slices.Repeat([]int32{-1}, s.Seating.Bags())
	first := func(seen map[uint64]int32, key uint64, row int) int32 {
		if _, ok := seen[key]; !ok {
			seen[key] = int32(row)
		}
		return seen[key]
	}
	for row := range s.Rows {
		bag := s.Rows[row].Bag
		switch {
		case bag < 0:
			continue
		case byBag[bag] >= 0:
		case s.Table.Units != nil && s.Table.Units[row] != 0:
			byBag[bag] = first(named, s.Table.Units[row], row)
		case s.CopiesFitted && s.hasTokens(int32(row)):
			byBag[bag] = first(byWords, s.fingerprint(bag), row)
		default:
			byBag[bag] = int32(row)
		}
		unitOf[row], s.counted = byBag[bag], append(s.counted, int32(row))
	}
	slices.SortFunc(s.counted, func(a, b int32) int { return cmp.Or(cmp.Compare(unitOf[a], unitOf[b]), cmp.Compare(a, b)) })
	for i, row := range s.counted {
		if i+1 == len(s.counted) || unitOf[s.counted[i+1]] != unitOf[row] {
			s.ends = append(s.ends, int32(i+1))
		}
	}
}

// fingerprint is the FNV-1a hash of a bag's words.
func (s *Survey) fingerprint(bag int) uint64 {
	sum := uint64(14695981039346656037)
	for word := range s.Seating.Tokens(bag) {
		sum = (sum ^ uint64(word)) * 1099511628211
	}
	return sum
}

// units yields the rows of each unit.
func (s *Survey) units(yield func([]int32) bool) {
	start := int32(0)
	for _, end := range s.ends {
		if !yield(s.counted[start:end]) {
			return
		}
		start = end
	}
}

func (s *Survey) countTokens() {
	var tally trend.Tally
	s.tokenEnds = make([]int, 1, s.Seating.Bags()+1)
	for bag := range s.Seating.Bags() {
		tally.Reset()
		for _, topic := range s.Seating.Tokens(bag) {
			tally.Add([]trend.Count{{Part: s.ThemeOf[topic-1] - 1, Size: 1}}, 1)
		}
		for _, c := range tally.Counts {
			s.tokens = append(s.tokens, themeTokens{int32(c.Part), int32(c.Size)})
		}
		s.tokenEnds = append(s.tokenEnds, len(s.tokens))
	}
}

// A measure says what a document adds to a sample.
type measure int

const (
	inTokens    measure = iota // its tokens
	inDocuments                // 1, to its main theme
	evenly                     // its shares of tokens, divided by the number of its unit's documents
)

// appendCounts appends the tokens that a row has in each theme, and returns their sum too.
func (s *Survey) appendCounts(counts []trend.Count, row int32) (_ []trend.Count, tokens float64) {
	bag := s.Rows[row].Bag
	for _, t := range s.tokens[s.tokenEnds[bag]:s.tokenEnds[bag+1]] {
		counts, tokens = append(counts, trend.Count{Part: int(t.part), Size: float64(t.tokens)}), tokens+float64(t.tokens)
	}
	return counts, tokens
}

// hasTokens is false for a document that was placed by its sentence vector alone.
func (s *Survey) hasTokens(row int32) bool {
	bag := s.Rows[row].Bag
	return s.tokenEnds[bag+1] > s.tokenEnds[bag]
}

func (s *Survey) mainTheme(row int32) int { return int(s.BagThemes[s.Rows[row].Bag]) }

// split sums up the documents on each of so many sides. A row on side -1 is left out.
func (s *Survey) split(sides int, sideOf func(row int) int, m measure) *trend.Split {
	split := trend.NewSplit(sides, s.Themes)
	var pieces []trend.Piece
	var tallies []trend.Tally // by piece
	var counts []trend.Count
	places := make([]int, sides) // by side: its index in pieces, plus 1
	for unit := range s.units {
		pieces = pieces[:0]
		for _, row := range unit {
			side := sideOf(int(row))
			if side < 0 || m == inTokens && !s.hasTokens(row) {
				continue
			}
			if places[side] == 0 {
				if pieces = append(pieces, trend.Piece{Side: side}); len(pieces) > len(tallies) {
					tallies = append(tallies, trend.Tally{})
				}
				places[side] = len(pieces)
			}
			size, weight := 1.0, 1.0
			if m == inDocuments || !s.hasTokens(row) {
				counts = append(counts[:0], trend.Count{Part: s.mainTheme(row) - 1, Size: 1})
			} else {
				counts, size = s.appendCounts(counts[:0], row)
			}
			if m == evenly {
				weight = 1 / (size * float64(len(unit)))
			}
			tallies[places[side]-1].Add(counts, weight)
			pieces[places[side]-1].Size += weight * size
		}
		for i := range pieces {
			pieces[i].Counts, places[pieces[i].Side] = tallies[i].Counts, 0
		}
		split.Add(pieces...)
		for i := range pieces {
			tallies[i].Reset()
		}
	}
	return split
}

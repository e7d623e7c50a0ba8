package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/hdptopics/hdptopics/internal/text/value"
)

var (
	// counterName matches names that mean ids only if no value comes twice.
	counterName = regexp.MustCompile(`^(?i:row|index|idx|no\.?|nr\.?|#|obs|unnamed: 0|\.\.\.1|column 1)$`)
)

// identifies reports whether column j names the rows rather than describing them.
func (t *Table) identifies(j int) bool {
	name, cells := t.source.Header[j], t.cells(j)
	if value.NamesID(name) {
		return true
	}
	first, consecutive, digits := 0, true, math.MaxInt
	for row, cell := range cells {
		n, err := strconv.Atoi(cell)
		if err != nil {
			return false
		}
		if row == 0 {
			first = n
		}
		consecutive, digits = consecutive && n == first+row, min(digits, len(cell))
	}
	// A short run of 1, 2, 3 may be chance. No measurement has 15 digits.
	counts := consecutive && (len(cells) >= 10 || len(cells) >= 3 && j == 0 && (first == 0 || first == 1))
	return counts || (counterName.MatchString(name) || digits >= 15) && repeated(cells) < 0
}

// repeated returns the first row whose cell is empty or came before, or -1.
func repeated(cells []string) int {
	seen := make(map[string]bool, len(cells))
	return slices.IndexFunc(cells, func(cell string) bool {
		before := seen[cell]
		seen[cell] = true
		return before || cell == ""
	})
}

// chooseIDs takes the ids from the named column; or else from the first column
// of ids, or a first column of names, that has a different one in every row; or
// else numbers the rows from 1. It returns the column, or -1.
func (t *Table) chooseIDs(field string, taken []int) (int, error) {
	if field != "" {
		j, err := t.find(field)
		if err != nil {
			return -1, err
		}
		t.IDs, t.IDField = t.cells(j), t.source.Header[j]
		if row := repeated(t.IDs); row >= 0 {
			return -1, fmt.Errorf("%s: the id %q is empty or repeated", t.Place(row, t.IDField), t.IDs[row])
		}
		return j, nil
	}
	use := func(j int) bool {
		if cells := t.cells(j); !slices.Contains(taken, j) && repeated(cells) < 0 {
			t.IDs, t.IDField = cells, t.source.Header[j]
		}
		return t.IDs != nil
	}
	for j := range t.source.Header {
		if t.identifies(j) && use(j) {
			return j, nil
		}
	}
	if t.surveys[0].words > t.surveys[0].numbers && use(0) {
		return 0, nil
	}
	t.numberRows()
	return -1, nil
}

func (t *Table) numberRows() {
	for row := range t.source.Rows {
		t.IDs = append(t.IDs, strconv.Itoa(row+1))
	}
}

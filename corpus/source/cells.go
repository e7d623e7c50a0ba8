package source

import (
	"fmt"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// GuessColumns returns the columns that a Reader would take a table's ids, times and groups from, given
// a sample of its rows and the column of the text. It is for programs that cut files into cells themselves.
// Columns count from 0, and -1 or nil means none.
func GuessColumns(names []string, sample [][]string, text int) (id int, time []int, group int, err error) {
	if text < 0 || text >= len(names) {
		return -1, nil, -1, fmt.Errorf("a table of %d columns has no column %d", len(names), text)
	}
	f := &format.File{Options: format.Options{TextField: names[text]}, Output: unheard{}}
	c, err := guess.Choose(f, names, sample)
	return c.ID, c.Time, c.Group, err
}

// unheard takes the notes of a guess.
type unheard struct{ format.Output }

func (unheard) Note(string)              {}
func (unheard) Warn(int, string, ...any) {}

var dateOrders = map[string]dates.Order{"dmy": dates.DayFirst, "mdy": dates.MonthFirst}

// ParseTime reads a time from one cell, or from several such as a date and a time of day, as a Reader
// does. A missing value gives the zero time. The order is as in [Options.DateOrder]. If it is empty, a
// date such as 01/02/2024 is an error, and one such as 31/01/2024 returns the order that it shows.
func ParseTime(cells []string, order string) (t time.Time, shown string, err error) {
	if len(cells) == 0 || guess.IsMissing(cells[0]) {
		return t, order, nil
	}
	t, found, err := dates.Parse(guess.JoinTime(cells), dateOrders[order])
	for name, o := range dateOrders {
		if o == found {
			order = name
		}
	}
	return t, order, err
}

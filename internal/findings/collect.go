package findings

import (
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings/columns"
)

// A Collector gathers, while documents are read, all that a survey needs beside their topics.
type Collector struct {
	*columns.Collector
	oldRows []corpus.Row
	period  string
}

// Collect is [columns.Collect], with a period in the place of the old table's, unless it is empty.
func Collect(old *columns.Table, oldRows []corpus.Row, by, keep []string, period string) *Collector {
	return &Collector{columns.Collect(old, oldRows, by, keep), oldRows, period}
}

// Table is [columns.Collector.Table]. It also reports a period that does not suit the rows.
func (c *Collector) Table(rows []corpus.Row) (*columns.Table, []string, error) {
	t, notes, err := c.Collector.Table(rows)
	if err == nil && c.period != "" {
		t, err = WithPeriod(t, c.period, c.oldRows, rows)
	}
	return t, notes, err
}

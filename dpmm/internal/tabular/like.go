package tabular

import (
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Like is [table.Like] for rows whose column answer is to be predicted. If the
// table has it, it never gives the ids, though in a few rows it may look like them.
func Like(cells *source.Table, columns []table.Column, answer string, o table.Options) (*table.Table, error) {
	t, err := table.Like(cells, columns, o)
	if err == nil && o.IDField == "" && strings.EqualFold(t.IDField, answer) {
		for row := range t.IDs {
			t.IDs[row] = strconv.Itoa(row + 1)
		}
	}
	return t, err
}

package export

import (
	"io"
	"slices"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/workbook"
)

func asXLSX(m *hdptopics.Model) ([]File, error) {
	sheets := []workbook.Sheet{topicColumns.sheet("Topics", slices.Values(m.Topics())), wordColumns.sheet("Words", wordRows(m))}
	if m.Rows() > 0 {
		sheets = append(sheets, documentsInSheet.sheet("Documents", documentRows(m.Documents(), m.Topics())))
	}
	if unit, periods := m.ByTime(); periods != nil {
		_, columns := tallyColumns(unit)
		sheets = append(sheets, columns.sheet("Over time", tallyRows(m, periods)))
	}
	if groups := m.ByGroup(); groups != nil {
		_, columns := tallyColumns("group")
		sheets = append(sheets, columns.sheet("By group", tallyRows(m, groups)))
	}
	return []File{{"topics.xlsx", func(w io.Writer) error { return workbook.Write(w, sheets) }}}, nil
}

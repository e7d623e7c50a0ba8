package export

import (
	"io"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/workbook"
)

func asXLSX(m *hdptopics.Model) ([]File, error) {
	sheets := []workbook.Sheet{topicColumns.sheet("Topics", slices.Values(m.Topics())), wordColumns.sheet("Words", wordRows(m))}
	if m.Rows() > 0 {
		sheets = append(sheets, documentsInSheet.sheet("Documents", documentRows(m.Documents(), m)))
	}
	// Like new columns, the sheets of themes come after those that programs already count on.
	later := []workbook.Sheet{themeColumns.sheet("Themes", slices.Values(m.Themes()))}
	add := func(name, heading string, slices []hdptopics.Slice) {
		if slices != nil {
			_, topics := tallyColumns(heading)
			_, themes := themeTallyColumns(heading)
			sheets = append(sheets, topics.sheet(name, tallyRows(m, slices)))
			later = append(later, themes.sheet("Themes "+strings.ToLower(name), themeTallyRows(m, slices)))
		}
	}
	unit, periods := m.ByTime()
	add("Over time", unit, periods)
	add("By group", "group", m.ByGroup())
	if sheets = append(sheets, later...); periods != nil {
		sheets = append(sheets, eventColumns.sheet("Events", eventRows(m)))
	}
	return []File{{"topics.xlsx", func(w io.Writer) error { return workbook.Write(w, sheets) }}}, nil
}

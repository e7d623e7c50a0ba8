package export

import (
	"io"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/workbook"
)

func asXLSX(m *hdptopics.Model) ([]File, error) {
	topics := append(slices.Clone(topicColumns), topicColumns.withNames(m).pick("theme_name")...)
	sheets := []workbook.Sheet{topics.sheet("Topics", slices.Values(m.Topics())), wordColumns.withNames(m).sheet("Words", wordRows(m))}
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
	if m.Rows() > 0 {
		sheets = append(sheets, findingColumns.withNames(m).sheet("Findings", findingRows(m, periods)))
	}
	if rows := valueRows(m); rows != nil {
		sheets = append(sheets, valueColumns.withNames(m).sheet("Themes by column", slices.Values(rows)))
	}
	if rows := scoreRows(m); rows != nil {
		sheets = append(sheets, scoreColumns.withNames(m).sheet("Scores", slices.Values(rows)))
	}
	if rows := effectRows(m); rows != nil {
		sheets = append(sheets, effectsWithNames(m).sheet("Effects", slices.Values(rows)))
	}
	return []File{{"topics.xlsx", func(w io.Writer) error { return workbook.Write(w, sheets) }}}, nil
}

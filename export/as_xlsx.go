package export

import (
	"io"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/workbook"
)

func asXLSX(m *hdptopics.Model) ([]File, error) {
	sheets := []workbook.Sheet{topicSheet(m), wordSheet(m)}
	if m.Rows() > 0 {
		sheets = append(sheets, documentSheet(m))
	}
	if unit, periods := m.ByTime(); periods != nil {
		sheets = append(sheets, sliceSheet(m, "Over time", unit, periods))
	}
	if groups := m.ByGroup(); groups != nil {
		sheets = append(sheets, sliceSheet(m, "By group", "group", groups))
	}
	return []File{{"topics.xlsx", func(w io.Writer) error { return workbook.Write(w, sheets) }}}, nil
}

func topicSheet(m *hdptopics.Model) workbook.Sheet {
	return workbook.Sheet{
		Name:    "Topics",
		Columns: []workbook.Column{workbook.Number("topic"), workbook.Text("label", 40), workbook.Number("tokens"), workbook.Number("documents"), workbook.Share("share"), workbook.Text("example", 100)},
		Rows: func(yield func([]any) bool) {
			for _, t := range m.Topics() {
				row := []any{t.ID, t.Label, t.Tokens, t.Documents, t.Share}
				if len(t.Examples) > 0 {
					row = append(row, t.Examples[0].Text)
				}
				if !yield(row) {
					return
				}
			}
		},
	}
}

func wordSheet(m *hdptopics.Model) workbook.Sheet {
	return workbook.Sheet{
		Name:    "Words",
		Columns: []workbook.Column{workbook.Number("topic"), workbook.Text("word", 24), workbook.Text("stem", 24), workbook.Number("count"), workbook.Share("probability")},
		Rows: func(yield func([]any) bool) {
			for _, t := range m.Topics() {
				for _, w := range m.Words(t.ID, -1) {
					if !yield([]any{t.ID, w.Word, w.Stem, w.Count, w.Probability}) {
						return
					}
				}
			}
		},
	}
}

func documentSheet(m *hdptopics.Model) workbook.Sheet {
	return workbook.Sheet{
		Name: "Documents",
		Columns: []workbook.Column{
			workbook.Text("id", 24), workbook.Text("source", 24), workbook.Text("status", 12), workbook.Number("tokens"), workbook.Number("topic"),
			workbook.Share("share"), workbook.Text("label", 32), workbook.Text("group", 16), workbook.Text("time", 22), workbook.Text("text", 100),
		},
		Rows: func(yield func([]any) bool) {
			for _, d := range m.Documents() {
				var topic, share, label, when any
				if d.Topic != 0 {
					topic, share, label = d.Topic, d.Share, m.Topics()[d.Topic-1].Label
				}
				if !d.Time.IsZero() {
					when = d.Time.UTC().Format(time.RFC3339)
				}
				if !yield([]any{d.ID, d.Source, d.Status.String(), d.Tokens, topic, share, label, d.Group, when, d.Excerpt}) {
					return
				}
			}
		},
	}
}

func sliceSheet(m *hdptopics.Model, name, column string, slices []hdptopics.Slice) workbook.Sheet {
	return workbook.Sheet{
		Name:    name,
		Columns: []workbook.Column{workbook.Text(column, 24), workbook.Number("topic"), workbook.Text("label", 40), workbook.Number("documents"), workbook.Number("tokens"), workbook.Share("share")},
		Rows: func(yield func([]any) bool) {
			for _, s := range slices {
				for _, t := range s.Topics {
					if !yield([]any{s.Name, t.Topic, m.Topics()[t.Topic-1].Label, t.Documents, t.Tokens, float64(t.Tokens) / float64(s.Tokens)}) {
						return
					}
				}
			}
		},
	}
}

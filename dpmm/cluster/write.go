package cluster

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"

	"github.com/hdptopics/hdptopics/internal/table"
)

// WriteCSV writes id, cluster and probability for each row, under a header.
func (r *Result) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w) // its Error keeps the first failure
	_ = out.Write([]string{"id", "cluster", "probability"})
	for _, row := range r.Rows {
		_ = out.Write([]string{table.TextCell(row.ID), strconv.Itoa(row.Cluster), strconv.FormatFloat(row.Probability, 'f', -1, 64)})
	}
	out.Flush()
	return out.Error()
}

// WriteJSON writes all but the rows, with the version of the format.
func (r *Result) WriteJSON(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", " ")
	out.SetEscapeHTML(false)
	return out.Encode(struct {
		Format int `json:"format"`
		Rows   int `json:"rows"`
		*Result
	}{1, len(r.Rows), r})
}

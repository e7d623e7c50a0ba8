package cluster

import (
	"io"

	"github.com/hdptopics/hdptopics/dpmm/internal/output"
	"github.com/hdptopics/hdptopics/internal/table"
)

// WriteCSV writes id, cluster and probability for each row, under a header.
func (r *Result) WriteCSV(w io.Writer) error {
	return output.CSV(w, []string{"id", "cluster", "probability"}, len(r.Rows), func(i int) []string {
		row := r.Rows[i]
		return append([]string{table.TextCell(row.ID)}, output.Numbers(float64(row.Cluster), row.Probability)...)
	})
}

// WriteJSON writes all but the rows, with the version of the format.
func (r *Result) WriteJSON(w io.Writer) error {
	return output.JSON(w, struct {
		Format int `json:"format"`
		Rows   int `json:"rows"`
		*Result
	}{1, len(r.Rows), r})
}

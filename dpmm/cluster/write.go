package cluster

import (
	"io"

	"github.com/hdptopics/hdptopics/dpmm/internal/output"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
)

// WriteCSV writes id, cluster and probability for each row, under a header.
func (r *Result) WriteCSV(w io.Writer) error {
	return tabular.WriteMemberships(w, r.Rows)
}

// WriteJSON writes all but the rows, with the version of the format.
func (r *Result) WriteJSON(w io.Writer) error {
	return output.JSON(w, struct {
		Format int `json:"format"`
		Rows   int `json:"rows"`
		*Result
	}{1, len(r.Rows), r})
}

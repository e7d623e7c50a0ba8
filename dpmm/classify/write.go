package classify

import (
	"io"

	"github.com/hdptopics/hdptopics/dpmm/internal/output"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// WriteCSV writes each row's id, its label, and the probability of each class
// in a column named p_ and the class.
func (p *Predictions) WriteCSV(w io.Writer) error {
	header := []string{"id", "label"}
	for _, class := range p.Classes {
		header = append(header, prose.Cell("p_"+class))
	}
	return output.CSV(w, header, len(p.Rows), func(i int) []string {
		row := p.Rows[i]
		return append([]string{prose.Cell(row.ID), output.Level(row.Label)}, output.Numbers(row.Probabilities...)...)
	})
}

// WriteJSON writes the scores, with the version of the format.
func (s *Scores) WriteJSON(w io.Writer) error {
	return output.JSON(w, struct {
		Format int `json:"format"`
		*Scores
	}{1, s})
}

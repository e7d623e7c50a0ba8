package profile

import (
	"io"
	"strconv"

	"github.com/hdptopics/hdptopics/dpmm/internal/output"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// WriteJSON writes all but the rows, with the version of the format.
func (r *Result) WriteJSON(w io.Writer) error {
	return output.JSON(w, struct {
		Format int `json:"format"`
		Rows   int `json:"rows"`
		*Result
	}{1, len(r.Rows), r})
}

// WriteCSV writes id, cluster and probability for each row, under a header.
func (r *Result) WriteCSV(w io.Writer) error { return tabular.WriteMemberships(w, r.Rows) }

// WriteProfiles writes, as CSV, each cluster's risk and then its profile.
func (r *Result) WriteProfiles(w io.Writer) error {
	var lines [][]string
	for _, c := range r.Clusters {
		for _, e := range append([]Estimate{{r.Response, r.Event, c.Risk}}, c.Profile...) {
			cells := []string{strconv.Itoa(c.ID), strconv.Itoa(c.Size), prose.Cell(e.Column), output.Level(e.Level)}
			lines = append(lines, append(cells, intervalCells(e.Interval)...))
		}
	}
	header := []string{"cluster", "size", "column", "level", "mean", "low", "high"}
	return output.CSV(w, header, len(lines), func(i int) []string { return lines[i] })
}

// WriteTrace writes, as CSV, the number of clusters, α and the log posterior
// after each sweep that was kept, for each chain that was pooled.
func (r *Result) WriteTrace(w io.Writer) error {
	if r.posterior == nil {
		return errUnfitted
	}
	states := r.posterior.states
	return output.CSV(w, []string{"sweep", "clusters", "alpha", "log_posterior", "chain"}, len(states), func(i int) []string {
		s := states[i]
		return output.Numbers(float64(s.sweep), float64(len(s.thetas)-1), round.Digits(s.alpha, 4), s.logPosterior, float64(s.chain))
	})
}

// WriteCSV writes each row's id, and its risk with the interval.
func (p *Predictions) WriteCSV(w io.Writer) error {
	return output.CSV(w, []string{"id", "risk", "low", "high"}, len(p.Rows), func(i int) []string {
		return append([]string{prose.Cell(p.Rows[i].ID)}, intervalCells(p.Rows[i].Risk)...)
	})
}

func intervalCells(i summary.Interval) []string { return output.Numbers(i.Mean, i.Low, i.High) }

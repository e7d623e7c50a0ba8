package tabular

import (
	"io"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm/internal/output"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// Membership is the cluster of one row.
type Membership struct {
	ID          string
	Cluster     int // from 1
	Probability float64
}

// Memberships takes labels from 0, and also returns the rows of each.
func Memberships(ids []string, labels []int, probabilities []float64) (rows []Membership, members [][]int) {
	members = make([][]int, slices.Max(labels)+1)
	for i, k := range labels {
		rows, members[k] = append(rows, Membership{ids[i], k + 1, round.Places(probabilities[i], 3)}), append(members[k], i)
	}
	return rows, members
}

// WriteMemberships writes them as CSV.
func WriteMemberships(w io.Writer, rows []Membership) error {
	return output.CSV(w, []string{"id", "cluster", "probability"}, len(rows), func(i int) []string {
		return append([]string{prose.Cell(rows[i].ID)}, output.Numbers(float64(rows[i].Cluster), rows[i].Probability)...)
	})
}

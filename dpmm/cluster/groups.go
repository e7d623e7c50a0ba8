package cluster

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/franchise"
	"github.com/hdptopics/hdptopics/dpmm/internal/output"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Group says how the rows of one group are divided among the clusters.
type Group struct {
	Name string `json:"name"`
	Size int    `json:"size"`
	Rows []int  `json:"rows"` // by cluster, from cluster 1
}

// franchises has the counterpart for grouped rows of each algorithm that has one.
var franchises = map[string]franchise.Algorithm{
	dpmm.Neal3.String(): franchise.Marginal, dpmm.Neal2.String(): franchise.Full, dpmm.Neal8.String(): franchise.Auxiliary,
}

// open types the table, and reads the column of groups if there is one.
func open(cells *source.Table, o Options) (t *table.Table, groups table.Column, err error) {
	if o.GroupField == "" {
		t, err = table.New(cells, o.Selection)
		return t, groups, err
	}
	if t, err = table.New(cells, o.Selection, o.GroupField); err != nil {
		return nil, groups, err
	}
	if groups, err = t.Column(o.GroupField, table.Categorical); err != nil {
		return nil, groups, err
	}
	if err := t.Complete(groups); err != nil {
		return nil, groups, fmt.Errorf("%w, and every row needs a group", err)
	}
	if n := len(groups.Levels); n == 1 || n == len(t.IDs) {
		t.Notes = append(t.Notes, fmt.Sprintf("column %q puts the rows all together or all apart, so its groups tell nothing", groups.Name))
	}
	return t, groups, nil
}

// runGrouped runs the franchise, in which the groups share the clusters.
func (c *chain) runGrouped(ctx context.Context, m *tabular.Model, start, groups []int, plan schedule.Plan, o Options) error {
	s, err := franchise.New(m.RNG, m.Family, m.Rows, groups, franchise.Options{
		Algorithm: franchises[o.Algorithm], Alpha: o.alpha(), Start: start,
	})
	if err != nil {
		return err
	}
	return c.follow(ctx, m, s, plan, func() []int {
		c.gammas = append(c.gammas, s.Gamma())
		return recordGroups(m, s, groups)
	})
}

// recordGroups is record for grouped rows. A row with holes weighs each cluster
// by the other rows of its group there, plus α times the cluster's share of all
// rows, which approximates its weight in the shared distribution.
func recordGroups(m *tabular.Model, s sampler, groups []int) []int {
	labels := s.Labels()
	if len(m.Holes) == 0 {
		return labels
	}
	clusters, counts := s.Clusters(), map[[2]int]float64{}
	for i, k := range labels {
		counts[[2]int{groups[i], k}]++
	}
	for _, h := range m.Holes {
		g, logs := groups[h.Row], make([]float64, len(clusters))
		counts[[2]int{g, labels[h.Row]}]--
		for k, c := range clusters {
			weight := counts[[2]int{g, k}] + s.Alpha()*float64(c.Size)/float64(len(labels))
			logs[k] = math.Log(weight) + tabular.LogKnown(m.Known(h), c.Parameter)
		}
		labels[h.Row] = draw.FromLogs(m.RNG, logs)
		counts[[2]int{g, labels[h.Row]}]++
	}
	return labels
}

func describeGroups(groups table.Column, r *Result) (described []Group) {
	for _, name := range groups.Levels {
		described = append(described, Group{Name: name, Rows: make([]int, len(r.Clusters))})
	}
	for i, g := range groups.Codes {
		described[g].Size++
		described[g].Rows[r.Rows[i].Cluster-1]++
	}
	return described
}

// WriteGroups writes, as CSV, how many of each group's rows are in each cluster
// that has any, and their share of the group.
func (r *Result) WriteGroups(w io.Writer) error {
	var lines [][]string
	for _, g := range r.Groups {
		for k, n := range g.Rows {
			if n > 0 {
				lines = append(lines, append([]string{output.Level(g.Name)}, output.Numbers(float64(k+1), float64(n), ratio(n, g.Size))...))
			}
		}
	}
	return output.CSV(w, []string{"group", "cluster", "rows", "share"}, len(lines), func(i int) []string { return lines[i] })
}

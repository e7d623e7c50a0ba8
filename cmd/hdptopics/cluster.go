package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/dpmm/cluster"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, clusterCommand) }

type clusterJob struct {
	cluster.Options
	tableResults
	input tableInput
}

func clusterCommand() *cobra.Command {
	var j clusterJob
	cmd := &cobra.Command{
		Use:   "cluster TABLE",
		Short: "Find the groups among the rows of a table",
		Long: `Cluster finds the groups among the rows of a CSV, TSV or xlsx table, and how many
there are. It picks the numeric and categorical columns, scales them, and
chooses its priors from the data. It writes clusters.csv, clusters.json and
clusters.svg. TABLE is a file, or - for standard input.`,
		Example: `  hdptopics cluster flowers.csv -o out
  hdptopics cluster wine.csv --ignore Class -o out
  hdptopics cluster patients.csv --group-field hospital
  hdptopics cluster survey.xlsx --columns age,income,region --algorithm slice`,
		Args: needs("TABLE"),
		RunE: j.run,
	}
	f, algorithms := cmd.Flags(), cluster.Algorithms()
	f.SortFlags = false
	j.addFlag(cmd)
	j.input.addFlags(cmd)
	f.StringVar(&j.GroupField, "group-field", "", "find clusters that the groups in this `COLUMN` share")
	f.StringVar(&j.Algorithm, "algorithm", "", "fit by `NAME`: "+strings.Join(algorithms, ", ")+" (default: the first, or neal3 for groups)")
	choices(cmd, "algorithm", algorithms...)
	poolFlag(cmd, &j.Chains)
	chainFlags(cmd, "20 to 400", &j.Sweeps, &j.Alpha, &j.Seed)
	return cmd
}

func (j *clusterJob) run(cmd *cobra.Command, args []string) error {
	if err := j.Validate(); err != nil {
		return usageError{err}
	}
	cells, err := j.input.read(cmd, args[0])
	if err != nil {
		return err
	}
	j.Selection, j.Progress = j.input.columns, j.showSweep
	names := []string{"clusters.csv", "clusters.json", "clusters.svg"}
	if j.GroupField != "" {
		names = append(names, "groups.csv")
	}
	var r *cluster.Result
	err = j.write(cmd, "cluster", names, func() (_ []export.File, err error) {
		r, err = cluster.Fit(cmd.Context(), cells, j.Options)
		return filesOf(names, r.WriteCSV, r.WriteJSON, r.WriteSVG, r.WriteGroups), err
	})
	if err != nil {
		return err
	}
	printClusters(cmd, r)
	j.printWritten(cmd)
	return nil
}

// printGroups shows each group's largest clusters.
func printGroups(out io.Writer, groups []cluster.Group) {
	const mostGroups, mostClusters = 20, 5
	fmt.Fprintf(out, "\n%9s  group: clusters\n", "rows")
	for _, g := range groups[:min(len(groups), mostGroups)] {
		var parts []string
		for left := slices.Clone(g.Rows); len(parts) < mostClusters && slices.Max(left) > 0; {
			k := slices.Index(left, slices.Max(left))
			parts, left[k] = append(parts, fmt.Sprintf("%d (%s)", k+1, prose.Percent(float64(left[k])/float64(g.Size)))), 0
		}
		fmt.Fprintf(out, "%9s  %s: %s\n", prose.Number(g.Size), oneLine(g.Name), strings.Join(parts, ", "))
	}
	if rest := len(groups) - mostGroups; rest > 0 {
		fmt.Fprintf(out, "%9s  and %s\n", "...", prose.Count(rest, "more group"))
	}
}

func printClusters(cmd *cobra.Command, r *cluster.Result) {
	out := cmd.OutOrStdout()
	printNotes(out, r.Notes)
	fmt.Fprintf(out, "%s in %s, from %s.\n", prose.Count(len(r.Rows), "row"), prose.Count(len(r.Clusters), "cluster"), prose.Count(len(r.Columns), "column"))
	fmt.Fprintf(out, "\n%7s %6s %9s  marked by\n", "cluster", "share", "rows")
	printClusterLines(out, r.Clusters, func(c cluster.Cluster) {
		fmt.Fprintf(out, "%7d %6s %9s  %s\n", c.ID, prose.Percent(c.Share), prose.Number(c.Size), oneLine(c.Label))
	})
	if r.Groups != nil {
		printGroups(out, r.Groups)
	}
	doubts := doubts{sweeps: r.Fit.Sweeps, chains: r.Fit.Chains, leftOut: r.Fit.ChainsLeftOut, settled: r.Fit.Settled, agreement: r.Fit.Agreement}
	for _, c := range r.Clusters {
		doubts.add(c.ID, c.Holds)
	}
	doubts.print(cmd)
}

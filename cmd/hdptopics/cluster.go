package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/dpmm/cluster"
	"github.com/hdptopics/hdptopics/export"
)

func init() { commands = append(commands, clusterCommand) }

type clusterJob struct {
	cluster.Options
	input  tableInput
	output string
}

func clusterCommand() *cobra.Command {
	j := clusterJob{output: defaultOutput}
	cmd := &cobra.Command{
		Use:   "cluster TABLE",
		Short: "Find the groups among the rows of a table",
		Long: `Cluster finds the groups among the rows of a CSV, TSV or xlsx table, and how many
there are. It picks the numeric and categorical columns, scales them, and
chooses its priors from the data. It writes clusters.csv, clusters.json and
clusters.svg. TABLE is a file, or - for standard input.`,
		Example: `  hdptopics cluster flowers.csv -o out
  hdptopics cluster wine.csv --ignore Class -o out
  hdptopics cluster survey.xlsx --columns age,income,region --algorithm slice`,
		Args: needs("TABLE"),
		RunE: j.run,
	}
	f, algorithms := cmd.Flags(), cluster.Algorithms()
	f.SortFlags = false
	outputFlag(cmd, &j.output)
	j.input.addFlags(cmd)
	f.StringVar(&j.Algorithm, "algorithm", algorithms[0], "fit by `NAME`: "+strings.Join(algorithms, ", "))
	choices(cmd, "algorithm", algorithms...)
	f.Var(above0(&j.Sweeps), "sweeps", "make `N` sweeps (default: 20 to 1000, fewer for larger tables)")
	f.Var(above0(&j.Alpha), "alpha", "hold α, the readiness to open a cluster, at `X` (default: learned)")
	f.Uint64Var(&j.Seed, "seed", 1, "start the random numbers from `N`")
	return cmd
}

func (j *clusterJob) run(cmd *cobra.Command, args []string) error {
	const rows, summary, plot = "clusters.csv", "clusters.json", "clusters.svg"
	if j.output == "" {
		return usagef("missing -o DIR")
	}
	if err := j.Validate(); err != nil {
		return usageError{err}
	}
	cells, err := j.input.read(cmd, args[0])
	if err != nil {
		return err
	}
	folder, err := export.Open(j.output, "cluster")
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Check(rows, summary, plot); err != nil {
		return err
	}
	var bar progress
	j.Selection = j.input.columns
	j.Progress = func(done, total int) { bar.show(done, total, "sweep %d", done) }
	r, err := cluster.Fit(cmd.Context(), cells, j.Options)
	bar.clear()
	if err != nil {
		return err
	}
	files := []export.File{{Name: rows, Write: r.WriteCSV}, {Name: summary, Write: r.WriteJSON}, {Name: plot, Write: r.WriteSVG}}
	if err := folder.Replace(cmd.Context(), files); err != nil {
		return err
	}
	printClusters(cmd, r)
	fmt.Fprintf(cmd.OutOrStdout(), "\nWrote %s, %s and %s.\n", filepath.Join(j.output, rows), summary, plot)
	return nil
}

func printClusters(cmd *cobra.Command, r *cluster.Result) {
	out, shown := cmd.OutOrStdout(), min(len(r.Clusters), 20)
	printNotes(out, r.Notes)
	fmt.Fprintf(out, "%s in %s, from %s.\n", counted(len(r.Rows), "row"), counted(len(r.Clusters), "cluster"), counted(len(r.Columns), "column"))
	fmt.Fprintf(out, "\n%7s %6s %9s  marked by\n", "cluster", "share", "rows")
	for _, c := range r.Clusters[:shown] {
		fmt.Fprintf(out, "%7d %6s %9s  %s\n", c.ID, percent(c.Share), thousands(c.Size), oneLine(c.Label))
	}
	if rest := len(r.Clusters) - shown; rest > 0 {
		fmt.Fprintf(out, "%7s and %s\n", "...", counted(rest, "smaller cluster"))
	}
	if chain := r.Fit.Chain; chain != nil && !chain.Settled {
		warn(cmd, "the chain had not settled after %s; more --sweeps may change the clusters", counted(r.Fit.Sweeps, "sweep"))
	}
}

package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/profile"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, profileCommand) }

type profileJob struct {
	profile.Options
	tableResults
	input             tableInput
	response, predict string
}

func profileCommand() *cobra.Command {
	var j profileJob
	cmd := &cobra.Command{
		Use:   "profile TABLE --response COLUMN",
		Short: "Find the kinds of row in a table, and the risk of each",
		Long: `Profile clusters the rows of a CSV, TSV or xlsx table by their covariates and a
response together, and gives each cluster's profile and risk with 95% intervals.
The response has two values, or is a number. It writes profiles.csv,
profiles.json, clusters.csv and trace.csv. TABLE is a file, or - for standard input.`,
		Example: `  hdptopics profile patients.csv --response relapse -o out
  hdptopics profile patients.csv --response status --event case --fixed age,sex
  hdptopics profile houses.csv --response price --predict listings.csv`,
		Args: needs("TABLE"),
		RunE: j.run,
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVar(&j.response, "response", "", "explain this `COLUMN`")
	f.StringVar(&j.Event, "event", "", "give the risk of this `VALUE` of the response (default: the later of two)")
	f.StringSliceVar(&j.FixedEffects, "fixed", nil, "adjust for these `COLUMNS`, which act alike in all clusters")
	f.StringVar(&j.predict, "predict", "", "write the risk of each row of this `TABLE` to predictions.csv")
	j.addFlag(cmd)
	j.input.addFlags(cmd)
	f.Var(above0(&j.InitClusters), "init-clusters", "start from `N` random clusters (default: those of the covariates)")
	poolFlag(cmd, &j.Chains)
	chainFlags(cmd, "50 to 500", &j.Sweeps, &j.Alpha, &j.Seed)
	return cmd
}

func (j *profileJob) run(cmd *cobra.Command, args []string) error {
	switch {
	case j.response == "":
		return usagef("missing --response COLUMN")
	case args[0] == "-" && j.predict == "-":
		return usagef("only one table can come from standard input")
	}
	j.Selection, j.Progress = j.input.columns, j.showSweep
	names := []string{"profiles.csv", "profiles.json", "clusters.csv", "trace.csv"}
	cells, err := j.input.read(cmd, args[0])
	var unknown *source.Table
	if err == nil && j.predict != "" {
		names = append(names, predictionsName)
		unknown, err = j.input.read(cmd, j.predict)
	}
	if err != nil {
		return err
	}
	var r *profile.Result
	err = j.write(cmd, "profile", names, func() (_ []export.File, err error) {
		r, err = profile.Fit(cmd.Context(), cells, j.response, j.Options)
		return filesOf(names[:4], r.WriteProfiles, r.WriteJSON, r.WriteCSV, r.WriteTrace), err
	})
	if err != nil {
		return err
	}
	printProfiles(cmd, r)
	if unknown != nil {
		if err := j.apply(cmd, r, unknown); err != nil {
			return fmt.Errorf("%s; the other results are in %s", plain(err), j.output)
		}
	}
	j.printWritten(cmd)
	return nil
}

func (j *profileJob) apply(cmd *cobra.Command, r *profile.Result, cells *source.Table) error {
	return j.write(cmd, "profile/predictions", nil, func() ([]export.File, error) {
		p, err := r.Predict(cmd.Context(), cells, j.Selection)
		if err != nil {
			return nil, err
		}
		fmt.Fprintln(cmd.OutOrStdout())
		printNotes(cmd.OutOrStdout(), p.Notes)
		fmt.Fprintf(cmd.OutOrStdout(), "Predicted %s of %s.\n", prose.Count(len(p.Rows), "row"), oneLine(cells.Name))
		return []export.File{{Name: predictionsName, Write: p.WriteCSV}}, nil
	})
}

func printProfiles(cmd *cobra.Command, r *profile.Result) {
	out := cmd.OutOrStdout()
	risk, effect := "the mean of "+r.Response, "change"
	if r.Event != "" {
		risk, effect = fmt.Sprintf("the probability that %s is %s", r.Response, r.Event), "log odds"
	}
	printNotes(out, r.Notes)
	fmt.Fprintf(out, "%s in %s. The risk is %s.\n", prose.Count(len(r.Rows), "row"), prose.Count(len(r.Clusters), "cluster"), oneLine(risk))
	fmt.Fprintf(out, "\n%7s %9s %9s  %-20s  marked by\n", "cluster", "rows", "risk", "95% interval")
	printClusterLines(out, r.Clusters, func(c profile.Cluster) {
		fmt.Fprintf(out, "%7d %9s %s  %s\n", c.ID, prose.Number(c.Size), intervalText(c.Risk), oneLine(c.Label))
	})
	if len(r.FixedEffects) > 0 {
		fmt.Fprintf(out, "\n%27s  %-20s  fixed effect\n", effect, "95% interval")
	}
	for _, e := range r.FixedEffects {
		if e.Level != "" {
			e.Column += " = " + e.Level
		}
		fmt.Fprintf(out, "%17s %s  %s\n", "", intervalText(e.Interval), oneLine(e.Column))
	}
	doubts := doubts{sweeps: r.Fit.Sweeps, chains: r.Fit.Chains, leftOut: r.Fit.ChainsLeftOut, settled: r.Fit.Settled, agreement: r.Fit.Agreement}
	for _, c := range r.Clusters {
		doubts.add(c.ID, c.Holds)
	}
	doubts.print(cmd)
}

// intervalText shows two digits of the interval's width.
func intervalText(i summary.Interval) string {
	places := 3
	if width := i.High - i.Low; width > 0 {
		places = min(max(1-int(math.Floor(math.Log10(width))), 0), 12)
	}
	text := func(x float64) string { return strconv.FormatFloat(x, 'f', places, 64) }
	return fmt.Sprintf("%9s  %-20s", text(i.Mean), text(i.Low)+" to "+text(i.High))
}

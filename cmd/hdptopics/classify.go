package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/classify"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, classifyCommand) }

type classifyJob struct {
	classify.Options
	tableResults
	input                 tableInput
	label, predict, model string
	folds, threads        int
}

func classifyCommand() *cobra.Command {
	var j classifyJob
	cmd := &cobra.Command{
		Use:   "classify TRAIN --label COLUMN",
		Short: "Learn to predict a table's label from its other columns",
		Long: `Classify learns a label from the other columns of a CSV, TSV or xlsx table, whose
cells may be missing, and saves the model as classifier.json.gz. With --predict
it writes predictions.csv. With --folds it cross-validates, and writes
folds.csv and folds.json. TRAIN is a file, or - for standard input.`,
		Example: `  hdptopics classify train.csv --label Class --predict test.csv -o out
  hdptopics classify wine.csv --label Class --folds 10
  hdptopics classify --model out --predict new.csv -o new`,
		Args: needs("[TRAIN]"),
		RunE: j.run,
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVar(&j.label, "label", "", "learn the classes in this `COLUMN`")
	f.StringVar(&j.predict, "predict", "", "classify the rows of this `TABLE`")
	f.Var(above0(&j.folds), "folds", "cross-validate on TRAIN in `N` folds")
	f.StringVar(&j.model, "model", "", "use the classifier saved at `PATH`, in place of TRAIN")
	j.addFlag(cmd)
	j.input.addFlags(cmd)
	chainFlags(cmd, "100 to 500", &j.Sweeps, &j.Alpha, &j.Seed)
	threadsFlag(cmd, &j.threads)
	return cmd
}

func (j *classifyJob) check(cmd *cobra.Command, args []string) error {
	switch {
	case j.model != "" && len(args) > 0:
		return usagef("--model takes the place of TRAIN; to classify %s, give --predict %[1]s", args[0])
	case j.model != "" && j.predict == "":
		return usagef("missing --predict TABLE")
	case j.model != "":
		for _, name := range []string{"label", "folds", "columns", "ignore", "numeric", "categorical", "sweeps", "alpha", "seed"} {
			if cmd.Flags().Changed(name) {
				return usagef("--%s is for a fit, and --model is fitted already", name)
			}
		}
	case len(args) == 0:
		return usagef("missing TRAIN")
	case j.label == "":
		return usagef("missing --label COLUMN")
	case j.folds == 1:
		return usagef("--folds must be at least 2")
	case args[0] == "-" && j.predict == "-":
		return usagef("only one table can come from standard input")
	}
	return nil
}

const predictionsName = "predictions.csv"

func (j *classifyJob) run(cmd *cobra.Command, args []string) error {
	err := j.check(cmd, args)
	j.Selection, j.Progress = j.input.columns, j.showSweep
	var unknown *source.Table
	if err == nil && j.predict != "" {
		unknown, err = j.input.read(cmd, j.predict)
	}
	var m *classify.Model
	if err == nil && j.model != "" {
		m, err = classify.Load(j.model)
	} else if err == nil {
		m, err = j.learn(cmd, args[0])
	}
	if err != nil {
		return err
	}
	if unknown != nil {
		if err := j.apply(cmd, m, unknown); err != nil && j.model == "" {
			return fmt.Errorf("%s; the classifier is saved, for --model %s", plain(err), j.output)
		} else if err != nil {
			return err
		}
	}
	j.printWritten(cmd)
	return nil
}

// learn fits and saves a model, and cross-validates if asked.
func (j *classifyJob) learn(cmd *cobra.Command, path string) (m *classify.Model, err error) {
	const rows, scores = "folds.csv", "folds.json"
	cells, err := j.input.read(cmd, path)
	if err != nil {
		return nil, err
	}
	names := []string{classify.FileName}
	if j.folds > 0 {
		names = append(names, rows, scores)
	}
	if j.predict != "" {
		names = append(names, predictionsName)
	}
	var folded *classify.Predictions
	err = j.write(cmd, "classify", names, func() (files []export.File, err error) {
		if j.folds > 0 {
			if folded, err = classify.CrossValidate(cmd.Context(), cells, j.label, j.folds, j.Options); err != nil {
				return nil, err
			}
			files = []export.File{{Name: rows, Write: folded.WriteCSV}, {Name: scores, Write: folded.Scores().WriteJSON}}
		}
		m, err = classify.Fit(cmd.Context(), cells, j.label, j.Options)
		return append(files, export.File{Name: classify.FileName, Write: m.Encode}), err
	})
	if err != nil {
		return nil, err
	}
	out := cmd.OutOrStdout()
	printNotes(out, m.Notes())
	fmt.Fprintf(out, "Learned %d classes of %s from %s and %s.\n",
		len(m.Classes()), oneLine(m.Label()), prose.Count(len(cells.Rows), "row"), prose.Count(len(m.Columns()), "column"))
	if folded != nil {
		printScores(out, fmt.Sprintf("In %d folds", j.folds), folded.Scores())
	}
	return m, nil
}

// apply writes predictions. They are a set of their own, so that those of a
// saved model can go into its folder.
func (j *classifyJob) apply(cmd *cobra.Command, m *classify.Model, cells *source.Table) error {
	var p *classify.Predictions
	err := j.write(cmd, "classify/predictions", []string{predictionsName}, func() (files []export.File, err error) {
		if p, err = m.Predict(cmd.Context(), cells, j.Selection); err != nil {
			return nil, err
		}
		files = []export.File{{Name: predictionsName, Write: p.WriteCSV}}
		if s := p.Scores(); s != nil {
			files = append(files, export.File{Name: "scores.json", Write: s.WriteJSON})
		}
		return files, nil
	})
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	printNotes(out, p.Notes)
	fmt.Fprintf(out, "Classified %s of %s.\n", prose.Count(len(p.Rows), "row"), oneLine(cells.Name))
	if s := p.Scores(); s != nil {
		printScores(out, "Against its own labels", s)
	}
	return nil
}

func printScores(out io.Writer, how string, s *classify.Scores) {
	fmt.Fprintf(out, "%s: accuracy %.4f, macro precision %.4f, macro recall %.4f.\n", how, s.Accuracy, s.MacroPrecision, s.MacroRecall)
	fmt.Fprintf(out, "\n%9s %9s %7s  class\n", "rows", "precision", "recall")
	for _, c := range s.Classes {
		fmt.Fprintf(out, "%9s %9.3f %7.3f  %s\n", prose.Number(c.Rows), c.Precision, c.Recall, oneLine(c.Class))
	}
}

package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, evaluateCommand) }

type evaluator struct {
	hdptopics.EvaluateOptions
	source     source.Options
	labelsFile string
	embed      embedding
}

func evaluateCommand() *cobra.Command {
	var o evaluator
	cmd := &cobra.Command{
		Use:   "evaluate MODEL [PATH...]",
		Short: "Score a model",
		Long: `Evaluate prints a model's scores as JSON: coherence (NPMI) and diversity; how well topics
and themes agree with the fitted documents' folders, groups or --labels; and, given
documents that it has not seen, their perplexity and their own agreement.`,
		Example: `  hdptopics evaluate out
  hdptopics evaluate out held-out/
  hdptopics evaluate out held-out.csv --label-field section
  hdptopics evaluate out --labels labels.txt`,
		Args: needs("MODEL", "[PATH...]"),
		RunE: o.run,
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringVar(&o.labelsFile, "labels", "", "take the fitted documents' labels from `FILE`, a line for each")
	f.StringVar(&o.source.GroupField, "label-field", "", "take the labels of PATH from `FIELD` (default: its folders)")
	threadsFlag(cmd, &o.Threads)
	o.embed.movedFlag(f)
	sourceFlags(cmd, &o.source)
	cmd.MarkFlagsMutuallyExclusive("label-field", "group-field")
	return cmd
}

func (o *evaluator) run(cmd *cobra.Command, args []string) (err error) {
	var in *input
	if len(args) > 1 {
		o.source.KeepWhole = true
		if in, err = openInput(cmd, args[1:], o.source, ""); err != nil {
			return err
		}
		defer in.bar.clear()
		o.HeldOut = in.documents(cmd.Context())
	} else if o.source.GroupField != "" {
		return usagef("a field needs a PATH to be read from")
	}
	if o.labelsFile != "" {
		if o.Labels, err = readLines(o.labelsFile); err != nil {
			return err
		} else if len(o.Labels) == 0 {
			return fmt.Errorf("%s holds no labels", o.labelsFile)
		}
	}
	m, err := hdptopics.Load(args[0])
	if err != nil {
		return err
	}
	if in != nil && !slices.Contains(args[1:], "-") {
		if err := in.recall(m.Reading()); err != nil {
			return err
		}
	}
	if in != nil {
		if m, err = o.embed.attach(cmd, m, o.Threads); err != nil {
			return err
		}
	}
	for n := len(o.Labels); n > m.Rows() && o.Labels[n-1] == ""; n-- {
		o.Labels = o.Labels[:n-1] // blank lines at the end
	}
	e, err := m.Evaluate(cmd.Context(), o.EvaluateOptions)
	if err != nil {
		return err
	}
	if in != nil {
		printNotes(os.Stderr, in.account())
		if held := e.HeldOut; held.Seen*10 > held.Documents {
			warn(cmd, "%s of the %s were fitted too, which flatters the perplexity", prose.Number(held.Seen), prose.Count(held.Documents, "document"))
		}
	}
	out := prose.JSON(cmd.OutOrStdout())
	out.SetIndent("", " ")
	return out.Encode(e)
}

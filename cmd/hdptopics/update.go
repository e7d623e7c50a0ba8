package main

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, updateCommand) }

func updateCommand() *cobra.Command {
	var j job
	cmd := &cobra.Command{
		Use:   "update MODEL PATH... -o DIR",
		Short: "Add documents to a model",
		Long: `Update adds documents and their words to a model, and writes all the results
again. Old topics keep their ids, and new stories become new topics. Documents
that the model has already are passed over. DIR may be the model's own folder.
The flags that said how to read the first documents hold for more of their kind.`,
		Example: `  hdptopics update out this-week/ -o out
  hdptopics update out/model.hdp tweets/ -o later`,
		Args: needs("MODEL", "PATH..."),
		RunE: func(cmd *cobra.Command, args []string) error {
			var old *hdptopics.Model
			// The model is loaded once the output is locked, since that may be its folder.
			m, err := j.run(cmd, args[1:], func(ctx context.Context, docs iter.Seq2[corpus.Document, error], o hdptopics.Options) (_ *hdptopics.Model, err error) {
				if old, err = hdptopics.Load(args[0]); err != nil {
					return nil, err
				}
				if err := j.input.recall(old.Reading(), "-"); err != nil {
					return nil, err
				}
				if err := j.input.recallRows(old); err != nil {
					return nil, err
				}
				if old.Embedded() || j.embed != "" {
					j.Embed = j.embed.fitting(&j.input.bar, o.Sampler.Threads)
					o.Embed = j.Embed
				}
				m, err := old.Update(ctx, docs, o)
				if m == old {
					return compared(cmd, m, j.By, j.Period)
				}
				return m, j.input.adviseOnRows(j.embed.advise(err))
			})
			if err != nil {
				return err
			}
			if m.Totals() == old.Totals() {
				fmt.Fprintln(cmd.OutOrStdout(), "Nothing to add: the model has all of these documents already.")
			} else {
				printUpdate(cmd, m, m.Notes()[len(old.Notes()):])
			}
			checkEffects(cmd, m, j.By)
			j.printNext(cmd, j.output)
			return nil
		},
	}
	j.flags(cmd, func() { j.embed.movedFlag(cmd.Flags()) })
	return cmd
}

func printUpdate(cmd *cobra.Command, m *hdptopics.Model, notes []string) {
	printSummary(cmd, m, notes)
	added := slices.DeleteFunc(m.TopicsBySize(), func(t hdptopics.Topic) bool { return !t.New })
	if len(added) == 0 {
		fmt.Fprintln(cmd.OutOrStdout(), "No new topic: the old ones explain the new documents.")
		return
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s:\n", prose.Count(len(added), "new topic"))
	printTopics(cmd, m, added, mainTopics)
	for _, t := range m.Themes() {
		if themed(m) && len(t.Topics) > 0 && !slices.ContainsFunc(t.Topics, func(id int) bool { return !m.Topics()[id-1].New }) {
			fmt.Fprintf(cmd.OutOrStdout(), "New theme %d: %s\n", t.ID, oneLine(t.Title()))
		}
	}
}

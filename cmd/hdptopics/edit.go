package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, editCommand) }

type editor struct {
	results
	source source.Options
	output string
}

func editCommand() *cobra.Command {
	var o editor
	cmd := &cobra.Command{
		Use:   "edit MODEL CODEBOOK -o DIR",
		Short: "Rename, move, merge or set aside topics, by a codebook",
		Long: `Edit applies a codebook, CSV or xlsx, and writes all the results again. Get one
from export --as codebook, or save one from the report. In its rows, change the
name to rename a topic, and give two topics one name to merge them. Change the
theme to move a topic or to rename a theme, or write "noise" there to set the
topic aside. A cell that you leave as it is changes nothing, but the untouched
codebook of the unedited model undoes all edits. Edit prints what it changed.
DIR may be the model's folder.`,
		Example: `  hdptopics export out --as codebook
  hdptopics edit out out/codebook.csv -o named`,
		Args: needs("MODEL", "CODEBOOK"),
		RunE: o.run,
	}
	cmd.Flags().SortFlags = false
	outputFlag(cmd, &o.output)
	cmd.Flags().StringVar(&o.source.Encoding, "encoding", "", "the codebook's encoding `NAME`, if it is guessed wrongly")
	o.flags(cmd)
	return cmd
}

func (o *editor) run(cmd *cobra.Command, args []string) error {
	if o.output == "" || o.output == "-" {
		return usagef("edit needs a folder for its results: -o DIR")
	}
	// The model is loaded once the output is locked, since that may be its folder.
	folder, err := openFolder(cmd, o.output, fitSet)
	if err != nil {
		return err
	}
	defer folder.Close()
	old, err := hdptopics.Load(args[0])
	if err != nil {
		return err
	}
	o.source.Stdin = cmd.InOrStdin()
	codes, err := export.ReadCodebook(cmd.Context(), old, args[1], o.source)
	if err != nil {
		return err
	}
	m, err := old.Edit(codes)
	if err != nil {
		return fmt.Errorf("%s: %w", args[1], err)
	}
	if err := o.write(cmd, folder, m, modelFile(m)); err != nil {
		return err
	}
	printNotes(cmd.OutOrStdout(), m.Changes())
	fmt.Fprintf(cmd.OutOrStdout(), "Applied %s: %s.\n", prose.Count(len(codes), "row"), prose.Count(len(m.Changes()), "change"))
	o.printNext(cmd, o.output)
	return nil
}

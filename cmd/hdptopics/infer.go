package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/score"
	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/internal/text/rowid"
)

func init() { commands = append(commands, inferCommand) }

type inference struct {
	source  source.Options
	output  string
	threads int
	embed   embedding
	join    joining

	documents, unfamiliar int
}

func inferCommand() *cobra.Command {
	var o inference
	cmd := &cobra.Command{
		Use:   "infer MODEL PATH... [-o DIR]",
		Short: "Find a model's topics in new documents",
		Long: `Infer gives each new document its topics, and leaves the model as it is. With
-o it writes documents.csv, doc_topics.csv and doc_themes.csv. Without, it prints
a line of JSON for each document as soon as it is read. A document whose
"familiar" is under 0.02 is about none of the model's themes.`,
		Example: `  hdptopics infer out new-tweets/ -o new
  echo "the ferry strike goes on" | hdptopics infer out -
  tail -f stream.jsonl | hdptopics infer out - | jq .label`,
		Args: needs("MODEL", "PATH..."),
		RunE: o.run,
	}
	cmd.Flags().SortFlags = false
	outputFlag(cmd, &o.output)
	o.join.flag(cmd)
	threadsFlag(cmd, &o.threads)
	o.embed.movedFlag(cmd.Flags())
	sourceFlags(cmd, &o.source)
	return cmd
}

func (o *inference) run(cmd *cobra.Command, args []string) error {
	if o.output == "-" {
		o.output = ""
	}
	if o.join.wanted && o.output == "" {
		return usagef("--join writes a file, so it needs -o DIR")
	}
	o.source.KeepWhole = true
	o.join.watch(&o.source)
	if err := o.embed.check(args[1:]); err != nil {
		return err
	}
	in, err := openInput(cmd, args[1:], o.source, o.output)
	if err != nil {
		return err
	}
	m, err := hdptopics.Load(args[0])
	if err != nil {
		return err
	}
	if !slices.Contains(args[1:], "-") { // which is often a line of text, whatever the model read
		if err := in.recall(m.Reading()); err != nil {
			return err
		}
	}
	if m, err = o.embed.attach(cmd, m, o.threads); err != nil {
		return err
	}
	if o.output != "" {
		return o.write(cmd, m, in)
	}
	ctx := cmd.Context()
	for d, err := range m.InferAll(ctx, in.records(ctx), o.threads) {
		if err == nil {
			o.count(d)
			err = export.JSONLine(cmd.OutOrStdout(), m, d)
		}
		if err != nil {
			return err
		}
	}
	printNotes(os.Stderr, append(in.account(), o.noneOfThese()...))
	return nil
}

func (o *inference) write(cmd *cobra.Command, m *hdptopics.Model, in *input) error {
	folder, err := openFolder(cmd, o.output, cmd.Name())
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Check("documents.csv", "doc_topics.csv", "doc_themes.csv"); err != nil {
		return err
	}
	if err := o.join.start(folder); err != nil {
		return err
	}
	defer o.join.close()
	var docs []hdptopics.Document
	ids, byStatus := rowid.Set{}, map[corpus.Status]int{}
	defer in.bar.clear()
	ctx := cmd.Context()
	records, fitted := in.records(ctx), fittedAnswers{m: m}
	if o.join.wanted {
		records = fitted.watch(records)
	}
	for d, err := range m.InferAll(ctx, records, o.threads) {
		if err != nil {
			return err
		}
		d.ID = ids.Claim(d.ID)
		docs = append(docs, d)
		byStatus[d.Status]++
		o.count(d)
		in.bar.show(0, 0, "documents: %d", len(docs))
	}
	notes := in.account()
	if len(docs) == 0 {
		return errors.New("the input holds no documents")
	}
	if err := folder.Replace(ctx, append(export.Inferred(m, slices.All(docs)), o.join.files(m, fitted.over(docs))...)); err != nil {
		return err
	}
	printNotes(cmd.OutOrStdout(), append(notes, o.noneOfThese()...))
	fmt.Fprintf(cmd.OutOrStdout(), "Found the topics of %s%s.\nThe results are in %s.\n", prose.Count(byStatus[corpus.OK], "document"),
		leftOut(hdptopics.Totals{Empty: byStatus[corpus.Empty], Unreadable: byStatus[corpus.Unreadable]}), o.output)
	return nil
}

func (o *inference) count(d hdptopics.Document) {
	if o.documents++; d.Unfamiliar() {
		o.unfamiliar++
	}
}

func (o *inference) noneOfThese() []string {
	if o.unfamiliar == 0 {
		return nil
	}
	return []string{fmt.Sprintf("none of these themes: %s of %s, whose familiar is under %v",
		prose.Number(o.unfamiliar), prose.Count(o.documents, "document"), score.Unfamiliar)}
}

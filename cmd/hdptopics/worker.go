package main

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/cmd/hdptopics/internal/worker"
)

func init() { commands = append(commands, workerCommand) }

func workerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:    "worker",
		Short:  "Answer one request from the Spark package",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return worker.Run(cmd.Context(), os.Stdin, cmd.OutOrStdout(), buildVersion())
		},
	}
	cmd.AddCommand(workerResultsCommand(), workerNamesCommand())
	return cmd
}

// sparkDocuments is the folder that Spark's executors write.
const sparkDocuments = "documents.parquet"

// workerResultsCommand holds Spark's output folder to the rules of a local fit.
func workerResultsCommand() *cobra.Command {
	var r results
	var dir, model, documents string
	cmd := &cobra.Command{
		Use:   "results",
		Short: "Write the results of a fit on Spark or, without a model, check that they could be written",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := r.clouds.Validate(); err != nil {
				return err
			}
			folder, err := openFolder(cmd, dir, fitSet)
			if err != nil {
				return err
			}
			defer folder.Close()
			if cmd.Flags().Changed("documents") {
				if err := folder.Attach(sparkDocuments, documents); err != nil {
					return err
				}
			}
			if model == "" {
				return folder.Check(slices.DeleteFunc(append(r.names(), r.possibleNames(dir)...), listsDocuments)...)
			}
			m, err := hdptopics.Load(model)
			if err != nil {
				return err
			}
			return r.write(cmd, folder, m, modelFile(m))
		},
	}
	r.flags(cmd)
	outputFlag(cmd, &dir)
	cmd.Flags().StringVar(&model, "model", "", "the model's `FILE`")
	cmd.Flags().StringVar(&documents, "documents", "", "the `DIR` that becomes "+sparkDocuments)
	return cmd
}

// workerNamesCommand comes before the documents are written, since they carry the names.
func workerNamesCommand() *cobra.Command {
	var namer nameSource
	var dir, model string
	cmd := &cobra.Command{
		Use:   "names",
		Short: "Put a namer's names into a model's file or, without a model, check the namer's settings",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if model != "" {
				cmd.SetErr(io.Discard) // the check has said what will be sent
			}
			if err := namer.open(cmd); err != nil || model == "" {
				return err
			}
			cmd.SetErr(nil)
			m, err := hdptopics.Load(model)
			if err != nil {
				return err
			}
			return namer.name(cmd, m, dir).Save(model)
		},
	}
	namer.flag(cmd)
	outputFlag(cmd, &dir)
	cmd.Flags().StringVar(&model, "model", "", "the model's `FILE`")
	return cmd
}

// listsDocuments reports whether a result has a row for each document, which no model from Spark gives.
func listsDocuments(name string) bool { return strings.HasPrefix(name, "doc") || name == "joined.csv" }

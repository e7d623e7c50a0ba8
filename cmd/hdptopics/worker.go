package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/cmd/hdptopics/internal/worker"
)

func init() { commands = append(commands, workerCommand) }

func workerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "worker",
		Short:  "Answer one request from the Spark package",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return worker.Run(cmd.Context(), os.Stdin, cmd.OutOrStdout(), buildVersion())
		},
	}
}

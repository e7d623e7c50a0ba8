package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// A usageError is a mistake on the command line. It gives exit status 2, and
// any other error gives 1.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// needs checks that each named argument is there. A last name that ends in
// "..." may be repeated, and one in brackets may be left out.
func needs(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < len(names) && names[len(args)][0] != '[' {
			return usagef("missing %s", names[len(args)])
		}
		if len(args) > len(names) && !repeated(names[len(names)-1]) {
			return usagef("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

func repeated(name string) bool { return strings.HasSuffix(strings.TrimSuffix(name, "]"), "...") }

// defaultOutput is where results go without -o.
const defaultOutput = "out"

// outputFlag adds -o DIR, with the default that dir holds.
func outputFlag(cmd *cobra.Command, dir *string) {
	cmd.Flags().StringVarP(dir, "output", "o", *dir, "write the results into the folder `DIR`")
	_ = cmd.MarkFlagDirname("output") // fails only for an unknown flag
}

// choices makes the shell complete a flag's value from a list.
func choices(cmd *cobra.Command, flag string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// Hdptopics finds the topics in a folder of posts or documents.
// Run "hdptopics --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/cmd/hdptopics/internal/memory"
)

// commands holds a constructor for each command. A command's file adds its own:
//
//	func init() { commands = append(commands, fitCommand) }
var commands []func() *cobra.Command

// version is set by the release build, with -ldflags "-X main.version=v1.0.0".
var version string

// Exit statuses.
const (
	exitDone = iota
	exitFailed
	exitUsage
)

func main() { os.Exit(run()) }

func run() int {
	// The first signal asks the command to stop in good order; a second ends it.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	// A closed pipe is then an error to handle, not the end of a long fit.
	signal.Ignore(syscall.SIGPIPE)
	memory.Pace()
	ctx = guardMemory(ctx)

	root, started := rootCommand()
	stdout := &stickyWriter{w: os.Stdout}
	root.SetOut(stdout)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		err = stdout.err
	}
	switch {
	case err == nil, closedPipe(err): // whoever read the output has seen enough
		return exitDone
	case !*started, errors.As(err, new(usageError)):
		fmt.Fprintf(os.Stderr, "hdptopics: %s (see '%s --help')\n", oneLine(err.Error()), cmd.CommandPath())
		return exitUsage
	}
	fmt.Fprintf(os.Stderr, "hdptopics: %s\n", oneLine(plain(err)))
	return exitFailed
}

// plain is an error's text, in a user's words.
func plain(err error) string {
	if errors.Is(err, context.Canceled) {
		return "interrupted"
	}
	return err.Error()
}

// rootCommand also returns whether a command has started. Any error before
// that comes from parsing the command line.
func rootCommand() (root *cobra.Command, started *bool) {
	root = &cobra.Command{
		Use:   "hdptopics",
		Short: "Find what a collection of texts is about",
		Long: `Hdptopics finds the topics in a folder of posts or documents. It needs no
cleaning script and no number of topics: the data decide.`,
		Example: `  hdptopics fit tweets/ -o out        find the topics, then open out/report.html
  hdptopics show out 3                print topic 3
  hdptopics infer out new.txt         find those topics in new text`,
		Version:       buildVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("hdptopics {{.Version}}\n")
	started = new(bool)
	for _, construct := range commands {
		cmd := construct()
		work := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			args, err := expandPatterns(args)
			if err != nil {
				return err
			} else if err := cmd.ValidateArgs(args); err != nil {
				return usageError{err}
			}
			return work(cmd, args)
		}
		root.AddCommand(cmd)
	}
	return root, started
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		return info.Main.Version
	}
	return version
}

package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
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

// A positive is a flag that takes a finite number above 0. It leaves the zero
// value, with which the library chooses, to mean that the flag was not given.
type positive[T int | float64] struct{ value *T }

func above0[T int | float64](value *T) positive[T] { return positive[T]{value} }

func (p positive[T]) Type() string   { return "number" }
func (p positive[T]) String() string { return fmt.Sprint(*p.value) }

func (p positive[T]) Set(s string) error {
	x, err := strconv.ParseFloat(s, 64)
	if _, whole := any(*p.value).(int); whole && (err != nil || x < 1 || x > math.MaxInt32 || x != math.Trunc(x)) {
		return fmt.Errorf("want a whole number from 1 to %d", math.MaxInt32)
	}
	if err != nil || !(x > 0) || math.IsInf(x, 0) {
		return errors.New("want a finite number above 0")
	}
	*p.value = T(x)
	return nil
}

// threadsFlag adds --threads, which also holds back the Go runtime.
func threadsFlag(cmd *cobra.Command, threads *int) {
	cmd.Flags().Var(above0(threads), "threads", "use at most `N` threads; never changes a result (default: all)")
	cmd.PreRun = func(*cobra.Command, []string) {
		if *threads > 0 && *threads < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(*threads)
		}
	}
}

// readLines reads a list, such as one of stop words or labels, in UTF-8 or,
// after a byte-order mark, UTF-16.
func readLines(path string) ([]string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil || !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return nil, fmt.Errorf("%s is not UTF-8 text; save it as that", path)
	}
	var lines []string
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines, nil
}

// An enum is a flag that takes the name of one of some values.
type enum[T fmt.Stringer] struct {
	value  *T
	values []T
	names  []string
}

func enumFlag[T fmt.Stringer](cmd *cobra.Command, value *T, flag, usage string, values ...T) {
	e := enum[T]{value: value, values: values}
	for _, v := range values {
		e.names = append(e.names, v.String())
	}
	cmd.Flags().Var(e, flag, usage+", of `KIND` "+strings.Join(e.names, " or "))
	choices(cmd, flag, e.names...)
}

func (e enum[T]) Type() string   { return "name" }
func (e enum[T]) String() string { return (*e.value).String() }

func (e enum[T]) Set(s string) error {
	i := slices.Index(e.names, strings.ToLower(s))
	if i < 0 {
		return fmt.Errorf("want %s", strings.Join(e.names, " or "))
	}
	*e.value = e.values[i]
	return nil
}

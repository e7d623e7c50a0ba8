package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/table"
)

// tableInput is the flags of every command that reads a table.
type tableInput struct {
	file    source.Options
	columns table.Options
}

func (in *tableInput) addFlags(cmd *cobra.Command) {
	f := cmd.Flags()
	f.StringSliceVar(&in.columns.Columns, "columns", nil, "use only these `COLUMNS`, by name or number, separated by commas")
	f.StringSliceVar(&in.columns.Ignore, "ignore", nil, "leave out these `COLUMNS`")
	f.StringSliceVar(&in.columns.Numeric, "numeric", nil, "read these `COLUMNS` as numbers")
	f.StringSliceVar(&in.columns.Categorical, "categorical", nil, "read these `COLUMNS` as categories")
	f.StringVar(&in.columns.IDField, "id-field", "", "take the rows' ids from this `COLUMN` (default: detected)")
	f.StringVar(&in.columns.Decimal, "decimal", "", "the decimal `MARK`: point or comma (default: detected)")
	f.StringVar(&in.file.Format, "format", "", "the table's `FORMAT`: csv, tsv or xlsx (default: detected)")
	f.StringVar(&in.file.Encoding, "encoding", "", "the table's character `ENCODING` (default: detected)")
	choices(cmd, "decimal", "point", "comma")
	choices(cmd, "format", "csv", "tsv", "xlsx")
}

// read returns the cells of the table at path, or of standard input for "-".
func (in *tableInput) read(cmd *cobra.Command, path string) (*source.Table, error) {
	if d := in.columns.Decimal; d != "" && d != "point" && d != "comma" {
		return nil, usagef("--decimal %q is neither point nor comma", d)
	}
	in.file.Stdin = cmd.InOrStdin()
	cells, err := source.ReadTable(cmd.Context(), path, in.file)
	if errors.Is(err, source.ErrOption) {
		err = usageError{err}
	}
	return cells, err
}

// chainFlags adds the flags of every chain on a table.
func chainFlags(cmd *cobra.Command, usual string, sweeps *int, alpha *float64, seed *uint64) {
	f := cmd.Flags()
	f.Var(above0(sweeps), "sweeps", "make `N` sweeps (default: "+usual+", fewer for larger tables)")
	f.Var(above0(alpha), "alpha", "hold α, the readiness to open a cluster, at `X` (default: learned)")
	f.Uint64Var(seed, "seed", 1, "start the random numbers from `N`")
}

func poolFlag(cmd *cobra.Command, chains *int) {
	cmd.Flags().Var(above0(chains), "chains", "pool `N` chains from different starts (default: 4 to 8, and more if they disagree)")
}

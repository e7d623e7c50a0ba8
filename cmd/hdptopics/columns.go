package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/findings"
	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
)

// comparisonFlags adds the flags that say what the themes are compared by.
func comparisonFlags(cmd *cobra.Command, by *[]string, period *string) {
	f := cmd.Flags()
	f.StringSliceVar(by, "by", nil, "compare the themes by these `COLUMNS`, and find each one's effect; or none (default: categories and ratings)")
	f.StringVar(period, "period", "", "count over time by the `UNIT`: "+strings.Join(findings.PeriodNames, ", ")+" (default: by the span)")
	choices(cmd, "period", findings.PeriodNames...)
}

// rowFlags adds the flags that say which rows are read, and which columns they have.
func rowFlags(cmd *cobra.Command, o *source.Options) {
	f := cmd.Flags()
	f.StringVar(&o.UnitField, "unit-field", "", "count documents that share `FIELD`, such as an author, as one sample")
	f.StringVar(&o.NameFields, "name-fields", "", "make `COLUMNS` of the parts of each file's name, cut at _")
	f.StringArrayVar(&o.Where, "where", nil, "read only the rows that meet a `CONDITION`, A=x or A!=x; may be repeated")
}

// compared applies the flags --by and --period, where they were given.
func compared(cmd *cobra.Command, m *hdptopics.Model, by []string, period string) (_ *hdptopics.Model, err error) {
	if cmd.Flags().Changed("by") {
		if m, err = m.WithColumns(by...); err != nil {
			return nil, err
		}
	}
	if cmd.Flags().Changed("period") {
		return m.WithPeriod(period)
	}
	return m, nil
}

// keptColumns are those that the reading flags name, and so are kept whatever they look like.
func keptColumns(o source.Options) []string {
	return append(strings.Split(o.NameFields+","+o.GroupField, ","), o.GroupField)
}

// checkEffects warns of each named column that has no effects, and says what the others' are.
func checkEffects(cmd *cobra.Command, m *hdptopics.Model, by []string) {
	if len(by) == 0 || columns.ChoosesNone(by) {
		return
	}
	var with, without []string
	for _, name := range by {
		i := slices.IndexFunc(m.Columns(), func(c hdptopics.Column) bool { return columns.Alike(c.Name, name) })
		if i < 0 {
			warn(cmd, "--by %q: that column has only one value, so there is nothing to compare", name)
		} else if c := m.Columns()[i]; c.Effects == nil {
			without = append(without, c.Name)
		} else {
			with = append(with, c.Name)
		}
	}
	if without != nil {
		warn(cmd, "no effects for %s: an effect needs %d independent documents on each side with a value in every named column, a column that time or the other named ones do not determine, and at most %d values in all",
			strings.Join(without, ", "), trend.LeastUnits, findings.MaxTerms)
	}
	if with != nil {
		fmt.Fprintf(cmd.OutOrStdout(), "\nThe effects of %s are in effects.csv. They are associations, and need not be causes.\n", strings.Join(with, ", "))
	}
}

// recallRows makes an update read the rows, units and columns that the model's own documents had.
func (in *input) recallRows(m *hdptopics.Model) (err error) {
	reading, flags := m.Reading(), in.cmd.Flags()
	if where := reading["where"]; where != "" && !flags.Changed("where") {
		in.options.Where = strings.Split(where, "\n")
		for _, condition := range in.options.Where {
			in.recalledRows = append(in.recalledRows, fmt.Sprintf("--where %q", condition))
		}
	}
	if unit := reading["unit-field"]; unit != "" && !flags.Changed("unit-field") {
		in.options.UnitField, in.recalledRows = unit, append(in.recalledRows, fmt.Sprintf("--unit-field %q", unit))
	}
	for _, c := range m.Columns() {
		in.options.Fields = append(in.options.Fields, c.Name)
	}
	in.reader, err = source.Open(in.paths, in.options)
	return err
}

// adviseOnRows explains an error about a flag that recallRows has set.
func (in *input) adviseOnRows(err error) error {
	for _, recalled := range in.recalledRows {
		flag, _, _ := strings.Cut(recalled, " ")
		if err != nil && strings.Contains(err.Error(), flag+" ") {
			return errors.New(err.Error() + "; the model was fitted with " + recalled + ": give another, or " + flag + "= for none")
		}
	}
	return err
}

// Package classify predicts a table's label from its other columns with the
// Dirichlet process multinomial logit (DPMNL) of Shahbaba and Neal (2009), as
// Thornton (2015, section 7) studies it. It is the library behind the classify
// command.
//
// The rows form clusters. Within a cluster the covariates are independent,
// normal or categorical, and the label follows a multinomial logit of its own.
// A new row is weighed among the clusters by its covariates, so the boundaries
// between classes bend where the data ask for it, and missing cells do no harm.
package classify

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Selection says which columns to use and how to read them. It is the same type as
// [github.com/hdptopics/hdptopics/dpmm/cluster.Selection], which lists the fields.
type Selection = table.Options

// Options are the settings of a fit. The zero value is the default.
type Options struct {
	Selection Selection
	// Sweeps is by default from 100 to 500, fewer for larger tables. They are
	// shared among up to 8 chains, and the first half of each is left out.
	Sweeps int
	// Alpha, if not 0, fixes the concentration.
	Alpha float64
	// Seed selects the random numbers; 0 means 1.
	Seed uint64
	// Progress, unless nil, is called after each sweep, by one goroutine at a time.
	Progress func(done, total int)
}

// Model is a fitted classifier. It is safe for concurrent use.
type Model struct{ file modelFile }

// Label returns the name of the column that the model predicts.
func (m *Model) Label() string { return m.file.Label }

// Classes returns the values of that column, sorted.
func (m *Model) Classes() []string { return slices.Clone(m.file.Classes) }

// Columns returns the names of the covariates.
func (m *Model) Columns() (names []string) {
	for _, c := range m.file.Columns {
		names = append(names, c.Name)
	}
	return names
}

// Notes says what was decided about the table that the model was fitted to.
func (m *Model) Notes() []string { return slices.Clone(m.file.Notes) }

// Fit learns to predict the column label, given by name or by number from 1.
// Rows without a label help to find the clusters. The same table and options
// give the same model.
func Fit(ctx context.Context, cells *source.Table, label string, o Options) (*Model, error) {
	t, err := newTraining(cells, label, o)
	if err != nil {
		return nil, err
	}
	return t.fit(ctx, 0, func(int) bool { return true }, o.Progress)
}

// training is a table that has been checked, and the settings to fit it with.
type training struct {
	*table.Table
	label table.Column
	o     Options
}

func newTraining(cells *source.Table, label string, o Options) (*training, error) {
	o.Seed = cmp.Or(o.Seed, 1)
	if err := schedule.Check(o.Sweeps, 0, o.Alpha); err != nil {
		return nil, err
	}
	typed, err := table.New(cells, o.Selection, label)
	if err != nil {
		return nil, err
	}
	t := &training{Table: typed, o: o}
	if t.label, err = t.Column(label, table.Categorical); err != nil {
		return nil, err
	}
	if err := cmp.Or(t.NeedColumns(), t.checkLabel()); err != nil {
		return nil, err
	}
	if rows := t.label.Absent(); len(rows) > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("rows without a label only shape the clusters: %d, such as %s", len(rows), t.Place(rows[0], t.label.Name)))
	}
	t.o.Sweeps = cmp.Or(o.Sweeps, t.affordableSweeps())
	return t, nil
}

func (t *training) checkLabel() error {
	const mostClasses, fewClasses = 100, 10
	classes, labelled := len(t.label.Levels), len(t.IDs)-len(t.label.Absent())
	switch {
	case classes == 0:
		return fmt.Errorf("%s: column %q is empty, so there is no label to learn", t.Name, t.label.Name)
	case classes == 1:
		return fmt.Errorf("%s: column %q has only one class, %q", t.Name, t.label.Name, t.label.Levels[0])
	case classes > min(mostClasses, max(fewClasses, labelled/3)):
		return fmt.Errorf("%s: column %q has %d different values in %d rows, too many for classes; to predict a number, use profile",
			t.Name, t.label.Name, classes, labelled)
	}
	return nil
}

// affordableSweeps goes by a count of multiplications and not by a time, so
// that results do not depend on the machine.
func (t *training) affordableSweeps() int {
	const budget, least, most = 3e8, 100, 500
	sweep := float64(len(t.IDs)) * float64(len(t.Columns)+10) * float64(len(t.label.Levels))
	return int(min(max(budget/sweep, least), most))
}

// mostDraws is the most states of the chain that a model keeps.
const mostDraws = 200

// The sweeps are shared among several chains. With many columns a chain keeps
// to one of many good partitions, and their average predicts better than any.
const mostChains, shortestChain = 8, 60

// fit learns from the rows that are used, and from nothing in the others.
func (t *training) fit(ctx context.Context, stream uint64, used func(row int) bool, progress func(done, total int)) (*Model, error) {
	file := modelFile{Format: format, Version: version, Label: t.label.Name, Classes: t.label.Levels, Notes: t.Notes}
	for _, c := range t.Columns {
		file.Columns = append(file.Columns, newColumn(c, used))
	}
	rng := rand.New(rand.NewPCG(t.o.Seed, stream))
	chains, done := min(max(t.o.Sweeps/shortestChain, 1), mostChains), 0
	for k := range chains {
		var items []*item
		for row, class := range t.label.Codes {
			if used(row) {
				items = append(items, newItem(file.Columns, t.Columns, row, class))
			}
		}
		c, err := newChain(rng, newLayout(file.Columns, len(file.Classes)), items, dpmm.Concentration{Value: t.o.Alpha})
		if err != nil {
			return nil, err
		}
		sweeps := (t.o.Sweeps + k) / chains
		plan := schedule.Plan{Sweeps: sweeps, BurnIn: sweeps / 2, Draws: mostDraws / chains, Progress: func(int, int) {
			if done++; progress != nil {
				progress(done, t.o.Sweeps)
			}
		}}
		if err := plan.Run(ctx, c.sweep, func(int) { file.Draws = append(file.Draws, c.freeze()) }); err != nil {
			return nil, err
		}
	}
	return &Model{file}, nil
}

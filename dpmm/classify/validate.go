package classify

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/internal/schedule"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// CrossValidate deals the rows into folds, each with its share of every class,
// and predicts each fold from a fit to the others. The fits run side by side,
// which never changes the result.
func CrossValidate(ctx context.Context, cells *source.Table, label string, folds int, o Options) (*Predictions, error) {
	t, err := newTraining(cells, label, o)
	if err != nil {
		return nil, err
	}
	if labelled := len(t.IDs) - len(t.label.Absent()); folds < 2 || folds > labelled {
		return nil, fmt.Errorf("%s has %d labelled rows, so the folds must number from 2 to %[2]d, not %d", t.Name, labelled, folds)
	}
	foldOf := t.deal(folds)
	p := &Predictions{Classes: t.label.Levels, Rows: make([]Prediction, len(t.IDs)), Notes: t.Notes}
	err = schedule.SideBySide(ctx, folds, o.Progress, func(ctx context.Context, fold int, progress func(done, total int)) error {
		m, err := t.fit(ctx, uint64(fold)+2, func(row int) bool { return foldOf[row] != fold }, progress)
		for row := 0; row < len(t.IDs) && err == nil; row++ {
			if foldOf[row] == fold {
				p.Rows[row], err = m.predict(t.Columns, row, t.IDs[row]), ctx.Err()
				p.Rows[row].Truth = levelAt(t.label, row)
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// deal returns each row's fold.
func (t *training) deal(folds int) []int {
	rows := rand.New(rand.NewPCG(t.o.Seed, 1)).Perm(len(t.IDs))
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(t.label.Codes[a], t.label.Codes[b]) })
	foldOf := make([]int, len(rows))
	for place, row := range rows {
		foldOf[row] = place % folds
	}
	return foldOf
}

// Scores say how well predictions match the table's own labels.
type Scores struct {
	Rows     int     `json:"rows"` // those that have a label
	Accuracy float64 `json:"accuracy"`
	// The macro scores are plain means over Classes.
	MacroPrecision float64 `json:"macro_precision"`
	MacroRecall    float64 `json:"macro_recall"`
	// Classes are those that some row has or was given, sorted by name.
	Classes []ClassScores `json:"classes"`
}

// ClassScores are the scores of one class. A share of no rows is 0.
type ClassScores struct {
	Class     string  `json:"class"`
	Rows      int     `json:"rows"`      // that have the class
	Precision float64 `json:"precision"` // of the rows that were given it, the share that have it
	Recall    float64 `json:"recall"`    // of the rows that have it, the share that were given it
}

// Scores returns nil if no row has a label. A row of a class that the model
// has never seen counts as wrong.
func (p *Predictions) Scores() *Scores {
	var s Scores
	have, given, right := map[string]int{}, map[string]int{}, map[string]int{}
	for _, row := range p.Rows {
		if row.Truth != "" {
			s.Rows++
			have[row.Truth]++
			given[row.Label]++
			have[row.Label] += 0 // lists a class that is only given
			if row.Label == row.Truth {
				right[row.Label]++
			}
		}
	}
	if s.Rows == 0 {
		return nil
	}
	share := func(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
	short := func(x float64) float64 { return round.Places(x, 6) }
	for _, class := range slices.Sorted(maps.Keys(have)) {
		precision, recall := share(right[class], given[class]), share(right[class], have[class])
		s.Classes = append(s.Classes, ClassScores{class, have[class], short(precision), short(recall)})
		s.Accuracy += share(right[class], s.Rows)
		s.MacroPrecision += precision / float64(len(have))
		s.MacroRecall += recall / float64(len(have))
	}
	s.Accuracy, s.MacroPrecision, s.MacroRecall = short(s.Accuracy), short(s.MacroPrecision), short(s.MacroRecall)
	return &s
}

package profile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/internal/tabular"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/table"
)

// Predictions are the answers for the rows of a table.
type Predictions struct {
	Rows  []Prediction // in the table's order
	Notes []string     // what was decided about the table
}

// Prediction is the answer for one row.
type Prediction struct {
	ID string
	// Risk is the probability of the event, or the mean of a normal response.
	// Its interval is that of the mean, and not of one more response.
	Risk summary.Interval
}

var errUnfitted = errors.New("the result did not come from Fit")

// Predict gives the risk of each row of a table that has the covariates and
// the fixed effects, in any order. Covariates may be missing. Of the selection
// it heeds IDField and Decimal.
//
// In each kept sweep a row is weighed among all the clusters, and not drawn into
// one, so the answer leans on no one partition (Hastie et al. 2014, section 5.1.2).
func (r *Result) Predict(ctx context.Context, cells *source.Table, s Selection) (*Predictions, error) {
	p := r.posterior
	if p == nil {
		return nil, errUnfitted
	}
	t, err := tabular.Like(cells, slices.Concat(p.covariates, p.fixed), p.response, s)
	if err != nil {
		return nil, err
	}
	covariates, fixed := t.Columns[:len(p.covariates)], t.Columns[len(p.covariates):]
	for _, c := range fixed {
		if absent := c.Absent(); len(absent) > 0 {
			return nil, fmt.Errorf("%s: the fixed effect is missing, or is a category that the fit has not seen", t.Place(absent[0], c.Name))
		}
	}
	predictions := &Predictions{Notes: t.Notes}
	for row, id := range t.IDs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		x, w := p.scaled(covariates, row), p.fixedEffects(fixed, row)
		predictions.Rows = append(predictions.Rows, Prediction{id, p.interval(func(s state) float64 { return p.risk(s, x, w) })})
	}
	return predictions, nil
}

// scaled returns a row's covariates as the chain had them, with NaN where a number is missing.
func (p *posterior) scaled(covariates []table.Column, row int) (x family.Row) {
	for _, c := range covariates {
		if c.Kind == table.Numeric {
			x.Numbers = append(x.Numbers, p.scalings[len(x.Numbers)].Scale(c.Numbers[row]))
		} else {
			x.Levels = append(x.Levels, c.Codes[row])
		}
	}
	return x
}

func (p *posterior) risk(s state, x family.Row, w []float64) (risk float64) {
	weights := make([]float64, len(s.weights))
	for k, profile := range s.profiles {
		weights[k] = math.Log(s.weights[k]) + tabular.LogLikely(x, p.scalings, profile)
	}
	draw.Normalise(weights)
	offset := dot(s.beta, w)
	for k, theta := range s.thetas {
		risk += weights[k] * p.expected(theta+offset)
	}
	return risk
}

package family

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// Missing is the level of a categorical cell whose value is unknown. Such a
// cell drops out of the likelihood, which is right if it is missing at random.
const Missing = -1

// Categorical is the family of categorical columns that are independent within
// a cluster: the latent class model. An item has a level, from 0, for each
// column. A parameter has the log probability of each level of each column,
// under a symmetric Dirichlet prior.
type Categorical struct {
	levels []int
	eta    float64
}

// NewCategorical returns the family of columns with the given numbers of
// levels. The prior is worth eta items at every level.
func NewCategorical(levels []int, eta float64) (*Categorical, error) {
	if len(levels) == 0 || slices.Min(levels) < 1 {
		return nil, errors.New("family: there must be a column, and every column must have a level")
	}
	if err := checkPositive("eta", eta); err != nil {
		return nil, err
	}
	return &Categorical{slices.Clone(levels), eta}, nil
}

// Check refuses an item of the wrong length, or one with an unknown level.
func (f *Categorical) Check(x []int) error {
	if len(x) != len(f.levels) {
		return fmt.Errorf("family: %d columns, not %d", len(x), len(f.levels))
	}
	for j, level := range x {
		if level < Missing || level >= f.levels[j] {
			return fmt.Errorf("family: column %d has levels 0 to %d, not %d", j, f.levels[j]-1, level)
		}
	}
	return nil
}

// Draw returns log probabilities from the base distribution.
func (f *Categorical) Draw(rng *rand.Rand) [][]float64 { return f.newPosterior().Draw(rng) }

// LogLikelihood returns the log probability of x.
func (f *Categorical) LogLikelihood(x []int, logs [][]float64) (sum float64) {
	for j, level := range x {
		if level != Missing {
			sum += logs[j][level]
		}
	}
	return sum
}

// Update returns log probabilities from the posterior given items.
func (f *Categorical) Update(rng *rand.Rand, _ [][]float64, items [][]int) [][]float64 {
	return drawGiven(rng, f.NewPosterior(), items)
}

// NewPosterior returns the posterior given no items.
func (f *Categorical) NewPosterior() dpmm.Posterior[[]int, [][]float64] { return f.newPosterior() }

func (f *Categorical) newPosterior() columnsPosterior {
	p := make(columnsPosterior, len(f.levels))
	for j, levels := range f.levels {
		p[j] = newDirichlet(levels, f.eta)
	}
	return p
}

type columnsPosterior []dirichlet

func (p columnsPosterior) Add(x []int)    { p.AddShare(x, 1) }
func (p columnsPosterior) Remove(x []int) { p.AddShare(x, -1) }

func (p columnsPosterior) AddShare(x []int, share float64) {
	for j, level := range x {
		if level != Missing {
			p[j].add(level, share)
		}
	}
}

func (p columnsPosterior) Reset() {
	for j := range p {
		p[j].reset()
	}
}

func (p columnsPosterior) LogPredictive(x []int) float64     { return p.logPredictive(x, 0) }
func (p columnsPosterior) LogPredictiveHeld(x []int) float64 { return p.logPredictive(x, 1) }

// logPredictive leaves out the given number of items like x.
func (p columnsPosterior) logPredictive(x []int, held float64) float64 {
	if len(x) == 0 {
		return 0
	}
	product := logmath.One()
	for j, level := range x {
		if level != Missing {
			product = product.Times(p[j].mean(level, held))
		}
	}
	return product.Log()
}

func (p columnsPosterior) ExpectedLogLikelihood(x []int) (sum float64) {
	for j, level := range x {
		if level != Missing {
			sum += p[j].meanLog(level)
		}
	}
	return sum
}

func (p columnsPosterior) LogMarginal() (sum float64) {
	for j := range p {
		sum += p[j].logMarginal()
	}
	return sum
}

func (p columnsPosterior) Draw(rng *rand.Rand) (logs [][]float64) {
	for j := range p {
		logs = append(logs, p[j].drawLogs(rng))
	}
	return logs
}

func (p columnsPosterior) Mean() (logs [][]float64) {
	for j := range p {
		logs = append(logs, p[j].logMeans())
	}
	return logs
}

package intercept

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Prior has the priors. Each that is left at zero is made weak on the scale of the data.
type Prior struct {
	// Intercept is the base distribution of the intercepts.
	Intercept Normal
	// Slopes has one for each covariate.
	Slopes []Normal
	// Variance is a guess at σ², and Weight the number of measurements that it
	// is worth: σ² ~ Inv-χ²(Weight, Variance). Weight is by default 1.
	Variance, Weight float64
}

// Normal is a normal distribution.
type Normal struct{ Mean, Deviation float64 }

func (n Normal) precision() float64 { return 1 / (n.Deviation * n.Deviation) }

// filled returns the prior with its defaults.
func (p Prior) filled(subjects []Subject) (Prior, error) {
	const wide = 10 // standard deviations of y, for one of x
	y := pooled(subjects, func(s Subject, j int) float64 { return s.Y[j] })
	covariates := len(subjects[0].row(0))
	if p.Slopes = slices.Clone(p.Slopes); len(p.Slopes) == 0 {
		p.Slopes = make([]Normal, covariates)
	} else if len(p.Slopes) != covariates {
		return p, fmt.Errorf("intercept: %d priors for %d slopes", len(p.Slopes), covariates)
	}
	reach := 1.0 // an intercept lies at x = 0, which may be far from the data
	for k, given := range p.Slopes {
		x := pooled(subjects, func(s Subject, j int) float64 { return s.X[j][k] })
		p.Slopes[k] = cmp.Or(given, Normal{0, wide * y.Deviation / x.Deviation})
		reach = math.Hypot(reach, x.Mean/x.Deviation)
	}
	p.Intercept = cmp.Or(p.Intercept, Normal{y.Mean, 2 * reach * y.Deviation})
	p.Variance, p.Weight = cmp.Or(p.Variance, 1e-6*y.Deviation*y.Deviation), cmp.Or(p.Weight, 1)

	positive := func(v float64) bool { return v > 1e-150 && v < 1e150 }
	for _, n := range append([]Normal{p.Intercept}, p.Slopes...) {
		if !positive(n.Deviation) || !(math.Abs(n.Mean) < 1e150) {
			return p, fmt.Errorf("intercept: the prior %v needs a finite mean and a positive, finite deviation", n)
		}
	}
	if !positive(p.Variance) || !positive(p.Weight) {
		return p, fmt.Errorf("intercept: the prior's Variance and Weight must be positive and finite, not %v and %v", p.Variance, p.Weight)
	}
	return p, nil
}

// pooled returns the moments of a value over all measurements. The deviation of
// a constant is 1.
func pooled(subjects []Subject, value func(s Subject, j int) float64) Normal {
	var values []float64
	for _, s := range subjects {
		for j := range s.Y {
			values = append(values, value(s, j))
		}
	}
	if slices.Min(values) == slices.Max(values) {
		return Normal{values[0], 1}
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	return Normal{mean, deviation}
}

package regime

import (
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// Mixture is a mixture of at least one normal, whose weights sum to 1.
type Mixture []Component

// Component is one normal of a [Mixture].
type Component struct {
	Weight float64
	Normal *family.Gaussian
}

// LogDensity returns the log density of x.
func (m Mixture) LogDensity(x []float64) float64 {
	var room [16]float64
	return draw.Normalise(m.appendLogJoints(room[:0], x))
}

// appendLogJoints appends log(weight × density) for each component.
func (m Mixture) appendLogJoints(logs, x []float64) []float64 {
	for _, c := range m {
		logs = append(logs, math.Log(c.Weight)+c.Normal.LogDensity(x))
	}
	return logs
}

// Draw returns a point from the mixture.
func (m Mixture) Draw(rng *rand.Rand) []float64 {
	k := 0
	for u := rng.Float64(); k < len(m)-1 && u >= m[k].Weight; k++ {
		u -= m[k].Weight
	}
	return m[k].Normal.Draw(rng)
}

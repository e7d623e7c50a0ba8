package dpmm

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// softStick is q(V) q(α), and their part of the bound.
type softStick struct {
	alpha                   Concentration // its Value is the mean of α
	weights, meanLogWeights []float64
	bound                   float64
}

// fitStick sets q(V_k) to Beta(1 + n_k, E α + n_{>k}) for all but the last k,
// whose V is 1, and then q(α) to Gamma(shape + T - 1, rate - Σ E log(1-V_k)).
func fitStick(sizes []float64, alpha Concentration) softStick {
	last := len(sizes) - 1
	later := make([]float64, len(sizes))
	for k := last; k > 0; k-- {
		later[k-1] = later[k] + sizes[k]
	}
	s := softStick{alpha: alpha}
	left, meanLogLeft := 1.0, 0.0
	for k, size := range sizes[:last] {
		a, b := 1+size, alpha.Value+later[k]
		both := mathext.Digamma(a + b)
		s.weights = append(s.weights, left*a/(a+b))
		s.meanLogWeights = append(s.meanLogWeights, meanLogLeft+mathext.Digamma(a)-both)
		left *= b / (a + b)
		meanLogLeft += mathext.Digamma(b) - both
		s.bound += logmath.Beta(a, b)
	}
	s.weights, s.meanLogWeights = append(s.weights, left), append(s.meanLogWeights, meanLogLeft)
	if !alpha.learned() {
		s.bound += float64(last) * math.Log(alpha.Value)
		return s
	}
	// At its optimum, the terms in α are the log of ∫ p(α) α^(T-1) exp(α Σ E log(1-V)) dα.
	prior := alpha.Prior
	shape, rate := prior.Shape+float64(last), prior.Rate-meanLogLeft
	s.bound += prior.Shape*math.Log(prior.Rate) - logmath.Gamma(prior.Shape) + logmath.Gamma(shape) - shape*math.Log(rate) - alpha.Value*meanLogLeft
	s.alpha.Value = shape / rate
	return s
}

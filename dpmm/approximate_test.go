package dpmm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

func checkBound[X, P any](t *testing.T, f dpmm.Conjugate[X, P], data []X, alpha dpmm.Concentration, logEvidence float64) {
	t.Helper()
	for seed := range uint64(12) {
		fit := must(dpmm.Variational(t.Context(), seeded(seed), f, data, dpmm.VariationalOptions{Alpha: alpha, Truncation: 1 + int(seed)}))
		for round, bound := range fit.Scores {
			if !(bound <= logEvidence) || round > 0 && bound < fit.Scores[round-1]-1e-9 {
				t.Fatalf("%T, seed %d: bounds %v, evidence %v", f, seed, fit.Scores[:round+1], logEvidence)
			}
		}
		checkWeights(t, fit)
	}
}

func checkWeights[X, P any](t *testing.T, fit *dpmm.Approximation[X, P]) {
	t.Helper()
	total := fit.Unseen.Weight
	for _, c := range fit.Components {
		total += c.Weight
	}
	if math.Abs(total-1) > 1e-12 || slices.Max(fit.Labels) >= len(fit.Components) {
		t.Errorf("weights sum to %v; labels %v", total, fit.Labels)
	}
}

func TestVariationalBoundNeverFalls(t *testing.T) {
	checkBound(t, nine, exact.NinePoints, fixed, exact.NineFixed.LogEvidence)
	checkBound(t, nine, exact.NinePoints, learned, exact.NineLearned.LogEvidence)
	checkBound(t, plane, exact.PlanePoints, fixed, exact.PlaneFixed.LogEvidence)
	checkBound(t, plane, exact.PlanePoints, learned, exact.PlaneLearned.LogEvidence)

	rng := seeded(1)
	var numbers []float64
	var rows []family.Row
	var documents [][]family.WordCount
	for i := range 90 { // overlapping groups, so that shares are soft
		k := i % 3
		numbers = append(numbers, 2*float64(k)+rng.NormFloat64())
		rows = append(rows, family.Row{Numbers: []float64{numbers[i], rng.NormFloat64()}, Levels: []int{k + rng.IntN(2), rng.IntN(3) - 1}})
		documents = append(documents, family.CountWords([]int32{int32(k), int32(k + rng.IntN(3)), rng.Int32N(5)}))
	}
	checkBound(t, must(family.NewNormalInvChiSq(0, 0.1, 3, 0.5)), numbers, learned, 0)
	checkBound(t, family.NewMixed(plane, must(family.NewCategorical([]int{4, 2}, 0.5))), rows, learned, 0)
	checkBound(t, must(family.NewWords(5, 0.3)), documents, learned, 0)
}

// When the labels are certain, q is exact but for the order of the clusters and,
// if α is learned, its dependence on V. So the bound is then known.
func TestVariationalBoundIsTightForCertainLabels(t *testing.T) {
	data, labels := []float64{-2, -2.1, -2.05, 2, 2.1}, []int{0, 0, 0, 1, 1}
	const alpha = 0.6
	order := 3 / (alpha + 5) * 2 / (alpha + 2) // of the clusters taking the first two places
	want := must(dpmm.LogPartitionPosterior(nine, data, labels, alpha)) + math.Log(order)
	for _, c := range []dpmm.Concentration{{Value: alpha}, {Prior: dpmm.GammaPrior{Shape: alpha * 1e6, Rate: 1e6}}} {
		fit := must(dpmm.Variational(t.Context(), seeded(1), nine, data, dpmm.VariationalOptions{Alpha: c, Start: labels}))
		if got := fit.Scores[len(fit.Scores)-1]; math.Abs(got-want) > 1e-4 {
			t.Errorf("%v: got %v, want %v", c, got, want)
		}
	}
}

func TestApproximationsFindSeparateGroups(t *testing.T) {
	rng := seeded(1)
	var data [][]float64
	var truth []int
	for i := range 600 {
		k := max(0, i%4-1)
		data, truth = append(data, []float64{12*float64(k) + rng.NormFloat64(), 9*float64(k%2) + rng.NormFloat64()}), append(truth, k)
	}
	f := must(family.NewNormalInvWishart([]float64{10, 5}, 0.01, 6, [][]float64{{4, 0}, {0, 4}}))
	for _, fit := range []*dpmm.Approximation[[]float64, *family.Gaussian]{
		must(dpmm.Variational(t.Context(), rng, f, data, dpmm.VariationalOptions{})),
		must(dpmm.SUGS(t.Context(), rng, f, data, dpmm.SUGSOptions{})),
	} {
		checkWeights(t, fit)
		first := fit.Components[0]
		if ari := summary.ARI(fit.Labels, truth); ari < 0.98 || math.Abs(first.Weight-0.5) > 0.02 || fit.Membership(data[0])[0] < 0.9 ||
			math.Abs(first.Posterior.Mean().Covariance()[0][0]-1) > 0.2 || fit.Alpha > 1 {
			t.Errorf("ARI %v, alpha %v, first weight %v", ari, fit.Alpha, first.Weight)
		}
	}
}

// Two items are together if 1/(α+1) × predictive beats α/(α+1) × prior
// predictive, both averaged over the grid.
func TestSUGSWeighsTheGridOfAlphas(t *testing.T) {
	data, given := []float64{-0.2, 0.2}, nine.NewPosterior()
	given.Add(data[0])
	odds := math.Exp(given.LogPredictive(data[1]) - nine.NewPosterior().LogPredictive(data[1]))
	open := 2*odds/(1+odds) - 0.01/1.01 // the α/(α+1) that, beside α = 0.01, makes a tie
	for clusters, factor := range []float64{0.99, 1.01} {
		fit := must(dpmm.SUGS(t.Context(), seeded(1), nine, data, dpmm.SUGSOptions{Alphas: []float64{0.01, factor * open / (1 - open)}}))
		if len(fit.Components) != clusters+1 {
			t.Errorf("at %v of the tie: %d clusters", factor, len(fit.Components))
		}
	}
}

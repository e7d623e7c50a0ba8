package empirical_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/empirical"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

// blobs returns 60 points from each of k round groups on a grid.
func blobs(rng *rand.Rand, k int) (points [][]float64, labels []int) {
	for i := range 60 * k {
		points = append(points, []float64{float64(i%k%3*15) + rng.NormFloat64(), float64(i%k/3*15) + rng.NormFloat64()})
		labels = append(labels, i%k)
	}
	return points, labels
}

// The gap statistic, then the prior, then a greedy search under it.
func Example() {
	ctx, rng := context.Background(), rand.New(rand.NewPCG(1, 1))
	points, _ := blobs(rng, 4)
	rough, err := empirical.Gap(ctx, rng, points, 10)
	if err != nil {
		log.Fatal(err)
	}
	prior, err := empirical.Estimate(points, rough)
	if err != nil {
		log.Fatal(err)
	}
	normal, err := prior.Family()
	if err != nil {
		log.Fatal(err)
	}
	fit, err := dpmm.SUGS(ctx, rng, normal, points, dpmm.SUGSOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(fit.Components), "clusters")
	// Output: 4 clusters
}

func TestGapCountsGroups(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, k := range []int{1, 2, 5, 9} {
		points, truth := blobs(rng, k)
		if labels, err := empirical.Gap(t.Context(), rng, points, 30); err != nil || summary.ARI(labels, truth) != 1 {
			t.Errorf("%d groups: ARI %v, error %v", k, summary.ARI(labels, truth), err)
		}
	}
}

func TestEstimateMaximisesTheMarginalLikelihood(t *testing.T) {
	truth, rng := empirical.Prior{Mean: []float64{5, -3, 0}, Kappa: 0.004, Nu: 9, Scale: []float64{2, 5e4, 1e-3}}, rand.New(rand.NewPCG(1, 1))
	f, _ := truth.Family()
	var points [][]float64
	var labels []int
	for k := range 80 {
		for g := f.Draw(rng); len(points) < 25*(k+1); {
			points, labels = append(points, g.Draw(rng)), append(labels, k)
		}
	}
	best, err := empirical.Estimate(points, labels)
	if err != nil || math.Abs(best.Nu/truth.Nu-1) > 0.2 || math.Abs(best.Kappa/truth.Kappa-1) > 0.3 {
		t.Fatalf("%+v, %v", best, err)
	}
	score := func(p empirical.Prior) float64 {
		f, _ := p.Family()
		s, _ := dpmm.LogPartitionPosterior(f, points, labels, 1)
		return s
	}
	for i := range 5 {
		for _, factor := range []float64{0.97, 1.03} {
			p := best
			p.Scale = slices.Clone(p.Scale)
			if *[]*float64{&p.Kappa, &p.Nu, &p.Scale[0], &p.Scale[1], &p.Scale[2]}[i] *= factor; score(p) >= score(best) {
				t.Errorf("%+v beats %+v", p, best)
			}
		}
	}
}

func TestDegeneratePointsGetAProperPrior(t *testing.T) {
	for _, points := range [][][]float64{{{1, 2}}, {{1, 1}, {1, 1}, {1, 1}, {1, 1}}, {{1, 2}, {2, 4}, {3, 6}, {4, 8}, {5, 10}}} {
		labels, err := empirical.Gap(t.Context(), rand.New(rand.NewPCG(1, 1)), points, 5)
		if err != nil {
			t.Fatal(err)
		}
		prior, _ := empirical.Estimate(points, labels)
		if _, err := prior.Family(); err != nil {
			t.Errorf("%v: %v", points, err)
		}
	}
	for _, points := range [][][]float64{nil, {{1}, {1, 2}}, {{1}, {math.NaN()}}, {{1}}} {
		if _, err := empirical.Estimate(points, []int{0, 0}); err == nil {
			t.Errorf("%v was accepted", points)
		}
	}
}

package dpmm_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

func TestBadArgumentsAreErrors(t *testing.T) {
	start := func(data []float64, o dpmm.Options) error { return second(dpmm.New(seeded(1), nine, data, o)) }
	ctx, rng, points := t.Context(), seeded(1), exact.NinePoints
	for _, c := range []struct {
		err  error
		want string
	}{
		{start(nil, dpmm.Options{}), "no items"},
		{start([]float64{1, math.NaN()}, dpmm.Options{}), "item 1"},
		{start(points, dpmm.Options{Algorithm: 99}), "unknown Algorithm(99)"},
		{start(points, dpmm.Options{InitClusters: -1}), "negative"},
		{start(points, dpmm.Options{Start: []int{1}}), "1 labels for 9 items"},
		{start(points, dpmm.Options{Alpha: dpmm.Concentration{Value: -1}}), "positive"},
		{start(points, dpmm.Options{Alpha: dpmm.Concentration{Prior: dpmm.GammaPrior{Shape: 1}}}), "shape and rate"},
		{start(points, dpmm.Options{Algorithm: dpmm.Slice, Alpha: dpmm.Concentration{Value: 1e9}}), "at most"},
		{start(points[:2], dpmm.Options{Algorithm: dpmm.Blocked, Truncation: 1, Start: []int{4, 5}}), "Truncation is 1"},
		{second(dpmm.New(rng, flat{}, []int{1}, dpmm.Options{Algorithm: dpmm.Neal3})), "needs a conjugate family"},
		{second(dpmm.New(rng, plane, [][]float64{{1, 2}, {3}}, dpmm.Options{})), "item 1: family: 1 coordinates, not 2"},
		{second(dpmm.Variational(ctx, rng, nine, points, dpmm.VariationalOptions{Start: []int{}})), "0 labels"},
		{second(dpmm.Variational(ctx, rng, nine, points, dpmm.VariationalOptions{Truncation: -1})), "negative"},
		{second(dpmm.SUGS(ctx, rng, nine, points, dpmm.SUGSOptions{Alphas: []float64{0}})), "positive"},
		{second(dpmm.LogPartitionPosterior(nine, points, nil, 1)), "0 labels"},
		{second(dpmm.BreakSticks(rng, 1e12, 0.1)), "more than"},
		{second(dpmm.Restaurant(rng, 1, -1)), "-1 draws"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", c.err, c.want)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestReadingDoesNotChangeTheChain(t *testing.T) {
	for _, sampler := range samplers {
		a, b := must(dpmm.New(seeded(1), nine, exact.NinePoints, sampler.options)), must(dpmm.New(seeded(1), nine, exact.NinePoints, sampler.options))
		for range 50 {
			a.Sweep()
			b.Sweep()
			sizes := make([]int, len(b.Clusters()))
			for _, k := range b.Labels() {
				sizes[k]++
			}
			if must(b.Density([]float64{0}))[0] <= 0 || !slices.Equal(sizes, b.Sizes()) {
				t.Fatalf("%v: sizes %v for labels %v", sampler.options.Algorithm, b.Sizes(), b.Labels())
			}
		}
		if !slices.Equal(a.Labels(), b.Labels()) || !slices.Equal(a.Clusters(), b.Clusters()) || a.Alpha() != b.Alpha() {
			t.Errorf("%v: the chains parted", sampler.options.Algorithm)
		}
	}
}

// Redrawing the items from their clusters between sweeps makes the chain's law
// the prior (Geweke 2004), unless a sampler remembers the old items.
func TestItemsMayChangeBetweenSweeps(t *testing.T) {
	f := must(family.NewKnownVariance(1, 0, 1))
	want := exact.Enumerate(4, 1, func([]int) float64 { return 0 })
	for _, sampler := range samplers {
		o, rng, data := sampler.options, seeded(4), make([]float64, 4)
		o.Alpha = fixed
		s := must(dpmm.New(rng, f, data, o))
		if err := compare(want, s, func() {
			clusters := s.Clusters()
			for i, k := range s.Labels() {
				data[i] = clusters[k].Parameter + rng.NormFloat64()
			}
			s.Sweep()
		}, 8000); err != nil {
			t.Errorf("%v:\n%v", o.Algorithm, err)
		}
	}
}

func TestExtremesStayFinite(t *testing.T) {
	vague := must(family.NewNormalInvWishart([]float64{0, 0}, 1e-6, 1.001, [][]float64{{1e-6, 0}, {0, 1e-6}}))
	for _, data := range [][][]float64{{{1, 2}}, {{1, 1}, {1, 1}, {1, 1}, {2, 2}, {1e9, -1e9}}} {
		for _, alpha := range []dpmm.Concentration{{Prior: dpmm.GammaPrior{Shape: 1e-3, Rate: 1e-3}}, {Value: 1e-300}, {Value: 50}} {
			for _, sampler := range samplers {
				o := sampler.options
				o.Alpha = alpha
				s := must(dpmm.New(seeded(1), vague, data, o))
				if err := s.Run(t.Context(), 100, nil); err != nil {
					t.Fatal(err)
				}
				sum := must(dpmm.LogPartitionPosterior(vague, data, s.Labels(), s.Alpha())) + s.Clusters()[0].Parameter.LogDensity(data[0])
				if math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Errorf("%v with %v on %v: %v", o.Algorithm, alpha, data, sum)
				}
			}
		}
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0
	err := must(dpmm.New(seeded(1), nine, exact.NinePoints, dpmm.Options{})).Run(ctx, 100, func(sweep int) {
		if last = sweep; sweep == 3 {
			cancel()
		}
	})
	for _, err := range []error{
		err, second(dpmm.SUGS(ctx, seeded(1), nine, exact.NinePoints, dpmm.SUGSOptions{})),
		second(dpmm.Variational(ctx, seeded(1), nine, exact.NinePoints, dpmm.VariationalOptions{})),
	} {
		if !errors.Is(err, context.Canceled) || last != 3 {
			t.Errorf("got %v after sweep %d", err, last)
		}
	}
}

// The predictive density is the ratio of the evidence with and without the point.
func TestDensityAveragesToThePredictive(t *testing.T) {
	data, points := exact.NinePoints[3:], []float64{-1, -0.4, 0.6}
	hidden := struct{ dpmm.Family[float64, float64] }{nine}
	for _, f := range []dpmm.Family[float64, float64]{nine, hidden} {
		s, traces := must(dpmm.New(seeded(1), f, data, dpmm.Options{Alpha: fixed})), make([][]float64, len(points))
		for range 10_000 {
			s.Sweep()
			for i, density := range must(s.Density(points)) {
				traces[i] = append(traces[i], density)
			}
		}
		for i, x := range points {
			want := math.Exp(enumerate(nine, append([]float64{x}, data...), 1).LogEvidence - enumerate(nine, data, 1).LogEvidence)
			if got := stat.Mean(traces[i], nil); math.Abs(got/want-1) > 0.04 {
				t.Errorf("%T at %v: got %v, want %v", f, x, got, want)
			}
		}
	}
}

func TestPartitionPosteriorIsTheJointProbability(t *testing.T) {
	data, total := exact.PlanePoints[:3], 0.0
	for _, labels := range [][]int{{5, 5, 5}, {0, 0, 1}, {0, 1, 0}, {-1, 1, 1}, {2, 1, 0}} {
		total += math.Exp(must(dpmm.LogPartitionPosterior(plane, data, labels, 0.6)))
	}
	if want := enumerate(plane, data, 0.6).LogEvidence; math.Abs(math.Log(total)-want) > 1e-10 {
		t.Errorf("the partitions sum to %v, want %v", math.Log(total), want)
	}
}

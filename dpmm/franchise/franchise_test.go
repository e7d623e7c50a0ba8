package franchise_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/franchise"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 5)) }

var algorithms = []string{franchise.Marginal: "marginal", franchise.Full: "full", franchise.Auxiliary: "auxiliary"}

func concentration(value float64) dpmm.Concentration {
	if value == 0 {
		return dpmm.Concentration{Prior: dpmm.GammaPrior{Shape: exact.PriorShape, Rate: exact.PriorRate}}
	}
	return dpmm.Concentration{Value: value}
}

// compare holds a chain with the given options to a problem's posterior.
func compare(problem exact.Franchise, o franchise.Options) error {
	var words [][]int
	var groups []int
	for j, doc := range problem.Docs {
		for _, word := range doc {
			words, groups = append(words, []int{int(word)}), append(groups, j)
		}
	}
	topics := must(family.NewCategorical([]int{problem.Vocabulary}, problem.Eta))
	s := must(franchise.New(seeded(1), topics, words, groups, o))
	return problem.Posterior.Compare(16_000, func() ([]int, exact.Values) {
		s.Sweep()
		return s.Labels(), exact.Values{Alpha: s.Alpha(), Gamma: s.Gamma(), Tables: float64(s.Tables())}
	})
}

func TestExact(t *testing.T) {
	problems := exact.Franchises
	if testing.Short() {
		problems = problems[:1]
	}
	for _, problem := range problems {
		for algorithm := franchise.Marginal; algorithm <= franchise.Auxiliary; algorithm++ {
			t.Run(problem.Name+"/"+algorithms[algorithm], func(t *testing.T) {
				o := franchise.Options{Algorithm: algorithm, Alpha: concentration(problem.Alpha), Gamma: concentration(problem.Gamma), Auxiliary: 2}
				if err := compare(problem, o); err != nil {
					t.Error(err)
				}
			})
		}
	}
}

// With α this large every item has its own table, which leaves a plain mixture
// of concentration γ. The family hides its conjugacy, so Auto must pick Auxiliary.
func TestLimitIsPlainMixture(t *testing.T) {
	type opaque struct{ dpmm.Family[float64, float64] }
	o := franchise.Options{Alpha: concentration(1e9), Gamma: concentration(1)}
	s := must(franchise.New(seeded(2), opaque{must(family.NewKnownVariance(0.01, 0, 1))}, exact.NinePoints, []int{7, 3, 7, 3, 7, 3, -1, 7, 3}, o))
	err := exact.NineFixed.Compare(16_000, func() ([]int, exact.Values) {
		s.Sweep()
		return s.Labels(), exact.Values{Alpha: s.Gamma(), Theta1: s.Clusters()[0].Parameter}
	})
	if err != nil {
		t.Error(err)
	}
}

// sites has three groups, each with two of three clusters.
func sites(rng *rand.Rand) (items []float64, groups, truth []int) {
	for i := range 240 {
		k := (i%3 + i/3%2) % 3
		items, groups, truth = append(items, 8*float64(k-1)+rng.NormFloat64()), append(groups, i%3), append(truth, k)
	}
	return items, groups, truth
}

func TestSharedClustersWithoutConjugacy(t *testing.T) {
	rng := seeded(3)
	items, groups, truth := sites(rng)
	heavy := must(family.NewStudentT(8, family.LocationScale{Scale: 8}, family.LocationScale{Scale: 0.3}))
	s := must(franchise.New(rng, heavy, items, groups, franchise.Options{}))
	var scores []float64
	if err := s.Run(context.Background(), 400, func(int) { scores = append(scores, summary.ARI(s.Labels(), truth)) }); err != nil {
		t.Fatal(err)
	}
	if median := slices.Sorted(slices.Values(scores[200:]))[100]; median < 0.9 {
		t.Errorf("the median ARI is %.3f", median)
	}
}

func TestReadingLeavesTheChainAlone(t *testing.T) {
	items, groups, _ := sites(seeded(4))
	var ends [2][]int
	for reads := range ends {
		s := must(franchise.New(seeded(5), must(family.NewKnownVariance(1, 0, 50)), items, groups, franchise.Options{}))
		for range 5 {
			if reads > 0 && !reflect.DeepEqual(s.Clusters(), s.Clusters()) {
				t.Error("two readings differ")
			}
			s.Sweep()
		}
		ends[reads] = s.Labels()
	}
	if !slices.Equal(ends[0], ends[1]) {
		t.Error("reading changed the chain")
	}
}

func TestErrors(t *testing.T) {
	heavy := must(family.NewStudentT(4, family.LocationScale{Scale: 1}, family.LocationScale{Scale: 1}))
	for _, c := range []struct {
		items  []float64
		groups []int
		o      franchise.Options
		want   string
	}{
		{nil, nil, franchise.Options{}, "no items"},
		{[]float64{1, 2}, []int{0}, franchise.Options{}, "1 groups are given for 2 items"},
		{[]float64{1, math.NaN()}, []int{0, 0}, franchise.Options{}, "item 1"},
		{[]float64{1}, []int{0}, franchise.Options{Algorithm: franchise.Full}, "need a conjugate family"},
		{[]float64{1}, []int{0}, franchise.Options{Algorithm: 9}, "unknown algorithm"},
		{[]float64{1}, []int{0}, franchise.Options{Gamma: concentration(-1)}, "Gamma"},
		{[]float64{1}, []int{0}, franchise.Options{Auxiliary: -1}, "Auxiliary"},
		{[]float64{1}, []int{0}, franchise.Options{Start: []int{0, 1}}, "2 labels for 1 items"},
	} {
		if _, err := franchise.New(seeded(1), heavy, c.items, c.groups, c.o); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if err := must(franchise.New(seeded(1), heavy, []float64{1}, []int{0}, franchise.Options{})).Run(ctx, 1, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

package dpmm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/internal/testkit/exact"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 6)) }

var (
	nine    = must(family.NewKnownVariance(0.01, 0, 1))
	plane   = must(family.NewNormalInvWishart([]float64{0, 0}, 0.2, 4, [][]float64{{1, 0.5}, {0.5, 1}}))
	fixed   = dpmm.Concentration{Value: 1}
	learned = dpmm.Concentration{Prior: dpmm.GammaPrior{Shape: exact.PriorShape, Rate: exact.PriorRate}}
)

// samplers are the algorithms, with enough draws for how slowly each mixes.
var samplers = []struct {
	options dpmm.Options
	draws   int
}{
	{dpmm.Options{Algorithm: dpmm.Neal1}, 30_000},
	{dpmm.Options{Algorithm: dpmm.Neal2}, 16_000},
	{dpmm.Options{Algorithm: dpmm.Neal3}, 16_000},
	{dpmm.Options{Algorithm: dpmm.Neal4}, 40_000},
	{dpmm.Options{Algorithm: dpmm.Neal5}, 24_000},
	{dpmm.Options{Algorithm: dpmm.Neal6}, 200_000},
	{dpmm.Options{Algorithm: dpmm.Neal7}, 24_000},
	{dpmm.Options{Algorithm: dpmm.Neal8}, 16_000},
	{dpmm.Options{Algorithm: dpmm.SplitMerge, Repeats: 2}, 16_000},
	{dpmm.Options{Algorithm: dpmm.Slice}, 40_000},
	{dpmm.Options{Algorithm: dpmm.Blocked, Truncation: 25}, 20_000},
}

// compare holds a chain that moves by sweep to the posterior want.
func compare[X, P any](want exact.Posterior, s *dpmm.Sampler[X, P], sweep func(), draws int) error {
	return want.Compare(draws, func() ([]int, exact.Values) {
		sweep()
		values := exact.Values{Alpha: s.Alpha()}
		if want.Means.Theta1 != 0 {
			values.Theta1 = any(s.Clusters()[0].Parameter).(float64)
		}
		return s.Labels(), values
	})
}

func check[X, P any](want exact.Posterior, f dpmm.Family[X, P], data []X, o dpmm.Options, draws int) error {
	s := must(dpmm.New(seeded(1), f, data, o))
	return compare(want, s, s.Sweep, draws)
}

func TestSamplersReproduceExactPosteriors(t *testing.T) {
	for _, sampler := range samplers {
		for _, c := range []struct {
			name        string
			alpha       dpmm.Concentration
			nine, plane exact.Posterior
		}{
			{"fixed", fixed, exact.NineFixed, exact.PlaneFixed},
			{"learned", learned, exact.NineLearned, exact.PlaneLearned},
		} {
			t.Run(fmt.Sprint(sampler.options.Algorithm, "/", c.name), func(t *testing.T) {
				o := sampler.options
				o.Alpha = c.alpha
				if testing.Short() && (c.name == "learned" || sampler.draws > 16_000) {
					t.Skip("long")
				}
				if err := check(c.nine, nine, exact.NinePoints, o, sampler.draws); err != nil {
					t.Errorf("nine points:\n%v", err)
				}
				if testing.Short() {
					return
				}
				if err := check(c.plane, plane, exact.PlanePoints, o, sampler.draws); err != nil {
					t.Errorf("plane points:\n%v", err)
				}
			})
		}
	}
}

func TestSplitMergeMovesAloneAreExact(t *testing.T) {
	s := must(dpmm.New(seeded(2), plane, exact.PlanePoints, dpmm.Options{Alpha: learned}))
	if err := compare(exact.PlaneLearned, s, s.SweepBySplitMergeAlone, 100_000); err != nil {
		t.Error(err)
	}
}

// A test that nothing can fail proves nothing: α off by a tenth must show.
func TestComparisonNoticesAPlantedError(t *testing.T) {
	o := dpmm.Options{Algorithm: dpmm.Neal3, Alpha: dpmm.Concentration{Value: 1.1}}
	want := exact.NineFixed
	want.Means.Alpha = 0
	if check(want, nine, exact.NinePoints, o, 16_000) == nil {
		t.Error("a chain with alpha 1.1 passed for one with alpha 1")
	}
}

func TestEnumerationAgreesWithTheStoredPosterior(t *testing.T) {
	got, want := enumerate(plane, exact.PlanePoints, 1), exact.PlaneFixed
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
	if !near(got.LogEvidence, want.LogEvidence) || !slices.EqualFunc(got.Clusters, want.Clusters, near) || !slices.EqualFunc(got.Together, want.Together, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func enumerate[X, P any](f dpmm.Conjugate[X, P], data []X, alpha float64) exact.Posterior {
	return exact.Enumerate(len(data), alpha, func(items []int) float64 {
		posterior := f.NewPosterior()
		for _, i := range items {
			posterior.Add(data[i])
		}
		return posterior.LogMarginal()
	})
}

// Neal8 uses only a family's draws and likelihood, and SplitMerge only its
// predictive and marginal, so together they tie all of its methods to each other.
func checkFamily[X, P any](t *testing.T, f dpmm.Conjugate[X, P], data []X) {
	t.Helper()
	want := enumerate(f, data, 0.7)
	for _, algorithm := range []dpmm.Algorithm{dpmm.Neal8, dpmm.SplitMerge} {
		if err := check(want, f, data, dpmm.Options{Algorithm: algorithm, Repeats: 1, Alpha: dpmm.Concentration{Value: 0.7}}, 8000); err != nil {
			t.Errorf("%T by %v:\n%v", f, algorithm, err)
		}
	}
}

func TestOtherConjugateFamiliesAreExact(t *testing.T) {
	columns := must(family.NewCategorical([]int{2, 3}, 0.4))
	levels := [][]int{{0, 0}, {0, 0}, {0, family.Missing}, {1, 2}, {1, 1}}
	var rows []family.Row
	var documents [][]family.WordCount
	for i, words := range [][]int32{{0, 0, 1}, {0, 1, 0, 0}, {2}, {2, 3, 3}, {}} {
		rows = append(rows, family.Row{Numbers: exact.PlanePoints[i], Levels: levels[i]})
		documents = append(documents, family.CountWords(words))
	}
	checkFamily(t, must(family.NewNormalInvChiSq(0.3, 0.5, 3, 0.2)), exact.NinePoints[2:8])
	checkFamily(t, columns, levels)
	checkFamily(t, family.NewMixed(plane, columns), rows)
	checkFamily(t, must(family.NewWords(4, 0.3)), documents)
}

// The marginal likelihoods of a family with no conjugacy come from quadrature.
func TestNonConjugateFamilyIsExact(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	data := []float64{-1.3, -1, 0.2, 0.5, 2}
	f := must(family.NewStudentT(4, family.LocationScale{Scale: 1}, family.LocationScale{Location: -1, Scale: 0.5}))
	want := exact.Enumerate(len(data), 1.5, func(items []int) float64 {
		const step = 0.05
		total := 0.0
		for a := -6.0; a < 6; a += step {
			for b := -5.0; b < 5; b += 4 * step {
				logDensity := -(a*a + b*b) / 2
				for _, i := range items {
					logDensity += f.LogLikelihood(data[i], family.LocationScale{Location: a, Scale: math.Exp(-1 + 0.5*b)})
				}
				total += math.Exp(logDensity) * 4 * step * step / (2 * math.Pi)
			}
		}
		return math.Log(total)
	})
	for _, sampler := range samplers {
		o := sampler.options
		o.Alpha.Value = 1.5
		if o.Algorithm <= dpmm.Neal3 || o.Algorithm == dpmm.SplitMerge {
			continue
		}
		if err := check(want, f, data, o, 8000); err != nil {
			t.Errorf("%v:\n%v", o.Algorithm, err)
		}
	}
}

// flat is a family whose items say nothing, so the posterior is the prior.
type flat struct{}

func (flat) Draw(*rand.Rand) int                     { return -1 }
func (flat) LogLikelihood(int, int) float64          { return 0 }
func (flat) Update(_ *rand.Rand, p int, _ []int) int { return p }

// From an exact draw, each move alone must leave the law of the slots and of
// the weights as it was. An item is in slot c with probability α^c/(1+α)^(c+1).
func TestEachLabelSwitchAloneKeepsThePosterior(t *testing.T) {
	const alpha, items = 1.5, 3
	trials := 60_000
	if testing.Short() {
		trials = 5000
	}
	for _, o := range []dpmm.Options{{Algorithm: dpmm.Slice}, {Algorithm: dpmm.Blocked, Truncation: 5}} {
		for move := range 3 {
			rng, slots := seeded(3), make([]int, items)
			var got [6]float64
			var total dpmm.Move
			for range trials {
				weights := must(dpmm.BreakSticks(rng, alpha, 1e-6))
				if o.Truncation > 0 {
					weights = weights[:min(len(weights), o.Truncation)]
				}
				for i := range slots {
					slots[i] = pick(rng, weights)
				}
				before := slices.Clone(slots)
				parameters, first, moved := dpmm.SwitchLabelsAlone(rng, flat{}, slots, alpha, o, move)
				if !slices.Equal(parameters, before) {
					t.Fatalf("%s parted items from their parameters", moved.Name)
				}
				if slots[0] < 4 {
					got[slots[0]]++
				}
				if got[4] += first; slots[0] == 0 {
					got[5] += first
				}
				total = dpmm.Move{Name: moved.Name, Proposed: total.Proposed + moved.Proposed, Accepted: total.Accepted + moved.Accepted}
			}
			const v, rest = 1 / (1 + alpha), alpha / (1 + alpha)
			for i, want := range []float64{v, v * rest, v * rest * rest, v * rest * rest * rest, v, 2 * v / (2 + alpha)} {
				if mean := got[i] / float64(trials); math.Abs(mean-want) > 4*math.Sqrt(want*(1-want)/float64(trials)) {
					t.Errorf("%v, %s: figure %d is %.4f, want %.4f", o.Algorithm, total.Name, i, mean, want)
				}
			}
			if total.Rate() < 0.2 || total.Rate() == 1 {
				t.Errorf("%v, %s: acceptance rate %.2f", o.Algorithm, total.Name, total.Rate())
			}
		}
	}
}

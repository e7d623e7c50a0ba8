package family_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/family"
)

func Example() {
	coin, err := family.NewCategorical([]int{2}, 1)
	if err != nil {
		log.Fatal(err)
	}
	posterior := coin.NewPosterior()
	for _, toss := range []int{1, 1, 0} {
		posterior.Add([]int{toss})
	}
	fmt.Printf("%.1f\n", math.Exp(posterior.LogPredictive([]int{1})))
	// Output: 0.6
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var (
	mean    = []float64{1, -2, 0.5, 3}
	matrix  = [][]float64{{2, 0.6, -0.4, 0.3}, {0.6, 1, 0.2, -0.1}, {-0.4, 0.2, 3, 0.9}, {0.3, -0.1, 0.9, 1.5}}
	wishart = must(family.NewNormalInvWishart(mean, 0.7, 7, matrix))
	points  = [][]float64{{0, -1, 2, 3}, {2, -3, 0, 2}, {1, -2, 1, 4}, {1.5, -1, -1, 2.5}}
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// checkIdentities ties each method of a posterior to the family's likelihood.
func checkIdentities[X, P any](t *testing.T, f dpmm.Conjugate[X, P], items []X) {
	t.Run(fmt.Sprintf("%T", f), func(t *testing.T) {
		x, rest := items[0], items[1:]
		p, chain := f.NewPosterior().(dpmm.SoftPosterior[X, P]), 0.0
		for _, item := range items {
			chain += p.LogPredictive(item)
			p.Add(item)
		}
		near(t, "marginal by the chain rule", p.LogMarginal(), chain, 1e-10)
		held, quick := p.(interface{ LogPredictiveHeld(X) float64 })
		if quick {
			logDensity := held.LogPredictiveHeld(x)
			p.Remove(x)
			near(t, "predictive of an item held", logDensity, p.LogPredictive(x), 1e-10)
		} else {
			p.Remove(x)
		}
		near(t, "marginal after removal", p.LogMarginal()+p.LogPredictive(x), chain, 1e-10)

		const draws = 20_000
		rng, logs, densities := rand.New(rand.NewPCG(1, 1)), make([]float64, draws), make([]float64, draws)
		for i := range logs {
			logs[i] = f.LogLikelihood(x, f.Update(rng, p.Mean(), rest))
			densities[i] = math.Exp(logs[i])
		}
		near(t, "predictive", stat.Mean(densities, nil), math.Exp(p.LogPredictive(x)), 5*stat.StdDev(densities, nil)/math.Sqrt(draws))
		near(t, "expected log likelihood", stat.Mean(logs, nil), p.ExpectedLogLikelihood(x), 5*stat.StdDev(logs, nil)/math.Sqrt(draws))

		p.AddShare(x, 0.3)
		before, slope := p.LogMarginal(), p.ExpectedLogLikelihood(x)
		p.AddShare(x, 1e-6)
		near(t, "slope of the marginal in a share", (p.LogMarginal()-before)/1e-6, slope, 1e-3)
		p.AddShare(x, 0.7-1e-6)
		near(t, "marginal from shares", p.LogMarginal(), chain, 1e-9)
		p.Reset()
		near(t, "marginal of nothing", p.LogMarginal(), 0, 1e-12)
	})
}

func TestConjugateIdentities(t *testing.T) {
	numbers, levels := []float64{0.4, 1.2, -0.3, 2}, [][]int{{0, 2}, {0, family.Missing}, {1, 2}, {0, 1}}
	columns := must(family.NewCategorical([]int{2, 3}, 0.4))
	var both, onlyLevels []family.Row
	var documents [][]family.WordCount
	for i, words := range [][]int32{{2, 0, 2}, {0, 1}, {2, 2, 2}, {}} {
		both, onlyLevels = append(both, family.Row{Numbers: points[i], Levels: levels[i]}), append(onlyLevels, family.Row{Levels: levels[i]})
		documents = append(documents, family.CountWords(words))
	}
	checkIdentities(t, must(family.NewKnownVariance(0.5, 1, 3)), numbers)
	checkIdentities(t, must(family.NewNormalInvChiSq(1, 0.3, 2.5, 0.6)), numbers)
	checkIdentities(t, wishart, points)
	checkIdentities(t, columns, levels)
	checkIdentities(t, must(family.NewWords(4, 0.3)), documents)
	checkIdentities(t, family.NewMixed(wishart, columns), both)
	checkIdentities(t, family.NewMixed(nil, columns), onlyLevels)
}

func TestWishartDrawsHaveThePriorsMoments(t *testing.T) {
	const draws = 40_000
	f, rng := must(family.NewNormalInvWishart(mean, 0.5, 10, matrix)), rand.New(rand.NewPCG(1, 1))
	var covariance, scatter [4][4]float64
	for range draws {
		g := f.Draw(rng)
		m := g.Mean()
		for i, row := range g.Covariance() {
			for j, v := range row {
				covariance[i][j] += v / draws
				scatter[i][j] += (m[i] - mean[i]) * (m[j] - mean[j]) / draws
			}
		}
	}
	for i, row := range f.NewPosterior().Mean().Covariance() {
		for j, want := range row {
			near(t, "Mean", want, matrix[i][j]/5, 1e-12)
			near(t, "mean covariance", covariance[i][j], want, 0.015)
			near(t, "covariance of the mean", scatter[i][j], want/0.5, 0.05)
		}
	}
}

func TestRankOneUpdatesNeitherDriftNorAllocate(t *testing.T) {
	p, fresh := wishart.NewPosterior(), wishart.NewPosterior()
	for _, x := range points {
		p.Add(x)
		fresh.Add(x)
	}
	i, outlier := 0, []float64{1e4, 0, -1e4, 0}
	if allocations := testing.AllocsPerRun(50_000, func() {
		x := points[i%len(points)]
		p.Remove(x)
		p.LogPredictive(x)
		p.Add(x)
		if i++; i%10_000 == 0 {
			p.Add(outlier)
			p.Remove(outlier)
		}
	}); allocations != 0 {
		t.Errorf("%v allocations a step", allocations)
	}
	near(t, "marginal", p.LogMarginal(), fresh.LogMarginal(), 1e-5)
}

func TestGaussianAgreesWithGonum(t *testing.T) {
	g, sigma := must(family.NewGaussian(mean, matrix)), mat.NewSymDense(4, nil)
	for i, row := range matrix {
		for j, v := range row {
			sigma.SetSym(i, j, v)
		}
	}
	reference, _ := distmv.NewNormal(mean, sigma, nil)
	near(t, "density", g.LogDensity(points[0]), reference.LogProb(points[0]), 1e-12)
	for pattern := 1; pattern < 15; pattern++ {
		var known []int
		var x, values []float64
		for j, v := range points[0] {
			if pattern>>j&1 == 1 {
				known, values = append(known, j), append(values, v)
			} else {
				v = math.NaN()
			}
			x = append(x, v)
		}
		missing, logDensity := g.Given(x)
		marginal, _ := reference.MarginalNormal(known, nil)
		conditional, _ := reference.ConditionNormal(known, values, nil)
		at := points[1][len(known):]
		near(t, "marginal density", logDensity, marginal.LogProb(values), 1e-10)
		near(t, "conditional density", missing.LogDensity(at), conditional.LogProb(at), 1e-10)
	}
	nan := math.NaN()
	_, logDensity := g.Given([]float64{nan, nan, nan, nan})
	near(t, "density of nothing", logDensity, 0, 1e-12)
}

func TestPrecisionInvertsTheCovariance(t *testing.T) {
	for i, row := range must(family.NewGaussian(mean, matrix)).Precision() {
		for j, column := range matrix {
			near(t, "product", floats.Dot(row, column), float64(1-min((i-j)*(i-j), 1)), 1e-12)
		}
	}
}

func TestBadConstantsAndItemsAreErrors(t *testing.T) {
	refused := func(_ any, err error) error { return err }
	words, columns := must(family.NewWords(3, 1)), must(family.NewCategorical([]int{2}, 1))
	for i, err := range []error{
		refused(family.NewKnownVariance(0, 0, 1)),
		refused(family.NewNormalInvChiSq(math.NaN(), 1, 1, 1)),
		refused(family.NewNormalInvWishart(mean, 1, 3, matrix)),
		refused(family.NewNormalInvWishart(nil, 1, 3, nil)),
		refused(family.NewNormalInvWishart(mean[:2], 1, 3, matrix[:2])),
		refused(family.NewGaussian(mean[:2], [][]float64{{1, 2}, {2, 1}})),
		refused(family.NewGaussian(mean[:2], [][]float64{{1, 0.5}, {0, 1}})),
		refused(family.NewGaussian(mean[:2], [][]float64{{-1, 0}, {0, -1}})),
		refused(family.NewCategorical([]int{2, 0}, 1)),
		refused(family.NewWords(3, math.Inf(1))),
		refused(family.NewStudentT(3, family.LocationScale{}, family.LocationScale{Scale: 1})),
		columns.Check([]int{2}),
		columns.Check(nil),
		words.Check([]family.WordCount{{Word: 3, Count: 1}}),
		words.Check([]family.WordCount{{Word: 1, Count: 1}, {Word: 1, Count: 1}}),
		family.NewMixed(nil, columns).Check(family.Row{Numbers: mean, Levels: []int{0}}),
	} {
		if err == nil {
			t.Errorf("case %d was accepted", i)
		}
	}
}

package regime_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hdptopics/hdptopics/dpmm/family"
	"github.com/hdptopics/hdptopics/dpmm/regime"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

// mode has the given variances, and covariance between its first two coordinates.
func mode(weight float64, mean, variances []float64, covariance float64) regime.Component {
	matrix := make([][]float64, len(mean))
	for j := range matrix {
		matrix[j] = make([]float64, len(mean))
		matrix[j][j] = variances[j]
	}
	if covariance != 0 {
		matrix[0][1], matrix[1][0] = covariance, covariance
	}
	normal, err := family.NewGaussian(mean, matrix)
	if err != nil {
		panic(err)
	}
	return regime.Component{Weight: weight, Normal: normal}
}

type v = []float64

// The targets of Yang (2011, section 2.3). His last mean has nine coordinates;
// its tenth is here 0.
var (
	line  = regime.Mixture{mode(0.25, v{-3.1}, v{1.5 * 1.5}, 0), mode(0.75, v{10.2}, v{1.7 * 1.7}, 0)}
	plane = regime.Mixture{
		mode(5./16, v{5, 7}, v{2, 1}, -1), mode(5./16, v{-5, -1}, v{3, 4}, 0), mode(1./8, v{-1, 9}, v{0.5, 4.5}, 1.2), mode(1./4, v{1, 2}, v{1, 1}, 0),
	}
	space = regime.Mixture{
		mode(0.21, v{4.39, -13.92, -5.52, 19.27, 16.45, -1.71, 8.85, -2.05, 10.51, -7.96}, v{3.09, 5.28, 7.75, 7.84, 4.34, 7.05, 6.69, 2.67, 8.48, 5.94}, 0),
		mode(0.20, v{-14.54, 15.54, 17.70, -17.00, 4.84, 16.03, -11.71, -16.07, 13.03, -15.27}, v{5.29, 7.17, 1.35, 3.26, 5.59, 1.25, 8.73, 5.13, 9.37, 3.53}, 0),
		mode(0.08, v{2.45, 17.01, 10.14, 14.57, 8.47, 6.12, 6.50, 2.47, -8.08, -8.28}, v{7.97, 1.34, 8.54, 4.10, 6.19, 9.82, 7.18, 6.82, 9.62, 2.75}, 0),
		mode(0.18, v{13.75, 14.73, -14.87, -12.54, -1.52, -5.16, 8.68, -4.70, 2.19, -0.52}, v{7.48, 9.08, 1.91, 5.95, 4.03, 2.14, 3.38, 6.64, 4.72, 1.87}, 0),
		mode(0.08, v{7.52, -8.98, 16.65, 11.32, 19.41, -7.43, 2.15, 10.52, -2.98, -5.46}, v{3.36, 6.70, 8.04, 3.04, 1.42, 7.98, 1.40, 7.96, 9.29, 6.58}, 0),
		mode(0.25, v{-11.30, -15.25, -14.66, 19.95, -17.58, -1.60, 17.78, 4.22, -14.18, 0}, v{3.48, 5.19, 2.62, 1.81, 1.40, 2.75, 7.82, 5.23, 1.50, 7.42}, 0),
	}
)

func sample(t *testing.T, logDensity func([]float64) float64, start []float64, o regime.Options) *regime.Result {
	t.Helper()
	r, err := regime.Sample(context.Background(), logDensity, start, 10_000, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// expect holds the mean of f over the draws to want, and returns the error, and
// the same in standard errors.
func expect(t *testing.T, r *regime.Result, name string, want float64, f func(x []float64) float64) (off, z float64) {
	t.Helper()
	var trace []float64
	for _, x := range r.Draws {
		trace = append(trace, f(x))
	}
	mean, deviation := stat.MeanStdDev(trace, nil)
	size := summary.EffectiveSize(trace)
	off = math.Abs(mean - want)
	if z = off / deviation * math.Sqrt(size); !(z < 4.5 && size > 300) {
		t.Errorf("%s is %.4g, want %.4g: %.1f standard errors of %.0f effective draws", name, mean, want, z, size)
	}
	return off, z
}

// checkMixture returns the largest error of a mode's weight, and the largest of
// a first or second moment in standard errors.
func checkMixture(t *testing.T, r *regime.Result, target regime.Mixture) (weight, moment float64) {
	t.Helper()
	for k, c := range target {
		off, _ := expect(t, r, fmt.Sprint("weight ", k), c.Weight, func(x []float64) float64 {
			return c.Weight * math.Exp(c.Normal.LogDensity(x)-target.LogDensity(x))
		})
		weight = max(weight, off)
	}
	for i := range r.Draws[0] {
		for j := -1; j <= i; j++ { // -1 for the mean
			want, f := 0.0, func(x []float64) float64 {
				if j < 0 {
					return x[i]
				}
				return x[i] * x[j]
			}
			for _, c := range target {
				if want += c.Weight * f(c.Normal.Mean()); j >= 0 {
					want += c.Weight * c.Normal.Covariance()[i][j]
				}
			}
			_, z := expect(t, r, fmt.Sprint("moment ", i, j), want, f)
			moment = max(moment, z)
		}
	}
	return weight, moment
}

func TestYang(t *testing.T) {
	for _, c := range []struct {
		name   string
		target regime.Mixture
		fitter regime.Fitter
		his    float64
	}{
		{"EM/1", line, regime.EM, 0.9414}, {"EM/2", plane, regime.EM, 0.913}, {"EM/10", space, regime.EM, 0.6507},
		{"SUGS/2", plane, regime.SUGS, 0.7782}, {"SUGS/10", space, regime.SUGS, 0.3151},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := len(c.target[0].Normal.Mean())
			if d > 2 && testing.Short() {
				t.Skip("a long chain")
			}
			r := sample(t, c.target.LogDensity, make([]float64, d), regime.Options{Fitter: c.fitter})
			weight, moment := checkMixture(t, r, c.target)
			t.Logf("acceptance %.3f, %d components, tempered %.3f; worst weight off by %.4f, worst moment by %.1f standard errors",
				r.Acceptance, len(r.Proposal), r.Tempered, weight, moment)
			if r.Acceptance[len(r.Acceptance)-1] < c.his {
				t.Errorf("the acceptance is below Yang's %v", c.his)
			}
		})
	}
}

// One normal cannot fit two modes, so tempering must keep much of the work, and
// the draws must be right all the same.
func TestPoorProposal(t *testing.T) {
	r := sample(t, line.LogDensity, v{0}, regime.Options{Components: 1})
	checkMixture(t, r, line)
	if len(r.Proposal) != 1 || math.Abs(r.Tempered+r.Acceptance[2]-1) > 0.05 || r.Tempered < 0.4 {
		t.Errorf("%d components, acceptance %v, tempered %v", len(r.Proposal), r.Acceptance, r.Tempered)
	}
}

// A Gamma(3) in millionths, whose log is NaN below 0, and a t₄ in thousands,
// which has no integral once tempered.
func TestAwkwardTarget(t *testing.T) {
	r := sample(t, func(x []float64) float64 {
		return 2*math.Log(x[0]) - x[0]*1e6 - 2.5*math.Log1p(x[1]*x[1]/4e6)
	}, v{1e-5, 0}, regime.Options{Stage: 2000})
	expect(t, r, "the gamma's mean", 3e-6, func(x []float64) float64 { return x[0] })
	expect(t, r, "the t's size", 1e3, func(x []float64) float64 { return math.Abs(x[1]) })
}

func TestDegenerateTarget(t *testing.T) {
	point := func(x []float64) float64 { return math.Log(1 - math.Ceil(min(1, math.Abs(x[0])))) }
	for _, fitter := range []regime.Fitter{regime.EM, regime.SUGS} {
		r, err := regime.Sample(context.Background(), point, v{0}, 10, regime.Options{Fitter: fitter, Stage: 100})
		if err != nil || slices.ContainsFunc(r.Draws, func(x []float64) bool { return x[0] != 0 }) {
			t.Errorf("got %v, %v", r, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		start []float64
		n     int
		o     regime.Options
		want  string
	}{
		{nil, 1, regime.Options{}, "a start"},
		{v{0}, 0, regime.Options{}, "must be positive"},
		{v{0}, 1, regime.Options{Stage: 5}, "Stage at least 100"},
		{v{0}, 1, regime.Options{Fitter: 7}, "unknown fitter"},
		{v{0}, 1, regime.Options{Hottest: 0.5}, "Hottest"},
		{v{math.NaN()}, 1, regime.Options{}, "finite at the start"},
	} {
		if _, err := regime.Sample(context.Background(), line.LogDensity, c.start, c.n, c.o); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	_, err := regime.Sample(ctx, line.LogDensity, v{0}, 1, regime.Options{Progress: func(int, int) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancel", err)
	}
}

package family

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
)

// dirichlet is the posterior of the probabilities of some outcomes, from a
// symmetric prior worth eta counts of each.
type dirichlet struct {
	eta, total float64
	counts     []float64
}

func newDirichlet(outcomes int, eta float64) dirichlet {
	return dirichlet{eta: eta, counts: make([]float64, outcomes)}
}

func (d *dirichlet) mass() float64 { return d.total + d.eta*float64(len(d.counts)) }

func (d *dirichlet) add(outcome int, count float64) {
	d.counts[outcome] += count
	d.total += count
}

func (d *dirichlet) reset() {
	clear(d.counts)
	d.total = 0
}

// mean leaves out some counts of the outcome.
func (d *dirichlet) mean(outcome int, without float64) float64 {
	return (d.counts[outcome] - without + d.eta) / (d.total - without + d.eta*float64(len(d.counts)))
}

func (d *dirichlet) logMean(outcome int) float64 { return math.Log(d.mean(outcome, 0)) }

func (d *dirichlet) meanLog(outcome int) float64 {
	return mathext.Digamma(d.counts[outcome]+d.eta) - mathext.Digamma(d.mass())
}

// logMarginal returns the log probability of the outcomes in one given order.
func (d *dirichlet) logMarginal() float64 {
	sum := logmath.Gamma(d.eta*float64(len(d.counts))) - logmath.Gamma(d.mass())
	for _, count := range d.counts {
		if count > 0 {
			sum += logmath.Gamma(d.eta+count) - logmath.Gamma(d.eta)
		}
	}
	return sum
}

func (d *dirichlet) logMeans() []float64 {
	logs := make([]float64, len(d.counts))
	for outcome := range logs {
		logs[outcome] = d.logMean(outcome)
	}
	return logs
}

// drawLogs returns log probabilities, which stay finite however small eta is.
func (d *dirichlet) drawLogs(rng *rand.Rand) []float64 {
	logs, total := make([]float64, len(d.counts)), math.Inf(-1)
	for outcome, count := range d.counts {
		logs[outcome] = draw.LogGamma(rng, d.eta+count)
		total = draw.LogAdd(total, logs[outcome])
	}
	for outcome := range logs {
		logs[outcome] -= total
	}
	return logs
}

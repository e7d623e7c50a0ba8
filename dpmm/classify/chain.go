package classify

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/internal/numeric/draw"
	"github.com/hdptopics/hdptopics/internal/numeric/logmath"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/table"
)

// chain is the mixture's sampler, and the Gibbs steps on what its clusters share.
//
// A cluster's logit is a shared one plus its own part, each with learned scales.
// So a small cluster borrows from the rest, and where one plain logit is right
// the own parts shrink away.
type chain struct {
	*experts
	rng                     *rand.Rand
	mixture                 *dpmm.Sampler[*item, *expert]
	items                   []*item
	shared                  []float64
	sharedScales, ownScales scales
	sweeps                  int

	owners []*expert   // by item, as of the mixture's last sweep
	own    [][]float64 // the coefficients, by cluster

	whole, moving []float64 // scratch: logits, by item and class
}

// firstClusters errs on the high side, as clusters merge more easily than they split.
const firstClusters = 20

func newChain(rng *rand.Rand, l layout, items []*item, alpha dpmm.Concentration) (c *chain, err error) {
	c = &chain{rng: rng, items: items, shared: make([]float64, l.size), sharedScales: scales{1, 1}, ownScales: scales{1, 1}}
	if c.experts, err = newExperts(l, &c.ownScales); err != nil {
		return nil, err
	}
	for _, x := range items {
		x.offsets = make([]float64, l.classes)
	}
	c.mixture, err = dpmm.New(rng, c.experts, items, dpmm.Options{Alpha: alpha, InitClusters: firstClusters})
	return c, err
}

func (c *chain) sweep() {
	c.mixture.Sweep()
	c.readClusters()
	c.impute()

	c.setOffsets(c.ownOf)
	c.move(c.rng, c.shared, &c.sharedScales, c.items)
	c.recentre()
	kind := c.sweeps % len(scales{}) // by turns
	c.rescale(&c.sharedScales, kind, [][]float64{c.shared}, c.sharedOf, c.ownOf)
	c.rescale(&c.ownScales, kind, c.own, c.ownOf, c.sharedOf)
	c.sweeps++
	c.setOffsets(c.sharedOf)
}

func (c *chain) readClusters() {
	clusters := c.mixture.Clusters()
	c.owners, c.own = c.owners[:0], c.own[:0]
	for _, k := range c.mixture.Labels() {
		c.owners = append(c.owners, clusters[k].Parameter)
	}
	for _, cluster := range clusters {
		c.own = append(c.own, cluster.Parameter.Coefficients)
	}
}

// A part gives one of the two sets of coefficients that make up an item's logit.
type part func(item int) []float64

func (c *chain) sharedOf(int) []float64 { return c.shared }
func (c *chain) ownOf(i int) []float64  { return c.owners[i].Coefficients }

func (c *chain) setOffsets(of part) {
	for i, x := range c.items {
		clear(x.offsets)
		c.addLogits(x.offsets, x, of(i))
	}
}

// impute proposes an item's missing cells from its cluster, which leaves the
// ratio of the label's probabilities to decide.
func (c *chain) impute() {
	for i, x := range c.items {
		if x.hasHoles() {
			y := x.copy()
			c.owners[i].fillHoles(c.rng, y)
			clear(y.offsets)
			c.addLogits(y.offsets, y, c.shared)
			if draw.Accept(c.rng, c.logLabel(y, c.ownOf(i))-c.logLabel(x, c.ownOf(i))) {
				*x = *y
			}
		}
	}
}

// recentre draws the shared coefficients given each cluster's sum of both
// parts. The labels see only the sums, so the other steps cannot go this way.
func (c *chain) recentre() {
	for at, old := range c.shared {
		own, shared := c.ownScales[c.kind(at)], c.sharedScales[c.kind(at)]
		precision, weighted := 1/(shared*shared), 0.0
		for _, coefficients := range c.own {
			precision += 1 / (own * own)
			weighted += (old + coefficients[at]) / (own * own)
		}
		c.shared[at] = weighted/precision + c.rng.NormFloat64()/math.Sqrt(precision)
		for _, coefficients := range c.own {
			coefficients[at] += old - c.shared[at]
		}
	}
}

// rescale updates one scale twice (Yu and Meng 2011): with its coefficients
// held, which works where the labels pin them down, and with them stretched
// along, which works where the labels do not.
func (c *chain) rescale(s *scales, kind int, sets [][]float64, stretched, other part) {
	from, to := 0, c.classes
	if kind == 1 {
		from, to = to, c.size
	}
	count, squares := float64(len(sets)*(to-from)), 0.0
	for _, coefficients := range sets {
		for _, b := range coefficients[from:to] {
			squares += b * b
		}
	}
	held := draw.Slice(c.rng, math.Log(s[kind]), 1, func(u float64) float64 {
		return -u*u/2 - count*u - squares*math.Exp(-2*u)/2
	})

	logLabels := c.stretcher(kind, stretched, other)
	u := draw.Slice(c.rng, held, 1, func(u float64) float64 { return -u*u/2 + logLabels(math.Exp(u-held)) })
	s[kind] = math.Exp(u)
	for _, coefficients := range sets {
		for at := from; at < to; at++ {
			coefficients[at] *= math.Exp(u - held)
		}
	}
}

// stretcher returns the log probability of the labels as a function of a factor
// on one kind of coefficient of one part.
func (c *chain) stretcher(kind int, stretched, other part) func(factor float64) float64 {
	whole, moving := c.whole[:0], c.moving[:0]
	var classes []int
	for i, x := range c.items {
		if x.class == table.Missing {
			continue
		}
		clear(c.logits)
		c.addLogits(c.logits, x, stretched(i))
		for k, intercept := range stretched(i)[:c.classes] {
			moving = append(moving, [...]float64{intercept, c.logits[k] - intercept}[kind])
		}
		c.addLogits(c.logits, x, other(i))
		whole, classes = append(whole, c.logits...), append(classes, x.class)
	}
	c.whole, c.moving = whole, moving
	return func(factor float64) (sum float64) {
		totals := logmath.One()
		for i, class := range classes {
			for k := range c.logits {
				c.logits[k] = whole[i*c.classes+k] + (factor-1)*moving[i*c.classes+k]
			}
			own, total := exponentiate(c.logits, class)
			sum, totals = sum+own, totals.Times(total)
		}
		return sum - totals.Log()
	}
}

// freeze returns the present clusters as a model keeps them, followed by a draw
// from the base, which stands for the clusters that no row is in.
func (c *chain) freeze() (frozen []*expert) {
	total := float64(len(c.items)) + c.mixture.Alpha()
	for _, cluster := range c.mixture.Clusters() {
		frozen = append(frozen, c.frozen(cluster.Parameter, float64(cluster.Size)/total))
	}
	return append(frozen, c.frozen(c.Draw(c.rng), c.mixture.Alpha()/total))
}

// frozen rounds, so that CPUs agree and a saved model predicts as the fitted one.
func (c *chain) frozen(e *expert, weight float64) *expert {
	const digits = 4
	short := func(values []float64) []float64 {
		values = slices.Clone(values)
		for j, v := range values {
			values[j] = round.Places(v, digits)
		}
		return values
	}
	f := &expert{Weight: round.Digits(max(weight, 1e-300), digits), Means: short(e.Means), Coefficients: slices.Clone(c.shared)}
	for at, b := range e.Coefficients {
		f.Coefficients[at] = round.Places(f.Coefficients[at]+b, digits)
	}
	for _, deviation := range e.Deviations {
		f.Deviations = append(f.Deviations, round.Digits(deviation, digits))
	}
	for _, logs := range e.LogLevels {
		f.LogLevels = append(f.LogLevels, short(logs))
	}
	f.setPeak()
	return f
}

package crf

import (
	"runtime"

	"github.com/hdptopics/hdptopics/dpmm"
)

// A coordinator is the half of a chain that needs no documents: it keeps the menu,
// plans each sweep, and draws the hyperparameters.
type coordinator struct {
	schedule
	menuMerger
	workers workers

	lengths           []dpmm.SizeCount // of the documents being seated
	documents, tokens int

	// An extended menu starts with topics and tables whose documents are gone.
	frozen, frozenTables int

	alphaPrior, gammaPrior dpmm.GammaPrior
	seedOdds               float64
	phi                    phiMatrix
	score                  score
}

// A score holds the parts of the latest sweep's log joint.
type score struct {
	logRest        float64 // all that does not depend on α and γ
	topics, tables int
}

// Both concentrations have vague priors, which a few documents overrule.
var (
	defaultAlphaPrior = dpmm.GammaPrior{Shape: 1, Rate: 1}
	defaultGammaPrior = dpmm.GammaPrior{Shape: 1, Rate: 0.1}
)

// firstAlpha is low, as documents start at one table each. At 1 they break into
// many while the topics are still noise, and are slow to mend.
const firstAlpha = 0.1

// newCoordinator returns a coordinator for documents of the given lengths, with a copy of
// the inherited menu or, if that is nil, an empty one.
func newCoordinator(inherited *Menu, lengths []dpmm.SizeCount, o Options) coordinator {
	menu := &Menu{alpha: firstAlpha, gamma: 1}
	if inherited != nil {
		menu = inherited.clone()
	}
	c := coordinator{lengths: lengths, frozen: menu.Topics(), frozenTables: menu.allTables()}
	for _, l := range lengths {
		c.documents, c.tokens = c.documents+l.Count, c.tokens+l.Size*l.Count
	}
	c.menu, c.options, c.last = menu, o.withDefaults(c.documents, c.tokens), o.Sweeps
	c.ceiling, c.needsSupport = c.options.Topics, o.Eta == 0 && o.Topics == 0
	c.warmsUp = inherited == nil && needsWarmUp(o, c.documents, c.tokens)
	if o.Eta == 0 && o.Topics > 0 {
		c.leastEta = c.options.Eta / maxEtaFall
	}
	c.alphaPrior, c.gammaPrior, c.seedOdds = defaultAlphaPrior, defaultGammaPrior, seedOdds
	c.workers = newWorkers(threadCount(o.Threads))
	return c
}

func threadCount(threads int) int {
	if threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(threads, 256)
}

func (c *coordinator) streamOf(sweep int) stream {
	return stream(c.options.Seed).sub(c.options.Chain).sub(sweep)
}

// shardStarts divides the tokens evenly. A document goes where its first falls.
func (c *coordinator) shardStarts() []int {
	starts := make([]int, c.options.Shards)
	for i := range starts {
		starts[i] = c.tokens * i / len(starts)
	}
	return starts
}

// topicLimit is the most topics that the coming sweep may leave.
func (c *coordinator) topicLimit() int {
	limit := maxSlots - 1
	if c.options.Sampler == Full {
		limit = min(limit, maxPhi/c.menu.Vocabulary())
	}
	if c.coarsening(c.sweeps() + 1) {
		limit = min(limit, c.ceiling)
	}
	return limit
}

func (c *coordinator) seeds() seedPrior { return c.options.Seeds.prior(c.menu, c.seedOdds) }

// plan returns what the shards need for the coming sweep.
func (c *coordinator) plan() *sweepPlan {
	sweep := c.sweeps() + 1
	r := &sweepPlan{menu: c.menu, stream: c.streamOf(sweep), voting: c.voting(sweep), largeTableRate: largeTableRate(sweep), plainShare: 1}
	r.leastChance, r.evenness, r.greedy = leastChance(sweep), c.evenness(sweep), c.greedy()
	r.births = max(c.topicLimit()-c.menu.Topics(), 0) / c.options.Shards
	if p := c.seeds(); p != nil {
		t := p.draw(c.menu, r.stream.sub(forSeeds))
		r.menu, r.seeded, r.plainShare = t.addTo(c.menu), t.seeded, p.plainShare()
	}
	if c.drawsPhi(sweep) {
		c.phi.draw(c.workers, r.menu, r.stream.sub(forPhi))
		r.phi = &c.phi
	}
	return r
}

// endSweep draws the hyperparameters and records the step.
func (c *coordinator) endSweep(logSeating float64) Step {
	m, sweep := c.menu, c.sweeps()+1
	s := c.streamOf(sweep)
	rng := s.sub(forConcentrations).rand()
	resample := func(value float64, prior dpmm.GammaPrior, tables int, restaurants []dpmm.SizeCount) float64 {
		a := dpmm.Concentration{Value: value, Prior: prior}
		a.Resample(rng, tables, restaurants)
		return min(max(a.Value, minParameter), maxParameter)
	}
	if c.options.Alpha == 0 {
		m.alpha = resample(m.alpha, c.alphaPrior, m.allTables()-c.frozenTables, c.lengths)
	}
	if c.options.Gamma == 0 {
		m.gamma = resample(m.gamma, c.gammaPrior, m.Topics(), franchise(m.allTables()))
	}
	c.lowerEta()
	if c.drawingBase(sweep) {
		m.drawBase(c.workers, c.seeds().draw(m, s.sub(forBase).sub(-2)), s.sub(forBase))
	}
	c.score = score{logSeating + m.logDishes() + m.logWords(c.workers) + c.seeds().logGains(m), m.Topics(), m.allTables()}
	step := Step{sweep, m.Topics(), m.allTables(), m.alpha, m.gamma, m.eta, c.logJoint(m.alpha, m.gamma)}
	c.record(step, c.tokens, sum(m.tokens))
	if c.options.Alpha == 0 {
		m.alpha = max(m.alpha, c.leastAlpha(sweep+1))
	}
	return step
}

// logJoint is log p(words, seating, dishes | α, γ, base) at the latest sweep.
func (c *coordinator) logJoint(alpha, gamma float64) float64 {
	s := c.score
	return s.logRest +
		dpmm.Concentration{Value: alpha}.LogNormaliser(s.tables-c.frozenTables, c.lengths) +
		dpmm.Concentration{Value: gamma}.LogNormaliser(s.topics, franchise(s.tables))
}

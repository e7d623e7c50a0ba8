package crf

import (
	"runtime"

	"github.com/hdptopics/hdptopics/dpmm"
)

// An office is the half of a chain that needs no documents: it keeps the menu,
// plans each round, and draws the hyperparameters.
type office struct {
	schedule
	ledger
	crew crew

	lengths           []dpmm.SizeCount // of the documents being seated
	documents, tokens int

	// An extended menu starts with topics and tables whose documents are gone.
	frozen, frozenTables int

	alphaPrior, gammaPrior dpmm.GammaPrior
	recipes                recipes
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

// newOffice opens an office for documents of the given lengths, with a copy of
// the inherited menu or, if that is nil, an empty one.
func newOffice(inherited *Menu, lengths []dpmm.SizeCount, o Options) office {
	menu := &Menu{alpha: 1, gamma: 1}
	if inherited != nil {
		menu = inherited.clone()
	}
	f := office{lengths: lengths, frozen: menu.Topics(), frozenTables: menu.allTables()}
	for _, l := range lengths {
		f.documents, f.tokens = f.documents+l.Count, f.tokens+l.Size*l.Count
	}
	f.menu, f.options, f.last = menu, o.withDefaults(f.documents, f.tokens), o.Sweeps
	f.alphaPrior, f.gammaPrior = defaultAlphaPrior, defaultGammaPrior
	f.crew = newCrew(threadCount(o.Threads))
	return f
}

func threadCount(threads int) int {
	if threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(threads, 256)
}

func (f *office) streamOf(sweep int) stream {
	return stream(f.options.Seed).sub(f.options.Chain).sub(sweep)
}

// shardStarts divides the tokens evenly. A document goes where its first falls.
func (f *office) shardStarts() []int {
	starts := make([]int, f.options.Shards)
	for i := range starts {
		starts[i] = f.tokens * i / len(starts)
	}
	return starts
}

// topicLimit is the most topics that the coming sweep may leave.
func (f *office) topicLimit() int {
	if f.coarsening(f.sweeps() + 1) {
		return f.options.Topics
	}
	if f.options.Sampler == Full {
		return min(maxSlots-1, maxRecipes/f.menu.Vocabulary())
	}
	return maxSlots - 1
}

// plan returns the round for the coming sweep.
func (f *office) plan() *round {
	sweep := f.sweeps() + 1
	r := &round{menu: f.menu, stream: f.streamOf(sweep), voting: f.voting(sweep), reach: reach(sweep)}
	r.births = max(f.topicLimit()-f.menu.Topics(), 0) / f.options.Shards
	if f.drawsRecipes(sweep) {
		f.recipes.draw(f.crew, f.menu, r.stream.sub(forRecipes))
		r.recipes = &f.recipes
	}
	return r
}

// review ends a sweep: it draws the hyperparameters and records the step.
func (f *office) review(logSeating float64) Step {
	m, sweep := f.menu, f.sweeps()+1
	s := f.streamOf(sweep)
	rng := s.sub(forConcentrations).rand()
	resample := func(value float64, prior dpmm.GammaPrior, tables int, restaurants []dpmm.SizeCount) float64 {
		c := dpmm.Concentration{Value: value, Prior: prior}
		c.Resample(rng, tables, restaurants)
		return min(max(c.Value, minParameter), maxParameter)
	}
	if f.options.Alpha == 0 {
		m.alpha = resample(m.alpha, f.alphaPrior, m.allTables()-f.frozenTables, f.lengths)
	}
	if f.options.Gamma == 0 {
		m.gamma = resample(m.gamma, f.gammaPrior, m.Topics(), franchise(m.allTables()))
	}
	if f.options.Base == LearnedBase && sweep%baseEvery == 0 {
		m.drawBase(f.crew, s.sub(forBase))
	}
	f.score = score{logSeating + m.logDishes() + m.logWords(f.crew), m.Topics(), m.allTables()}
	step := Step{sweep, m.Topics(), m.allTables(), m.alpha, m.gamma, m.eta, f.logJoint(m.alpha, m.gamma)}
	f.record(step, f.tokens, sum(m.tokens))
	return step
}

// logJoint is log p(words, seating, dishes | α, γ, base) at the latest sweep.
func (f *office) logJoint(alpha, gamma float64) float64 {
	s := f.score
	return s.logRest +
		dpmm.Concentration{Value: alpha}.LogNormaliser(s.tables-f.frozenTables, f.lengths) +
		dpmm.Concentration{Value: gamma}.LogNormaliser(s.topics, franchise(s.tables))
}

package crf

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

// Sampler says what becomes of the topics' word probabilities.
type Sampler int

const (
	// Marginal integrates them out. It is the faster and mixes better.
	Marginal Sampler = iota
	// Full draws them in every sweep, and holds a topics × words matrix. It
	// starts from the end of some marginal sweeps.
	Full
)

// Base is the Dirichlet prior on a topic's words. Its total mass is Vη.
type Base int

const (
	// LearnedBase learns how the mass is divided among the words.
	LearnedBase Base = iota
	// FlatBase gives each word η.
	FlatBase
)

// String returns "marginal" or "full".
func (s Sampler) String() string { return name(int(s), "marginal", "full") }

// String returns "learned" or "flat".
func (b Base) String() string { return name(int(b), "learned", "flat") }

func name(value int, names ...string) string {
	if value < 0 || value >= len(names) {
		return strconv.Itoa(value)
	}
	return names[value]
}

// Options set up a chain. The zero value suits any corpus.
type Options struct {
	Sampler Sampler
	Base    Base

	// Alpha and Gamma, the concentrations of tables and of dishes, are held
	// fixed when positive and learned when 0.
	Alpha, Gamma float64
	// Eta sets the detail: a smaller value gives more and narrower topics.
	// 0 chooses it from the length of the documents.
	Eta float64

	// Seeds, if not nil, steer some topics towards given words.
	Seeds *Seeds

	// Topics, when positive, merges or splits topics until there are that many.
	// The result is then no draw from the posterior. It has fewer only if the
	// corpus has neither a document nor 100 tokens for each, or too few words.
	Topics int
	// InitTopics is the number of topics at the start; 0 starts with plenty, and
	// gives a corpus of 10,000 documents and 250,000 tokens a warm-up of 30 sweeps.
	InitTopics int
	// Sweeps is the exact number of sweeps; 0 runs until the chain has settled.
	Sweeps int
	// NoSplitMerge leaves out the split-merge proposals.
	NoSplitMerge bool

	// Seed and Chain select the random stream; a Seed of 0 means 1. Chains after the first, 0, also
	// start from other numbers of topics, unless InitTopics is set.
	Seed  uint64
	Chain int
	// Beside is the number of other chains that run with this one. A small corpus
	// gets extra sweeps; beyond four chains, they share those of four.
	Beside int

	// Shards is the number of parts that are swept side by side; 1 is the exact
	// chain, and 0 chooses by the size of the corpus.
	Shards int
	// Threads limits the goroutines at work; 0 uses every processor.
	Threads int
}

// Within these limits every float32 product in the samplers stays in range.
const (
	minParameter  = 1e-9
	maxParameter  = 1e6
	maxInitTopics = 30000
	maxShards     = 4096
)

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	if o.Sampler != Marginal && o.Sampler != Full {
		return fmt.Errorf("unknown sampler %d", o.Sampler)
	}
	if o.Base != LearnedBase && o.Base != FlatBase {
		return fmt.Errorf("unknown base %d", o.Base)
	}
	return cmp.Or(
		checkParameter("alpha", o.Alpha), checkParameter("gamma", o.Gamma), checkParameter("eta", o.Eta),
		checkCount("topics", o.Topics, maxInitTopics), checkCount("init-topics", o.InitTopics, maxInitTopics),
		checkCount("sweeps", o.Sweeps, math.MaxInt32), checkCount("chain", o.Chain, math.MaxInt32),
		checkCount("beside", o.Beside, math.MaxInt32), checkCount("shards", o.Shards, maxShards), checkCount("threads", o.Threads, math.MaxInt32),
	)
}

func checkParameter(name string, value float64) error {
	if value == 0 || minParameter <= value && value <= maxParameter {
		return nil
	}
	return fmt.Errorf("%s is %g; it must be between %g and %g", name, value, minParameter, maxParameter)
}

func checkCount(name string, value, most int) error {
	if value < 0 {
		return fmt.Errorf("%s is %d; it cannot be negative", name, value)
	}
	if value > most {
		return fmt.Errorf("%s is %d; it can be at most %d", name, value, most)
	}
	return nil
}

// withDefaults fills in the options that depend on the size of the corpus.
func (o Options) withDefaults(documents, tokens int) Options {
	o.Seed = cmp.Or(o.Seed, 1)
	o.Topics = min(o.Topics, max(documents, tokens/100))
	if o.Eta == 0 {
		o.Eta = defaultEta(documents, tokens, o.Topics)
	}
	if o.InitTopics == 0 {
		o.InitTopics = defaultInitTopics(documents, o.Topics, o.Chain)
	}
	if o.Shards == 0 {
		o.Shards = defaultShards(tokens)
	}
	o.Shards = min(o.Shards, documents)
	return o
}

// defaultEta rises from 0.08 for posts to 0.2 for articles, whose many words
// would otherwise support ever more tiny topics. Topics that are asked to be
// broad, with thousands of tokens each, get up to 0.3.
func defaultEta(documents, tokens, topics int) float64 {
	// ramp goes from low to high as x goes from start to ten times that.
	ramp := func(low, high, x, start float64) float64 {
		return low + (high-low)*min(max(math.Log10(x/start), 0), 1)
	}
	eta := ramp(0.08, 0.2, float64(tokens)/float64(documents), 10)
	if topics > 0 {
		eta = ramp(eta, 0.3, float64(tokens)/float64(topics), 1000)
	}
	return math.Round(eta*1000) / 1000
}

// defaultInitTopics is generous, because Gibbs moves merge topics more easily
// than they split them. Later chains start from a half and from twice as many.
func defaultInitTopics(documents, topics, chain int) int {
	n := min(max(int(5*math.Sqrt(float64(documents))), 1), 500)
	n = max(n, min(3*topics, maxInitTopics/2))
	return max(n*[]int{2, 1, 4}[chain%3]/2, 1)
}

// defaultShards doubles each time the corpus quadruples: every shard pays for
// a copy of its words' counts, so shards grow as well as multiply.
func defaultShards(tokens int) int {
	if tokens < 50_000 {
		return 1
	}
	shards := 2
	for limit := 400_000; tokens >= limit && shards < maxShards; limit *= 4 {
		shards *= 2
	}
	return shards
}

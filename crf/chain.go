package crf

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime/debug"
	"slices"
	"sort"
	"sync"

	"github.com/hdptopics/hdptopics/dpmm"
)

// A Chain is one Markov chain over the seatings of a corpus. Its methods that
// only read may be called from several goroutines, but not during a sweep.
type Chain struct {
	coordinator
	inherited  *Menu // what Extend was given
	docs       [][]int32
	shards     []*shard
	moves      moveSet
	poolArrays poolArrays

	places *sync.Pool // scratch for AppendTopics: *[]int32, by word
}

// A Step describes the chain after a sweep.
type Step struct {
	Sweep, Topics, Tables int
	Alpha, Gamma, Eta     float64
	// LogJoint is log p(words, seating, dishes | α, γ, base).
	LogJoint float64
}

// New starts a chain on docs, whose words are ids below vocabulary, with one
// table in each document and a random topic on each table. The chain keeps
// docs, which must not change.
func New(docs [][]int32, vocabulary int, o Options) (*Chain, error) {
	return start(nil, docs, vocabulary, o)
}

// Extend starts a chain that adds docs to the topics of menu, whose own
// documents stay as they were seated. The vocabulary may have grown. The old
// topics keep their numbers and new ones follow them. η stays the menu's.
func Extend(menu *Menu, docs [][]int32, vocabulary int, o Options) (*Chain, error) {
	if vocabulary < menu.Vocabulary() {
		return nil, fmt.Errorf("a vocabulary of %d words cannot extend one of %d", vocabulary, menu.Vocabulary())
	}
	o.Eta, o.Topics = menu.eta, 0
	return start(menu, docs, vocabulary, o)
}

func start(inherited *Menu, docs [][]int32, vocabulary int, o Options) (*Chain, error) {
	c, err := assemble(inherited, docs, vocabulary, o)
	if err != nil {
		return nil, err
	}
	if err := c.startMenu(vocabulary); err != nil {
		return nil, err
	}
	firstSeating := c.firstSeating()
	c.pass(func(w *worker, i int) { w.seatAtRandom(c.shards[i], i, firstSeating) })
	return c, nil
}

// assemble checks and indexes the documents.
func assemble(inherited *Menu, docs [][]int32, vocabulary int, o Options) (*Chain, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	lengths, err := measure(docs, vocabulary)
	if err != nil {
		return nil, err
	}
	if len(lengths) == 0 {
		return nil, errNoWords
	}
	c := &Chain{coordinator: newCoordinator(inherited, lengths, o), inherited: inherited, docs: docs, places: new(sync.Pool)}
	var firsts []int
	d, tokens := 0, 0
	for _, start := range c.shardStarts() {
		for ; tokens < start; d++ {
			tokens += len(docs[d])
		}
		firsts = append(firsts, d)
	}
	firsts = append(firsts, len(docs))
	c.shards = make([]*shard, c.options.Shards)
	c.workers.each(len(c.shards), func(_ *worker, i int) {
		c.shards[i] = newShard(docs[firsts[i]:firsts[i+1]], firsts[i], vocabulary)
	})
	return c, nil
}

var errNoWords = errors.New("the documents hold no words")

// measure checks the documents and counts them by length.
func measure(docs [][]int32, vocabulary int) ([]dpmm.SizeCount, error) {
	lengths, tokens := map[int]int{}, 0
	for d, doc := range docs {
		for _, word := range doc {
			if word < 0 || int(word) >= vocabulary {
				return nil, fmt.Errorf("document %d has word %d, outside the vocabulary of %d", d, word, vocabulary)
			}
		}
		lengths[len(doc)]++
		tokens += len(doc)
	}
	if tokens > math.MaxInt32 || vocabulary > math.MaxInt32 {
		return nil, fmt.Errorf("%d tokens of %d words are more than one machine fits: the limit is %d", tokens, vocabulary, math.MaxInt32)
	}
	return sizeCounts(lengths), nil
}

func sizeCounts(lengths map[int]int) (counts []dpmm.SizeCount) {
	for _, size := range slices.Sorted(maps.Keys(lengths)) {
		if size > 0 && lengths[size] > 0 {
			counts = append(counts, dpmm.SizeCount{Size: size, Count: lengths[size]})
		}
	}
	return counts
}

// pass runs a job on every shard and merges the changes into the menu.
func (c *Chain) pass(job func(w *worker, shard int)) {
	c.workers.each(len(c.shards), job)
	deltas := make([]*delta, len(c.shards))
	for i, s := range c.shards {
		deltas[i] = &s.delta
	}
	c.merge(c.workers, deltas, nil, c.shards...)
	// The collector would let outgrown buffers pile up to the size of the whole
	// chain, and the moves, once merged, can make room for what comes next. Their pages
	// go back to the system, as the next buffers may not fit in them. Beside a pass
	// this long, that costs little.
	if c.tokens >= hugeTokens {
		for _, d := range deltas {
			d.moves = nil
		}
		debug.FreeOSMemory()
	}
}

const hugeTokens = 30_000_000

// Sweep moves every word and table once, and draws the hyperparameters. The
// last sweep also gives each document its assignment from the closing sweeps;
// after that, Sweep changes nothing.
func (c *Chain) Sweep() Step {
	if c.done() {
		return c.trace[len(c.trace)-1]
	}
	sweep, r := c.sweeps()+1, c.plan()
	r.moves = c.moves
	c.pass(func(w *worker, i int) { w.sweep(c.shards[i], i, r) })
	if rename := c.coarsen(); rename != nil {
		for _, s := range c.shards {
			s.rename(rename)
		}
	} else if c.splitMerging(sweep) {
		c.splitMerge(r.stream, min(len(c.shards), maxPools))
	}
	logSeating := 0.0
	for _, s := range c.shards {
		logSeating += s.delta.logSeating
	}
	step := c.endSweep(logSeating)
	if c.done() {
		c.pass(func(w *worker, i int) { w.elect(c.shards[i], c.menu.Topics()) })
	}
	c.refine()
	return step
}

// refine splits topics, if that is due, until there are as many as were asked for.
func (c *Chain) refine() {
	for pass := 0; ; pass++ {
		splits := c.splits(pass)
		if len(splits) == 0 {
			return
		}
		c.menu.addTopics(len(splits))
		c.pass(func(w *worker, i int) { w.split(c.shards[i], c.menu.Topics(), splits) })
	}
}

// Run sweeps until the chain is done, and reports each step to progress, which
// may be nil. If ctx ends first it returns the cause, and the chain is whole:
// it can be saved, or run further.
func (c *Chain) Run(ctx context.Context, progress func(Step)) error {
	for !c.done() {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if step := c.Sweep(); progress != nil {
			progress(step)
		}
	}
	return nil
}

// Done reports whether the chain has made its last sweep.
func (c *Chain) Done() bool { return c.done() }

// Settled reports whether the log joint had stopped climbing by the end.
func (c *Chain) Settled() bool { return c.settled }

// Ceiling returns the number of topics that the chain was merged down to, or 0 if
// it was left free. That is Options.Topics or, if neither that nor Eta is set, a
// number chosen because many topics had too few documents behind them.
func (c *Chain) Ceiling() int { return c.ceiling }

// Trace returns the steps so far.
func (c *Chain) Trace() []Step { return slices.Clone(c.trace) }

// Shards returns the number of shards.
func (c *Chain) Shards() int { return len(c.shards) }

// Menu returns a copy of the topics as they stand.
func (c *Chain) Menu() *Menu { return c.menu.clone() }

// LogPartitionPosterior returns the marginal partition posterior of the latest
// sweep, up to a constant (Hastie et al. 2014, section 4). Chains on one
// corpus can be compared by it at the same alpha and gamma.
func (c *Chain) LogPartitionPosterior(alpha, gamma float64) float64 { return c.logJoint(alpha, gamma) }

func (c *Chain) find(doc int) (*shard, int) {
	s := c.shards[sort.Search(len(c.shards), func(i int) bool { return c.shards[i].first > doc })-1]
	return s, doc - s.first
}

// AppendTopics appends the topic of each word of a document, in its own order.
func (c *Chain) AppendTopics(dst []int32, doc int) []int32 {
	scratch, _ := c.places.Get().(*[]int32)
	if scratch == nil {
		scratch = new(make([]int32, c.menu.Vocabulary()))
	}
	defer c.places.Put(scratch)
	places := *scratch
	s, d := c.find(doc)
	s.findWords(places, d)
	seats, dishes := s.seatsOf(d), s.dishesOf(d)
	for _, word := range c.docs[doc] {
		dst = append(dst, int32(dishes[seats[places[word]]]))
		places[word]++
	}
	return dst
}

// MainTopic returns the topic that has most of a document's words, and its
// share of them; the topic is -1 if the document is empty. Once the chain is
// done, that is the topic which won the vote of the closing sweeps.
func (c *Chain) MainTopic(doc int) (topic int, share float64) {
	s, d := c.find(doc)
	var few [16]Count
	counts := s.appendCounts(few[:0], d)
	if len(counts) == 0 {
		return -1, 0
	}
	return int(counts[0].Topic), float64(counts[0].N) / float64(len(c.docs[doc]))
}

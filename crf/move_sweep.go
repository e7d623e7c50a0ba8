package crf

import (
	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// A worker is one thread's scratch memory. Nothing in it outlives a job, and
// once it has grown to fit, a shard's sweep allocates nothing.
type worker struct {
	rng source
	restaurant
	localMenu
	marginal marginal
	full     full
	moveLog
	rowMerger rowMerger
	splitter  splitter

	weights []float32 // by dish, for the draw at hand
	sums    vec.Sums
}

// A sweepPlan is all that a shard needs for one sweep, beyond its own documents.
type sweepPlan struct {
	menu           *Menu
	phi            *phiMatrix // the full sampler's word probabilities, else nil
	stream         stream
	births         int // how many dishes each shard may add
	voting         bool
	largeTableRate int     // see moveTables
	leastChance    float32 // see marginal.chance
	evenness       float32 // see schedule.evenness
	greedy         bool    // see schedule.greedy
	moves          moveSet

	// With seeds, the menu includes their extra mass.
	seeded     []bool  // by topic, whether it is in a group; nil without seeds
	plainShare float64 // the part of γ for dishes in no group
}

// A moveSet lets tests prove each part alone, and on the smallest corpora.
type moveSet struct {
	noTableMoves, noScreen bool
	allTablesLarge         bool // so that any may be skipped
}

// A sampler moves the words and tables of the worker's open restaurant.
type sampler interface {
	load(s *shard, r *sweepPlan)
	moveWords() (changed bool)
	moveTable(t *table, tableWords []int32)
}

// sweep moves every word and table of a shard once, and leaves the changes in
// its delta. It is a pure function of the plan and the shard.
func (w *worker) sweep(s *shard, index int, r *sweepPlan) {
	moves := w.prepare(s, index, r)
	screensLone := r.phi == nil && r.moves == moveSet{}
	w.rewrite(s, r.menu.Topics(), func(doc int) {
		if r.phi == nil {
			w.marginal.fetch(s.wordsOf(min(doc+1, s.documents()-1)))
		}
		if n := len(w.words); !screensLone || len(w.tables) > 1 || n < 2 || n > smallTable || !w.marginal.moveLone() {
			if moves.moveWords() {
				w.tidy()
			}
			if !r.moves.noTableMoves {
				w.moveTables(moves, r)
			}
		}
		if r.voting {
			s.vote(doc, w)
		}
	})
}

func (w *worker) prepare(s *shard, index int, r *sweepPlan) (moves sampler) {
	w.rng = r.stream.sub(forShard).sub(index).source()
	w.localMenu.load(r)
	w.marginal.worker, w.full.worker = w, w
	if moves = &w.marginal; r.phi != nil {
		moves = &w.full
	}
	moves.load(s, r)
	return moves
}

// smallTable is the size up to which a table is offered a move in every sweep.
const smallTable = 20

// moveTables offers a larger table a move with probability largeTableRate/size,
// as it is dear to move and nearly always stays. Skipping by size alone keeps the
// chain exact.
func (w *worker) moveTables(moves sampler, r *sweepPlan) {
	small, rate := int32(smallTable), int32(r.largeTableRate)
	if r.moves.allTablesLarge {
		small, rate = 1, 1
	}
	for t := range w.tables {
		tb := &w.tables[t]
		// The word move has just done a one-word table's work.
		if tb.size > 1 && (tb.size <= small || w.rng.below(tb.size) < rate) && !w.mustKeep(tb.dish) {
			moves.moveTable(tb, w.tableWords(t))
		}
	}
}

package crf

import (
	"github.com/hdptopics/hdptopics/internal/vec"
)

// A worker is one thread's scratch memory. Nothing in it outlives a job, and
// once it has grown to fit, a shard's sweep allocates nothing.
type worker struct {
	rng source
	restaurant
	kitchen
	marginal marginal
	full     full
	journal
	merger   merger
	splitter splitter

	weights []float32 // by dish, for the draw at hand
	sums    vec.Sums
}

// A round is all that a shard needs for one sweep, beyond its own documents.
type round struct {
	menu    *Menu
	recipes *recipes // the full sampler's word probabilities, else nil
	stream  stream
	births  int // how many dishes each shard may add
	voting  bool
	reach   int // see moveTables
	moves   moveSet
}

// A moveSet switches parts off, so that tests can prove the others alone.
type moveSet struct{ noTableMoves, noSieve bool }

// A sampler moves the words and tables of the worker's open restaurant.
type sampler interface {
	load(s *shard, r *round)
	moveWords() (changed bool)
	moveTable(t *table, party []int32)
}

// sweep moves every word and table of a shard once, and leaves the changes in
// its delta. It is a pure function of the round and the shard.
func (w *worker) sweep(s *shard, index int, r *round) {
	moves := w.prepare(s, index, r)
	w.rewrite(s, r.menu.Topics(), func(doc int) {
		w.next = s.wordsOf(min(doc+1, s.documents()-1))
		if moves.moveWords() {
			w.tidy()
		}
		if !r.moves.noTableMoves {
			w.moveTables(moves, r.reach)
		}
		if r.voting {
			s.vote(doc, w)
		}
	})
}

func (w *worker) prepare(s *shard, index int, r *round) (moves sampler) {
	w.rng = r.stream.sub(forShard).sub(index).source()
	w.kitchen.load(r)
	w.marginal.worker, w.full.worker = w, w
	if moves = &w.marginal; r.recipes != nil {
		moves = &w.full
	}
	moves.load(s, r)
	return moves
}

// smallTable is the size up to which a table is offered a move in every sweep.
const smallTable = 20

// moveTables offers a larger table a move with probability reach/size, as it is
// dear to move and nearly always stays. Skipping by size alone keeps the chain exact.
func (w *worker) moveTables(moves sampler, reach int) {
	for t := range w.tables {
		tb := &w.tables[t]
		// The word move has just done a one-word table's work.
		if tb.size > 1 && (int(tb.size) <= smallTable || int(w.rng.below(tb.size)) < reach) {
			moves.moveTable(tb, w.party(t))
		}
	}
}

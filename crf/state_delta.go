package crf

import "github.com/hdptopics/hdptopics/internal/numeric/logmath"

// A delta is what one pass over a shard changed. Dishes are in the shard's own
// slots: those beyond the menu's topics were born in it.
type delta struct {
	tokens, tables []int // by slot, the net change
	runs           []run // in order of word
	moves          []move
	changes        []Count // net, instead of moves, in a report

	// logSeating is Σ log Γ(n_t) over the shard's tables afterwards.
	logSeating float64
}

// A run says that the moves up to end, from the previous run's, are of one word.
type run struct{ word, end int32 }

// A move takes one token from a dish, or from none, to another.
type move struct{ from, to uint16 }

// A moveLog collects a pass's moves in document order.
type moveLog struct {
	entries []entry
	cursors []int32
}

type entry struct {
	word int32
	move
}

func (j *moveLog) note(word int32, from, to uint16) {
	if from != to {
		j.entries = append(j.entries, entry{word, move{from, to}})
	}
}

// serve puts a dish on a table, at which tableWords sit.
func (j *moveLog) serve(t *table, tableWords []int32, dish uint16) {
	for _, word := range tableWords {
		j.note(word, t.dish, dish)
	}
	t.dish = dish
}

// rewrite opens each document of a shard in turn for change, which notes its
// moves and leaves the tables tidy, and sums them up in the shard's delta.
func (w *worker) rewrite(s *shard, topics int, change func(doc int)) {
	d, next := &s.delta, &s.spare
	w.entries, d.logSeating = w.entries[:0], 0
	next.dishes, next.firsts = next.dishes[:0], append(next.firsts[:0], 0)
	for doc := range s.documents() {
		if w.enter(s.wordsOf(doc), s.seatsOf(doc), s.dishesOf(doc)); len(w.words) > 0 {
			change(doc)
		}
		for _, t := range w.tables {
			next.dishes = append(next.dishes, t.dish)
			d.logSeating += logGammaOf(int(t.size))
		}
		next.firsts = append(next.firsts, int32(len(next.dishes)))
	}
	for _, e := range w.entries {
		topics = max(topics, int(e.to)+1)
	}
	d.reset(topics)
	for _, k := range s.dishes {
		d.tables[k]--
	}
	for _, k := range next.dishes {
		d.tables[k]++
	}
	w.sortInto(d, s)
	s.dishes, next.dishes = next.dishes, s.dishes
	s.firsts, next.firsts = next.firsts, s.firsts
}

func unchanged(topics int) *delta {
	d := new(delta)
	d.reset(topics)
	return d
}

// reset makes d a delta of no change.
func (d *delta) reset(topics int) {
	d.tokens, d.tables = zeroed(d.tokens, topics), zeroed(d.tables, topics)
	d.runs, d.moves = d.runs[:0], d.moves[:0]
}

// sortInto groups the moves by word, with a counting sort.
func (j *moveLog) sortInto(d *delta, s *shard) {
	j.cursors = zeroed(j.cursors, len(s.vocabulary))
	cursors := j.cursors
	for _, e := range j.entries {
		cursors[e.word]++
	}
	if d.moves == nil || cap(d.moves) > 2*len(j.entries)+1<<16 { // far fewer tokens move than at first
		d.moves = make([]move, len(j.entries))
	}
	d.moves = sized(d.moves, len(j.entries))
	runs, filled, end := sized(d.runs, min(len(s.vocabulary), len(j.entries)+1)), 0, int32(0)
	for _, word := range s.ascending {
		n := cursors[word]
		cursors[word], end = end, end+n
		runs[filled] = run{s.vocabulary[word], end} // an empty one is overwritten
		filled += int(uint32(-n) >> 31)
	}
	d.runs = runs[:filled]
	for _, e := range j.entries {
		d.moves[cursors[e.word]] = e.move
		cursors[e.word]++
		d.tokens[e.to]++
		if e.from != none {
			d.tokens[e.from]--
		}
	}
}

var smallLogGammas = func() (table [256]float64) {
	for n := 2; n < len(table); n++ {
		table[n] = logmath.Gamma(float64(n))
	}
	return table
}()

func logGammaOf(n int) float64 {
	if n < len(smallLogGammas) {
		return smallLogGammas[n]
	}
	return logmath.Gamma(float64(n))
}

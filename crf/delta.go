package crf

import "math"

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

// A journal collects a pass's moves in document order.
type journal struct {
	before  []uint16 // the open document's dish by token, as it was
	entries []entry
	cursors []int32
}

type entry struct {
	word int32
	move
}

// rewrite opens each document of a shard in turn for change, which leaves its
// tables tidy, and records the difference in the shard's delta.
func (w *worker) rewrite(s *shard, topics int, change func(doc int)) {
	j, d, next := &w.journal, &s.delta, &s.spare
	j.entries, d.logSeating = j.entries[:0], 0
	next.dishes, next.firsts = next.dishes[:0], append(next.firsts[:0], 0)
	for doc := range s.documents() {
		w.enter(s.wordsOf(doc), s.seatsOf(doc), s.dishesOf(doc))
		j.remember(&w.restaurant)
		if len(w.words) > 0 {
			change(doc)
			j.compare(&w.restaurant)
		}
		for _, t := range w.tables {
			next.dishes = append(next.dishes, t.dish)
			d.logSeating += logGammaOf(int(t.size))
		}
		next.firsts = append(next.firsts, int32(len(next.dishes)))
	}
	d.countTables(topics, s.dishes, next.dishes)
	j.sortInto(d, s)
	s.dishes, next.dishes = next.dishes, s.dishes
	s.firsts, next.firsts = next.firsts, s.firsts
}

func (j *journal) remember(r *restaurant) {
	j.before = sized(j.before, len(r.words))
	if len(r.tables) == 0 {
		for i := range j.before {
			j.before[i] = none
		}
		return
	}
	for i, t := range r.seats {
		j.before[i] = r.tables[t].dish
	}
}

// compare writes every token and keeps those that moved, which spares a branch
// that no predictor could learn.
func (j *journal) compare(r *restaurant) {
	n := len(j.entries)
	if n+len(r.words) > cap(j.entries) {
		j.entries = append(j.entries, make([]entry, len(r.words))...)
	}
	entries := j.entries[:n+len(r.words)]
	for i, t := range r.seats {
		from, to := j.before[i], r.tables[t].dish
		entries[n] = entry{r.words[i], move{from, to}}
		n += int((uint32(from^to) + none) >> 16)
	}
	j.entries = entries[:n]
}

func unchanged(topics int) *delta {
	d := new(delta)
	d.reset(topics)
	return d
}

// reset makes d a delta of no change.
func (d *delta) reset(topics int) {
	d.countTables(topics, nil, nil)
	d.runs, d.moves = d.runs[:0], d.moves[:0]
}

func (d *delta) countTables(topics int, before, after []uint16) {
	slots := topics
	for _, e := range after {
		slots = max(slots, int(e)+1)
	}
	d.tokens, d.tables = zeroed(d.tokens, slots), zeroed(d.tables, slots)
	for _, k := range before {
		d.tables[k]--
	}
	for _, k := range after {
		d.tables[k]++
	}
}

// sortInto groups the moves by word, with a counting sort.
func (j *journal) sortInto(d *delta, s *shard) {
	j.cursors = zeroed(j.cursors, len(s.vocabulary))
	cursors := j.cursors
	for _, e := range j.entries {
		cursors[e.word]++
	}
	d.runs, d.moves = d.runs[:0], sized(d.moves, len(j.entries))
	end := int32(0)
	for _, word := range s.ascending {
		n := cursors[word]
		cursors[word], end = end, end+n
		if n > 0 {
			d.runs = append(d.runs, run{s.vocabulary[word], end})
		}
	}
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
		table[n] = logGamma(float64(n))
	}
	return table
}()

func logGammaOf(n int) float64 {
	if n < len(smallLogGammas) {
		return smallLogGammas[n]
	}
	return logGamma(float64(n))
}

func logGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}

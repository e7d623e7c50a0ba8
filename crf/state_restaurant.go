package crf

import "slices"

// A restaurant is the one document that a worker has open.
type restaurant struct {
	words []int32
	seats []uint16

	tables   []table
	vacant   []uint16        // closed tables, whose numbers are free
	served   []uint16        // the dishes on its tables, each once
	servings byDish[serving] // all zero between documents

	byTable []int32 // scratch for gather
	ends    []int32
}

type table struct {
	size int32
	dish uint16
	next uint16 // another table with the same dish, or none
}

// A serving is what a restaurant has of one dish.
type serving struct {
	tokens int32
	table  uint16 // the first of its tables
	index  uint16 // its place in served
}

// A count by table in memory waits on the count before it. The sizes of up to
// fewTables fit in a register instead, and their words are quicker to pick out
// one by one than to sort.
const fewTables = 4

// enter opens a document whose tables have the given dishes.
func (r *restaurant) enter(words []int32, seats, dishes []uint16) {
	r.words, r.seats, r.vacant, r.ends = words, seats, r.vacant[:0], r.ends[:0]
	r.tables = sized(r.tables, len(dishes))
	for t, k := range dishes {
		r.tables[t] = table{dish: k}
	}
	switch {
	case len(dishes) == 0: // not seated yet
	case len(dishes) == 1:
		r.tables[0].size = int32(len(words))
	case len(dishes) <= fewTables && len(words) < 1<<16:
		var sizes uint64
		for _, t := range seats {
			sizes += 1 << (16 * t & 63)
		}
		for t := range r.tables {
			r.tables[t].size = int32(uint16(sizes >> (16 * t)))
		}
	default:
		for _, t := range seats {
			r.tables[t].size++
		}
	}
}

// groupByDish groups the tables by dish, as the word moves need them.
func (r *restaurant) groupByDish() {
	for t := range r.tables {
		r.link(uint16(t))
		r.servings[r.tables[t].dish].tokens += r.tables[t].size
	}
}

func (r *restaurant) ungroup() {
	for _, k := range r.served {
		r.servings[k] = serving{}
	}
	r.served = r.served[:0]
}

func (r *restaurant) link(t uint16) {
	tb := &r.tables[t]
	o := &r.servings[tb.dish]
	if tb.next = o.table; o.tokens == 0 {
		tb.next, o.index = none, uint16(len(r.served))
		r.served = append(r.served, tb.dish)
	}
	o.table = t
}

// outOfTables reports that no further table can be numbered.
func (r *restaurant) outOfTables() bool { return len(r.tables) == maxSlots && len(r.vacant) == 0 }

// open adds a table for dish k, at which a word must sit next.
func (r *restaurant) open(k uint16) uint16 {
	t := uint16(len(r.tables))
	if n := len(r.vacant); n > 0 {
		t, r.vacant = r.vacant[n-1], r.vacant[:n-1]
		r.tables[t] = table{dish: k}
	} else {
		r.tables = append(r.tables, table{dish: k})
	}
	r.link(t)
	return t
}

func (r *restaurant) sit(i int, t uint16) {
	r.seats[i] = t
	tb := &r.tables[t]
	tb.size++
	r.servings[tb.dish].tokens++
}

// stand takes one word from table t, and reports whether that closed it.
func (r *restaurant) stand(t uint16) (closed bool) {
	tb := &r.tables[t]
	r.servings[tb.dish].tokens--
	if tb.size--; tb.size > 0 {
		return false
	}
	r.close(t)
	return true
}

func (r *restaurant) close(t uint16) {
	r.vacant = append(r.vacant, t)
	tb := &r.tables[t]
	o := &r.servings[tb.dish]
	if o.tokens == 0 {
		last := r.served[len(r.served)-1]
		r.served[o.index], r.servings[last].index = last, o.index
		r.served = r.served[:len(r.served)-1]
		*o = serving{}
		return
	}
	link := &o.table
	for *link != t {
		link = &r.tables[*link].next
	}
	*link = tb.next
}

// tableFor draws one of the tables that have dish k, in proportion to size.
func (r *restaurant) tableFor(k uint16, rng *source) uint16 {
	o := r.servings[k]
	t := o.table
	if r.tables[t].size == o.tokens {
		return t
	}
	for n := rng.below(o.tokens) - r.tables[t].size; n >= 0; n -= r.tables[t].size {
		t = r.tables[t].next
	}
	return t
}

// otherTable is like tableFor, among the tables that share t's dish.
func (r *restaurant) otherTable(t uint16, rng *source) uint16 {
	o := r.servings[r.tables[t].dish]
	n := rng.below(o.tokens - r.tables[t].size)
	for other := o.table; ; other = r.tables[other].next {
		if other == t {
			continue
		}
		if n -= r.tables[other].size; n < 0 {
			return other
		}
	}
}

// tidy numbers the open tables in the order of their first words. The order
// in which tables are moved must depend on the seating alone, not on its past.
func (r *restaurant) tidy() {
	if r.isTidy() {
		return
	}
	old := len(r.tables)
	for t := range r.tables {
		r.tables[t].next = none // borrowed for the new number
	}
	for i, t := range r.seats {
		if r.tables[t].next == none {
			r.tables[t].next = uint16(len(r.tables) - old)
			r.tables = append(r.tables, r.tables[t])
		}
		r.seats[i] = r.tables[t].next
	}
	r.tables = r.tables[:copy(r.tables, r.tables[old:])]
}

func (r *restaurant) isTidy() bool {
	met := 0
	for _, t := range r.seats {
		if int(t) > met {
			return false
		}
		if met = max(met, int(t)+1); met == len(r.tables) {
			return true
		}
	}
	return false
}

// gather sorts the words by table.
func (r *restaurant) gather() {
	r.byTable, r.ends = sized(r.byTable, len(r.words)), sized(r.ends, len(r.tables))
	byTable, ends := r.byTable, r.ends
	start := int32(0)
	for t, tb := range r.tables {
		ends[t] = start
		start += tb.size
	}
	for i, t := range r.seats {
		byTable[ends[t]] = r.words[i]
		ends[t]++
	}
}

// tableWords returns the words at table t, repeats adjacent. No word may move after it,
// and it lasts until the next call.
func (r *restaurant) tableWords(t int) []int32 {
	if len(r.tables) == 1 {
		return r.words
	}
	if len(r.tables) <= fewTables {
		r.byTable = appendTableWords(r.byTable[:0], r.words, r.seats, uint16(t))
		return r.byTable
	}
	if len(r.ends) == 0 {
		r.gather()
	}
	return r.byTable[r.ends[t]-r.tables[t].size : r.ends[t]]
}

// appendTableWords appends the words that sit at table t. It writes each word, and
// steps past it if it belongs, which spares a branch.
func appendTableWords(dst, words []int32, seats []uint16, t uint16) []int32 {
	n := len(dst)
	dst = slices.Grow(dst, len(words))[:n+len(words)]
	for i, seat := range seats[:len(words)] {
		dst[n] = words[i]
		n += int((uint32(seat^t) - 1) >> 31)
	}
	return dst[:n]
}

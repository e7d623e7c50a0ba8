package crf

// A ballot finds each document's main topic over the last sweeps, by the
// majority vote of Boyer and Moore. It keeps the document's latest assignment
// that agrees with the leader, so the result is one state in which every count
// and every main topic agree.
type ballot struct {
	leaders []leader // by document
	kept    []uint16 // by token, its dish
}

type leader struct{ dish, lead uint16 }

func (b *ballot) open(s *shard) {
	if b.leaders == nil {
		b.leaders, b.kept = make([]leader, s.documents()), make([]uint16, len(s.words))
	}
}

func (s *shard) keptOf(doc int) []uint16 { return s.kept[s.starts[doc]:s.starts[doc+1]] }

// vote counts the open restaurant's main dish.
func (s *shard) vote(doc int, w *worker) {
	s.ballot.open(s)
	w.takeOrders()
	main := w.served[0]
	for _, k := range w.served {
		if w.orders[k].guests > w.orders[main].guests {
			main = k
		}
	}
	w.clearOrders()
	l := &s.leaders[doc]
	if l.lead > 0 && l.dish != main {
		l.lead--
		return
	}
	l.dish, l.lead = main, l.lead+1
	kept := s.keptOf(doc)
	for i, t := range w.seats {
		kept[i] = w.tables[t].dish
	}
}

// rename follows a merge. A document forgets its votes if what it kept has a
// dish that is gone.
func (b *ballot) rename(s *shard, to []uint16) {
	for doc := range b.leaders {
		l := &b.leaders[doc]
		if l.lead == 0 {
			continue
		}
		l.dish = to[l.dish]
		kept := s.keptOf(doc)
		for i, k := range kept {
			if kept[i] = to[k]; kept[i] == none {
				l.lead = 0
			}
		}
	}
}

// elect gives each document with a leader the assignment that it kept, at one
// table for each dish.
func (w *worker) elect(s *shard, topics int) {
	w.orders = padded(w.orders, topics)
	w.rewrite(s, topics, func(doc int) {
		if s.leaders == nil || s.leaders[doc].lead == 0 {
			return
		}
		w.tables = w.tables[:0]
		for i, k := range s.keptOf(doc) {
			t := w.orders[k].table
			if w.orders[k].guests == 0 {
				t = w.open(k)
			}
			w.sit(i, t)
		}
		w.clearOrders()
	})
	s.ballot = ballot{}
}

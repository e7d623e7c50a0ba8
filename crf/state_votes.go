package crf

// votes find each document's main topic over the last sweeps, by the
// majority vote of Boyer and Moore. They keep the document's latest assignment
// that agrees with the leader, so the result is one state in which every count
// and every main topic agree.
type votes struct {
	leaders []uint16 // by document, the dish in front
	leads   []uint16 // and by how many votes
	kept    []uint16 // by token, its dish
}

func (b *votes) open(s *shard) {
	if len(b.leaders) == 0 {
		b.leaders, b.leads = make([]uint16, s.documents()), make([]uint16, s.documents())
		b.kept = make([]uint16, len(s.words))
	}
}

func (s *shard) keptOf(doc int) []uint16 { return s.kept[s.starts[doc]:s.starts[doc+1]] }

// vote counts the open restaurant's main dish.
func (s *shard) vote(doc int, w *worker) {
	s.votes.open(s)
	w.groupByDish()
	main := w.served[0]
	for _, k := range w.served {
		if w.servings[k].tokens > w.servings[main].tokens {
			main = k
		}
	}
	w.ungroup()
	if s.leads[doc] > 0 && s.leaders[doc] != main {
		s.leads[doc]--
		return
	}
	s.leaders[doc] = main
	s.leads[doc]++
	kept := s.keptOf(doc)
	for i, t := range w.seats {
		kept[i] = w.tables[t].dish
	}
}

// rename follows a merge. A document forgets its votes if what it kept has a
// dish that is gone.
func (b *votes) rename(s *shard, to []uint16) {
	for doc, lead := range b.leads {
		if lead == 0 {
			continue
		}
		b.leaders[doc] = to[b.leaders[doc]]
		kept := s.keptOf(doc)
		for i, k := range kept {
			if kept[i] = to[k]; kept[i] == none {
				b.leads[doc] = 0
			}
		}
	}
}

// elect gives each document with a leader the assignment that it kept, at one
// table for each dish.
func (w *worker) elect(s *shard, topics int) {
	w.rewrite(s, topics, func(doc int) {
		if len(s.leaders) == 0 || s.leads[doc] == 0 {
			return
		}
		for i, k := range s.keptOf(doc) {
			w.note(w.words[i], w.tables[w.seats[i]].dish, k)
		}
		w.tables = w.tables[:0]
		for i, k := range s.keptOf(doc) {
			t := w.servings[k].table
			if w.servings[k].tokens == 0 {
				t = w.open(k)
			}
			w.sit(i, t)
		}
		w.ungroup()
	})
	s.votes = votes{}
}

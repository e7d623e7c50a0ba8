package crf

import (
	"errors"
	"fmt"
	"iter"
)

// Pack prepares the documents of one shard of a [Head], for [Serve]. before is
// the number of documents in earlier shards.
func Pack(docs [][]int32, vocabulary, shard, before int) ([]byte, error) {
	if _, err := measure(docs, vocabulary); err != nil {
		return nil, err
	}
	if shard < 0 || before < 0 {
		return nil, fmt.Errorf("there is no shard %d after %d documents", shard, before)
	}
	s, e := newShard(docs, before, vocabulary), envelope(documentsMessage)
	e.int(shard, before, vocabulary)
	for _, array := range [][]int32{s.vocabulary, s.ascending, s.words, s.starts} {
		encodeArray(&e, array)
	}
	return e.seal(), nil
}

// Serve does one shard's part of a round. seating is what it returned for that
// shard in the round before, and empty in the first. It is a pure function, so
// work that was lost can be done again anywhere.
func Serve(orders, documents, seating []byte) (next, report []byte, err error) {
	s, index, o, err := unpack(orders, documents, seating)
	if err != nil {
		return nil, nil, err
	}
	w := new(worker)
	switch o.task {
	case seatTask:
		w.seatAtRandom(s, index, o.opening)
	case sweepTask:
		w.sweep(s, index, &o.round)
	case electTask:
		w.elect(s, o.topics)
	default:
		return nil, nil, errors.New("the chain is done")
	}
	e := envelope(seatingMessage)
	e.int(o.chain, o.number, index)
	encodeArray(&e, s.firsts)
	for _, array := range [][]uint16{s.seats, s.dishes, s.leaders, s.leads, s.kept} {
		encodeArray(&e, array)
	}
	return e.seal(), reportOf(s, index, o, &w.merger).marshal(), nil
}

// Outcome returns the topic counts of each document of a shard, the main topic
// first. orders are those of a head that is done. A slice is valid until the
// next is yielded.
func Outcome(orders, documents, seating []byte) (iter.Seq[[]Count], error) {
	s, _, o, err := unpack(orders, documents, seating)
	if err != nil {
		return nil, err
	}
	if o.task != outcomeTask {
		return nil, errors.New("the chain is not done")
	}
	return func(yield func([]Count) bool) {
		var counts []Count
		for doc := range s.documents() {
			if counts = s.appendCounts(counts[:0], doc); !yield(counts) {
				return
			}
		}
	}, nil
}

// unpack rebuilds a shard, and brings its dishes up to date with the orders.
func unpack(ordersData, documents, seatingData []byte) (s *shard, index int, o *orders, err error) {
	if o, err = unmarshalOrders(ordersData); err != nil {
		return nil, 0, nil, err
	}
	d, err := unseal(documents, documentsMessage)
	if err != nil {
		return nil, 0, nil, err
	}
	index, s = d.int(), &shard{first: d.int()}
	vocabulary := d.int()
	for _, array := range []*[]int32{&s.vocabulary, &s.ascending, &s.words, &s.starts} {
		*array = decodeArray[int32](d)
	}
	if err := d.finish(); err != nil {
		return nil, 0, nil, err
	}
	if index >= len(o.pending) || o.task == sweepTask && vocabulary != o.menu.Vocabulary() {
		return nil, 0, nil, fmt.Errorf("shard %d was packed for another chain", index)
	}
	if o.task == seatTask {
		s.unseat()
		return s, index, o, nil
	}

	if d, err = unseal(seatingData, seatingMessage); err != nil {
		return nil, 0, nil, err
	}
	matches := d.int() == o.chain && d.int() == o.number-1 && d.int() == index
	s.firsts = decodeArray[int32](d)
	for _, array := range []*[]uint16{&s.seats, &s.dishes, &s.leaders, &s.leads, &s.kept} {
		*array = decodeArray[uint16](d)
	}
	if !matches || len(s.seats) != len(s.words) || len(s.firsts) != len(s.starts) {
		return nil, 0, nil, fmt.Errorf("the seating is not that of shard %d before round %d", index, o.number)
	}
	if err := d.finish(); err != nil {
		return nil, 0, nil, err
	}
	s.rename(o.pending[index])
	return s, index, o, nil
}

// orders are a head's message to its shards.
type orders struct {
	chain, number int
	task          int
	topics        int
	pending       [][]uint16

	opening opening // for seatTask
	round           // for sweepTask
}

const (
	seatTask = iota
	sweepTask
	electTask
	outcomeTask
)

func (o *orders) marshal() []byte {
	e := envelope(ordersMessage)
	e.int(o.chain, o.number, o.task, o.topics, len(o.pending))
	for _, rename := range o.pending {
		encodeArray(&e, rename)
	}
	switch o.task {
	case seatTask:
		e.word(uint64(o.opening.stream))
		e.bool(o.opening.ownTopics)
	case sweepTask:
		e.word(uint64(o.stream))
		e.int(o.births)
		e.bool(o.voting)
		o.menu.encode(&e)
	}
	return e.seal()
}

func unmarshalOrders(data []byte) (*orders, error) {
	d, err := unseal(data, ordersMessage)
	if err != nil {
		return nil, err
	}
	o := &orders{chain: d.int(), number: d.int(), task: d.int(), topics: d.upTo(maxSlots), pending: make([][]uint16, d.length())}
	for i := range o.pending {
		o.pending[i] = decodeArray[uint16](d)
	}
	switch o.task {
	case seatTask:
		o.opening = opening{stream: stream(d.word()), topics: o.topics, ownTopics: d.bool()}
	case sweepTask:
		o.round = round{stream: stream(d.word()), births: d.int(), voting: d.bool(), menu: decodeMenu(d)}
	}
	return o, d.finish()
}

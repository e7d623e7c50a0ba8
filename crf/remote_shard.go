package crf

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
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
	e.Int(shard, before, vocabulary)
	for _, array := range [][]int32{s.vocabulary, s.ascending, s.words} {
		encodeArray(&e, array)
	}
	encodeStarts(&e, s.starts)
	return seal(e), nil
}

// heldReports is how many shards' moves wait to be added up together.
const heldReports = 8

// Serve does a round's work on consecutive shards, and returns their report.
// For each, shards yields its packed documents and the seating that seated was
// given for it in the round before, none in the first. Serve is a pure
// function, so work that was lost can be done again anywhere.
func Serve(orders []byte, shards iter.Seq2[[]byte, []byte], seated func([]byte)) ([]byte, error) {
	o, err := unmarshalOrders(orders)
	if err != nil {
		return nil, err
	}
	w, s := new(worker), new(shard)
	var parts []*report
	for documents, seating := range shards {
		index, err := o.unpack(s, documents, seating)
		if err != nil {
			return nil, err
		}
		if n := len(parts); n > 0 && index != parts[n-1].first+len(parts[n-1].shards) {
			return nil, errors.New("the shards are not consecutive")
		}
		switch o.task {
		case seatTask:
			w.seatAtRandom(s, index, o.firstSeating)
		case sweepTask:
			w.sweep(s, index, &o.sweepPlan)
		case electTask:
			w.elect(s, o.topics)
		case splitTask:
			w.split(s, o.topics, o.splits)
		default:
			return nil, errors.New("the chain is done")
		}
		seated(o.sealSeating(s, index))
		if len(parts) > heldReports {
			parts = []*report{w.rowMerger.net(parts)}
		}
		parts = append(parts, o.reportOf(s, index))
	}
	if len(parts) == 0 {
		return nil, errors.New("there are no shards")
	}
	return w.rowMerger.net(parts).marshal(), nil
}

func (o *orders) sealSeating(s *shard, index int) []byte {
	e := envelope(seatingMessage)
	e.Int(o.chain, o.number, index)
	encodeStarts(&e, s.firsts)
	for _, array := range [][]uint16{s.seats, s.dishes, s.leaders, s.leads} {
		encodeArray(&e, array)
	}
	s.encodeKept(&e)
	return seal(e)
}

// encodeKept writes what the votes have kept only where that is not the
// seating, as it is for every document whose latest vote was for its leader.
func (s *shard) encodeKept(e *wire.Encoder) {
	var docs []int32
	var kept []uint16
	for doc, lead := range s.leads {
		if dishes := s.dishesOf(doc); lead > 0 &&
			!slices.EqualFunc(s.keptOf(doc), s.seatsOf(doc), func(k, t uint16) bool { return k == dishes[t] }) {
			docs, kept = append(docs, int32(doc)), append(kept, s.keptOf(doc)...)
		}
	}
	encodeArray(e, docs)
	encodeArray(e, kept)
}

func (s *shard) decodeKept(d *wire.Decoder) {
	docs, kept := decodeArray[int32](d, nil), decodeArray[uint16](d, nil)
	if s.kept = s.kept[:0]; len(s.leads) > 0 {
		s.kept = sized(s.kept, len(s.words))
	}
	for doc := range s.leads {
		into, dishes := s.keptOf(doc), s.dishesOf(doc)
		if len(docs) > 0 && int(docs[0]) == doc {
			docs, kept = docs[1:], kept[copy(into, kept):]
			continue
		}
		for i, t := range s.seatsOf(doc) {
			into[i] = dishes[t]
		}
	}
}

// Outcome returns the topic counts of each document of a shard, the main topic
// first. orders are those of a head that is done. A slice is valid until the
// next is yielded.
func Outcome(orders, documents, seating []byte) (iter.Seq[[]Count], error) {
	o, err := unmarshalOrders(orders)
	if err != nil {
		return nil, err
	}
	if o.task != outcomeTask {
		return nil, errors.New("the chain is not done")
	}
	s := new(shard)
	if _, err := o.unpack(s, documents, seating); err != nil {
		return nil, err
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

// unpack rebuilds a shard in the memory of s, and brings its dishes up to date with the orders.
func (o *orders) unpack(s *shard, documents, seatingData []byte) (index int, err error) {
	d, err := unseal(documents, documentsMessage)
	if err != nil {
		return 0, err
	}
	index, s.first, s.delta = d.Int(), d.Int(), delta{} // a report keeps the old delta
	vocabulary := d.Int()
	for _, array := range []*[]int32{&s.vocabulary, &s.ascending, &s.words} {
		*array = decodeArray(d, *array)
	}
	s.starts = decodeStarts(d, s.starts)
	if err := d.Finish(); err != nil {
		return 0, err
	}
	if index >= len(o.pending) || o.task == sweepTask && vocabulary != o.menu.Vocabulary() {
		return 0, fmt.Errorf("shard %d was packed for another chain", index)
	}
	if o.task == seatTask {
		s.unseat()
		return index, nil
	}

	if d, err = unseal(seatingData, seatingMessage); err != nil {
		return 0, err
	}
	matches := d.Int() == o.chain && d.Int() == o.number-1 && d.Int() == index
	s.firsts = decodeStarts(d, s.firsts)
	for _, array := range []*[]uint16{&s.seats, &s.dishes, &s.leaders, &s.leads} {
		*array = decodeArray(d, *array)
	}
	if !matches || len(s.seats) != len(s.words) || len(s.firsts) != len(s.starts) {
		return 0, fmt.Errorf("the seating is not that of shard %d before round %d", index, o.number)
	}
	s.decodeKept(d)
	if err := d.Finish(); err != nil {
		return 0, err
	}
	s.rename(o.pending[index])
	return index, nil
}

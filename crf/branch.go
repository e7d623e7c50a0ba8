package crf

import (
	"errors"
	"iter"
)

// heldDeltas is how many shards' moves wait to be added up together.
const heldDeltas = 8

// ServeAll is [Serve] on the documents and seatings of consecutive shards, and
// [Combine] on their reports, at less cost: the menu is decoded once, and only
// the sum of the reports is encoded. It passes each new seating to seated.
func ServeAll(ordersData []byte, shards iter.Seq2[[]byte, []byte], seated func([]byte)) ([]byte, error) {
	o, err := unmarshalOrders(ordersData)
	if err != nil {
		return nil, err
	}
	brief := *o // all that unpack needs
	if brief.task == sweepTask {
		brief.task = electTask
	}
	briefData, w := brief.marshal(), new(worker)
	var parts []*report
	for documents, seating := range shards {
		s, index, _, err := unpack(briefData, documents, seating)
		if err != nil {
			return nil, err
		}
		if n := len(parts); n > 0 && index != parts[n-1].first+len(parts[n-1].shards) {
			return nil, errors.New("the shards are not consecutive")
		}
		if err := w.obey(o, s, index); err != nil {
			return nil, err
		}
		seated(s.marshalSeating(o, index))
		if len(parts) > heldDeltas {
			parts = []*report{w.merger.net(parts)}
		}
		parts = append(parts, grossReport(s, index, o))
	}
	if len(parts) == 0 {
		return nil, errors.New("there are no shards")
	}
	return w.merger.net(parts).marshal(), nil
}

func (w *worker) obey(o *orders, s *shard, index int) error {
	switch o.task {
	case seatTask:
		w.seatAtRandom(s, index, o.opening)
	case sweepTask:
		if n := len(s.ascending); n > 0 && int(s.vocabulary[s.ascending[n-1]]) >= o.menu.Vocabulary() {
			return errors.New("the shard was packed for another chain")
		}
		w.sweep(s, index, &o.round)
	case electTask:
		w.elect(s, o.topics)
	default:
		return errors.New("the chain is done")
	}
	return nil
}

func (s *shard) marshalSeating(o *orders, index int) []byte {
	arrays := [][]uint16{s.seats, s.dishes, s.leaders, s.leads, s.kept}
	size := 4*len(s.firsts) + 128
	for _, array := range arrays {
		size += 2 * len(array)
	}
	e := append(make(encoder, 0, size), envelope(seatingMessage)...)
	e.int(o.chain, o.number, index)
	encodeArray(&e, s.firsts)
	for _, array := range arrays {
		encodeArray(&e, array)
	}
	return e.seal()
}

// grossReport holds a shard's moves as they were made.
func grossReport(s *shard, index int, o *orders) *report {
	own := shardReport{logSeating: s.delta.logSeating}
	for k := o.topics; k < len(s.delta.tables); k++ {
		own.born = append(own.born, uint16(k))
	}
	return &report{o.chain, o.number, o.topics, index, []shardReport{own}, s.delta}
}

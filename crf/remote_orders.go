package crf

// orders are a head's message to its shards.
type orders struct {
	chain, number int
	task          int
	topics        int
	pending       [][]uint16

	firstSeating firstSeating // for seatTask
	sweepPlan                 // for sweepTask
	splits       []split      // for splitTask; topics includes those that they start
}

const (
	seatTask = iota
	sweepTask
	electTask
	splitTask
	outcomeTask
)

func (o *orders) marshal() []byte {
	e := envelope(ordersMessage)
	e.Int(o.chain, o.number, o.task, o.topics, len(o.pending))
	for _, rename := range o.pending {
		encodeArray(&e, rename)
	}
	switch o.task {
	case seatTask:
		e.Word(uint64(o.firstSeating.stream))
		e.Bool(o.firstSeating.ownTopics)
	case sweepTask:
		e.Word(uint64(o.stream))
		e.Int(o.births, o.largeTableRate)
		e.Bool(o.voting)
		e.Bool(o.greedy)
		e.Float32(o.leastChance)
		e.Float32(o.evenness)
		e.Float(o.plainShare)
		e.Int(len(o.seeded))
		for _, seeded := range o.seeded {
			e.Bool(seeded)
		}
		o.menu.encode(&e)
	case splitTask:
		e.Int(len(o.splits))
		for _, s := range o.splits {
			e.Int(s.topic, s.word)
			e.Bool(s.wordAlone)
		}
	}
	return seal(e)
}

func unmarshalOrders(data []byte) (*orders, error) {
	d, err := unseal(data, ordersMessage)
	if err != nil {
		return nil, err
	}
	o := &orders{chain: d.Int(), number: d.Int(), task: d.Int(), topics: d.UpTo(maxSlots), pending: make([][]uint16, d.Length())}
	for i := range o.pending {
		o.pending[i] = decodeArray[uint16](d, nil)
	}
	switch o.task {
	case seatTask:
		o.firstSeating = firstSeating{stream: stream(d.Word()), topics: o.topics, ownTopics: d.Bool()}
	case sweepTask:
		o.sweepPlan = sweepPlan{stream: stream(d.Word()), births: d.Int(), largeTableRate: d.Int(), voting: d.Bool(), greedy: d.Bool()}
		o.leastChance, o.evenness, o.plainShare = d.Float32(), d.Float32(), d.Float()
		for range d.Length() {
			o.seeded = append(o.seeded, d.Bool())
		}
		o.menu = decodeMenu(d)
	case splitTask:
		for range d.UpTo(o.topics) {
			o.splits = append(o.splits, split{d.UpTo(o.topics - 1), d.Int(), d.Bool()})
		}
	}
	return o, d.Finish()
}

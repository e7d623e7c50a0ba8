package crf

import (
	"errors"
	"math"
	"slices"
)

// A report is the net change that consecutive shards made in a round. Its size
// follows the counts that changed, not the tokens that moved.
type report struct {
	chain, number int
	topics        int // in the menu; the delta's later slots were born in the round
	first         int // shard
	shards        []shardReport
	delta
}

type shardReport struct {
	logSeating float64
	born       []uint16 // the report's slot for each that the shard added, or none
}

// Combine adds up the reports of consecutive shards, in order, into one. So a
// head with many shards need not hold a report from each.
func Combine(reports ...[]byte) ([]byte, error) {
	r, err := combine(reports)
	if err != nil {
		return nil, err
	}
	return r.marshal(), nil
}

func combine(reports [][]byte) (*report, error) {
	var parts []*report
	for i, data := range reports {
		r, err := unmarshalReport(data)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			if p := parts[i-1]; r.chain != p.chain || r.number != p.number || r.first != p.first+len(p.shards) {
				return nil, errors.New("the reports are not from consecutive shards in one round")
			}
		}
		parts = append(parts, r)
	}
	switch len(parts) {
	case 0:
		return nil, errors.New("there are no reports")
	case 1:
		return parts[0], nil
	}
	return new(rowMerger).net(parts), nil
}

// reportOf returns a shard's moves as they were made, for net.
func (o *orders) reportOf(s *shard, index int) *report {
	own := shardReport{logSeating: s.delta.logSeating}
	for k := o.topics; k < len(s.delta.tables); k++ {
		own.born = append(own.born, uint16(k))
	}
	return &report{o.chain, o.number, o.topics, index, []shardReport{own}, s.delta}
}

// net adds up parts. Dishes that were born in them and still have a table get
// consecutive slots.
func (g *rowMerger) net(parts []*report) *report {
	r := &report{chain: parts[0].chain, number: parts[0].number, topics: parts[0].topics, first: parts[0].first}
	r.reset(r.topics)
	deltas, renames := make([]*delta, len(parts)), make([][]uint16, len(parts))
	for i, p := range parts {
		deltas[i], renames[i] = &p.delta, slices.Repeat([]uint16{none}, len(p.tables))
		for k, tables := range p.tables {
			slot := k
			if k >= r.topics {
				if tables == 0 {
					continue
				}
				slot = len(r.tables)
				r.tokens, r.tables = append(r.tokens, 0), append(r.tables, 0)
			}
			renames[i][k] = uint16(slot)
			r.tokens[slot] += p.tokens[k]
			r.tables[slot] += tables
		}
		for _, s := range p.shards {
			renameAll(s.born, renames[i])
			r.shards = append(r.shards, s)
		}
	}
	g.cursors = zeroed(g.cursors, len(deltas))
	for {
		word := int32(math.MaxInt32)
		for i, d := range deltas {
			if g.cursors[i] < len(d.runs) {
				word = min(word, d.runs[g.cursors[i]].word)
			}
		}
		if word == math.MaxInt32 {
			return r
		}
		g.addRuns(int(word), deltas, renames)
		before := len(r.changes)
		if r.changes = g.flush(r.changes, before); len(r.changes) > before {
			r.runs = append(r.runs, run{word, int32(len(r.changes))})
		}
	}
}

func (r *report) marshal() []byte {
	e := envelope(reportMessage)
	e.Int(r.chain, r.number, r.topics, r.first, len(r.shards))
	for _, s := range r.shards {
		e.Float(s.logSeating)
		encodeArray(&e, s.born)
	}
	e.Int(len(r.tables))
	for k := range r.tables {
		e.Signed(r.tokens[k])
		e.Signed(r.tables[k])
	}
	e.Int(len(r.runs))
	var last run
	for _, run := range r.runs {
		e.Int(int(run.word-last.word), int(run.end-last.end))
		for _, c := range r.changes[last.end:run.end] {
			e.Int(int(c.Topic))
			e.Signed(int(c.N))
		}
		last = run
	}
	return seal(e)
}

func unmarshalReport(data []byte) (*report, error) {
	d, err := unseal(data, reportMessage)
	if err != nil {
		return nil, err
	}
	r := &report{chain: d.Int(), number: d.Int(), topics: d.UpTo(maxSlots), first: d.Int(), shards: make([]shardReport, d.Length())}
	for i := range r.shards {
		r.shards[i] = shardReport{d.Float(), decodeArray[uint16](d, nil)}
	}
	r.reset(d.UpTo(maxSlots))
	for k := range r.tables {
		r.tokens[k], r.tables[k] = d.Signed(), d.Signed()
	}
	r.runs = make([]run, d.Length())
	word := 0
	for i := range r.runs {
		word += d.UpTo(math.MaxInt32)
		for range d.Length() {
			r.changes = append(r.changes, Count{int32(d.UpTo(len(r.tables) - 1)), int32(d.Signed())})
		}
		r.runs[i] = run{int32(word), int32(len(r.changes))}
	}
	return r, d.Finish()
}

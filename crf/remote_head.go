package crf

import (
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/hdptopics/hdptopics/dpmm"
)

// A Head runs a chain whose shards are kept elsewhere, and never sees a
// document. [Pack] prepares each shard once. Then, until the head is done, a
// round gives its [Head.Orders] to [Serve] for every shard, and the reports to
// [Head.Merge]. The messages are opaque, checksummed, and for one version of
// this package.
//
// The result is that of a [Chain] with the same options and NoSplitMerge,
// since those proposals need every table in one place.
type Head struct {
	coordinator
	id      int        // tells its messages from another chain's
	round   int        // counted from 0, which seats the shards
	task    int        // of the coming round
	passes  int        // of splits, since the latest sweep
	pending [][]uint16 // by shard, the renaming that it has yet to apply
}

// NewHead starts a chain on documents of which it knows only how many have
// each length.
func NewHead(lengths map[int]int, vocabulary int, o Options) (*Head, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if o.Sampler != Marginal {
		return nil, errors.New("only the marginal sampler runs on shards that are kept elsewhere")
	}
	sizes := sizeCounts(lengths)
	if len(sizes) == 0 || vocabulary < 1 {
		return nil, errNoWords
	}
	o.NoSplitMerge = true
	h := &Head{coordinator: newCoordinator(nil, sizes, o)}
	if err := h.startMenu(vocabulary); err != nil {
		return nil, err
	}
	h.pending = make([][]uint16, h.options.Shards)
	state, _ := h.MarshalBinary()
	h.id = int(crc32.ChecksumIEEE(state[:len(state)-sealSize]))
	return h, nil
}

// Shards returns the number of shards.
func (h *Head) Shards() int { return h.options.Shards }

// ShardStarts returns, for each shard, the fewest tokens that come before one
// of its documents in the corpus. A document belongs to the last shard whose
// start it reaches.
func (h *Head) ShardStarts() []int { return h.shardStarts() }

// Done reports whether the last round has been merged. The orders are then for
// [Outcome].
func (h *Head) Done() bool { return h.task == outcomeTask }

// Settled is as for a Chain.
func (h *Head) Settled() bool { return h.settled }

// Ceiling is as for a Chain.
func (h *Head) Ceiling() int { return h.ceiling }

// Trace is as for a Chain.
func (h *Head) Trace() []Step { return slices.Clone(h.trace) }

// Menu is as for a Chain.
func (h *Head) Menu() *Menu { return h.menu.clone() }

// Orders returns the message that every shard needs for the coming round.
func (h *Head) Orders() []byte {
	o := orders{chain: h.id, number: h.round, task: h.task, pending: h.pending, topics: h.menu.Topics()}
	switch h.task {
	case seatTask:
		o.firstSeating = h.firstSeating()
	case sweepTask:
		o.sweepPlan = *h.plan()
	case splitTask:
		o.splits = h.splits(h.passes)
		o.topics += len(o.splits)
	}
	return o.marshal()
}

// Merge ends a round. The reports must cover every shard once, in order; each
// is from [Serve] or [Combine].
func (h *Head) Merge(reports ...[]byte) error {
	r, err := combine(reports)
	if err != nil {
		return err
	}
	if r.chain != h.id || r.number != h.round {
		return fmt.Errorf("the reports are not for round %d of this chain", h.round)
	}
	if r.first != 0 || len(r.shards) != h.Shards() {
		return fmt.Errorf("the reports cover %d of %d shards", len(r.shards), h.Shards())
	}
	h.menu.addTopics(r.topics - h.menu.Topics()) // those that splits started
	rename := slices.Clone(h.merge(h.workers, []*delta{&r.delta}, nil)[0])
	if h.task == sweepTask {
		if further := h.coarsen(); further != nil {
			renameAll(rename, further)
		}
		logSeating := 0.0
		for _, s := range r.shards {
			logSeating += s.logSeating
		}
		h.endSweep(logSeating)
	}
	for i, s := range r.shards {
		renameAll(s.born, rename)
		h.pending[i] = slices.Concat(rename[:r.topics], s.born)
	}
	h.advance()
	return nil
}

// advance finds the next round's task, in the order of Chain.Sweep.
func (h *Head) advance() {
	if h.round, h.passes = h.round+1, h.passes+1; h.task != splitTask {
		h.passes = 0
	}
	switch {
	case h.task == sweepTask && h.done():
		h.task = electTask
	case h.task != seatTask && len(h.splits(h.passes)) > 0:
		h.task = splitTask
	case h.done():
		h.task = outcomeTask
	default:
		h.task = sweepTask
	}
}

// MarshalBinary encodes the head between two rounds.
func (h *Head) MarshalBinary() ([]byte, error) {
	e := envelope(headMessage)
	e.Int(h.id, h.round, h.task, h.passes, len(h.lengths))
	for _, l := range h.lengths {
		e.Int(l.Size, l.Count)
	}
	h.coordinator.encode(&e)
	h.menu.encode(&e)
	for _, rename := range h.pending {
		encodeArray(&e, rename)
	}
	return seal(e), nil
}

// UnmarshalBinary decodes what MarshalBinary wrote.
func (h *Head) UnmarshalBinary(data []byte) error {
	d, err := unseal(data, headMessage)
	if err != nil {
		return err
	}
	id, round, task, passes := d.Int(), d.Int(), d.UpTo(outcomeTask), d.UpTo(maxSplitPasses)
	lengths := make([]dpmm.SizeCount, d.Length())
	for i := range lengths {
		lengths[i] = dpmm.SizeCount{Size: d.Int(), Count: d.Int()}
	}
	saved, menu := decodeCoordinator(d), decodeMenu(d)
	pending := make([][]uint16, min(saved.options.Shards, maxShards))
	for i := range pending {
		pending[i] = decodeArray[uint16](d, nil)
	}
	if err := d.Finish(); err != nil {
		return err
	}
	*h = Head{coordinator: newCoordinator(nil, lengths, saved.options), id: id, round: round, task: task, passes: passes, pending: pending}
	h.schedule, h.score, h.menu = saved.schedule, saved.score, menu
	return nil
}

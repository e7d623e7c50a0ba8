package crf

import (
	"errors"
	"hash/crc32"
	"io"
	"math"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

const chainVersion = 3

// Encode writes the chain without its documents, for Resume. It is a checkpoint
// for this version of the package, not a format to keep.
func (c *Chain) Encode(w io.Writer) error {
	var e wire.Encoder
	e.Int(chainVersion, int(fingerprint(c.docs)))
	e.Bool(c.inherited != nil)
	if c.inherited != nil {
		c.inherited.encode(&e)
	}
	c.coordinator.encode(&e)
	for _, s := range c.shards {
		s.encodeSeating(&e)
		if _, err := w.Write(e); err != nil {
			return err
		}
		e = e[:0]
	}
	return nil
}

// Resume reads a saved chain, which goes on exactly as it would have. docs must
// be the documents that it was started on.
func Resume(r io.Reader, docs [][]int32, threads int) (*Chain, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	d := &wire.Decoder{Data: data}
	expectVersion(d, chainVersion)
	if d.Int() != int(fingerprint(docs)) && d.Err == nil {
		return nil, errors.New("the chain was saved for other documents")
	}
	var inherited *Menu
	if d.Bool() {
		inherited = decodeMenu(d)
	}
	saved := decodeCoordinator(d)
	saved.options.Threads = threads
	vocabulary := len(saved.menu.base)
	if !d.Require(inherited == nil || inherited.Vocabulary() <= vocabulary && inherited.Topics() <= saved.topics) {
		return nil, d.Err
	}
	c, err := assemble(inherited, docs, vocabulary, saved.options)
	if err != nil {
		return nil, err
	}
	c.restore(saved)

	// Counting the seating afresh makes the counts right whatever was read.
	seatings := make([]seating, len(c.shards))
	for i, s := range c.shards {
		seatings[i] = s.decodeSeating(d, saved.topics)
	}
	if err := d.Finish(); err != nil {
		return nil, err
	}
	c.pass(func(w *worker, i int) { w.reseat(c.shards[i], seatings[i], saved.topics) })
	if c.menu.Topics() != saved.topics {
		return nil, wire.ErrDamaged
	}
	return c, nil
}

func fingerprint(docs [][]int32) (sum uint32) {
	var e wire.Encoder
	for _, doc := range docs {
		e = e[:0]
		e.Int(len(doc))
		for _, word := range doc {
			e.Int(int(word))
		}
		sum = crc32.Update(sum, crc32.IEEETable, e)
	}
	return sum
}

// encode writes all of a coordinator but the menu's counts.
func (c *coordinator) encode(e *wire.Encoder) {
	encodeOptions(e, c.options)
	e.Int(c.ceiling, c.last, len(c.trace))
	e.Bool(c.settled)
	e.Bool(c.needsSupport)
	e.Bool(c.warmsUp)
	e.Float(c.leastEta)
	for _, s := range c.trace {
		e.Int(s.Topics, s.Tables)
		e.Float(s.Alpha, s.Gamma, s.Eta, s.LogJoint)
	}
	e.Int(c.score.topics, c.score.tables)
	e.Float(c.score.logRest, c.menu.alpha, c.menu.gamma, c.menu.eta)
	e.Int(c.menu.Topics(), c.menu.Vocabulary())
	for _, mass := range c.menu.base {
		e.Float32(mass)
	}
}

type savedCoordinator struct {
	schedule
	score  score
	menu   Menu // its hyperparameters only
	topics int
}

func decodeCoordinator(d *wire.Decoder) (c savedCoordinator) {
	c.options = decodeOptions(d)
	c.ceiling, c.last = d.UpTo(maxSlots-1), d.UpTo(math.MaxInt32)
	c.trace = make([]Step, d.UpTo(len(d.Data)/26))
	c.settled, c.needsSupport, c.warmsUp, c.leastEta = d.Bool(), d.Bool(), d.Bool(), d.Float()
	d.Require(c.leastEta == 0 || c.leastEta >= minParameter)
	for i := range c.trace {
		c.trace[i] = Step{
			Sweep: i + 1, Topics: d.Int(), Tables: d.Int(),
			Alpha: d.Float(), Gamma: d.Float(), Eta: d.Float(), LogJoint: d.Float(),
		}
	}
	c.score = score{topics: d.Int(), tables: d.Int(), logRest: d.Float()}
	c.menu = Menu{alpha: decodeParameter(d), gamma: decodeParameter(d), eta: decodeParameter(d)}
	c.topics = d.UpTo(maxSlots - 1)
	c.menu.base = make([]float32, d.UpTo(len(d.Data)/4))
	for word := range c.menu.base {
		c.menu.base[word] = decodeBaseMass(d)
	}
	return c
}

func (c *coordinator) restore(saved savedCoordinator) {
	c.schedule, c.score = saved.schedule, saved.score
	m := c.menu
	m.alpha, m.gamma, m.eta = saved.menu.alpha, saved.menu.gamma, saved.menu.eta
	m.addWords(len(saved.menu.base))
	m.addTopics(saved.topics - m.Topics())
	m.base = saved.menu.base
}

func (s *shard) encodeSeating(e *wire.Encoder) {
	e.Bool(len(s.leaders) > 0)
	for doc := range s.documents() {
		e.Int(len(s.dishesOf(doc)))
		encodeSlots(e, s.dishesOf(doc))
		if len(s.dishesOf(doc)) > 1 {
			encodeSlots(e, s.seatsOf(doc))
		}
		if len(s.leaders) == 0 {
			continue
		}
		if e.Int(int(s.leads[doc])); s.leads[doc] > 0 {
			e.Int(int(s.leaders[doc]))
			encodeSlots(e, s.keptOf(doc))
		}
	}
}

// decodeSeating reads the shard's votes into it, and returns its seating.
func (s *shard) decodeSeating(d *wire.Decoder, topics int) seating {
	t := seating{seats: s.seats, firsts: make([]int32, 1, s.documents()+1)}
	if d.Bool() {
		s.votes.open(s)
	}
	for doc := range s.documents() {
		seats := s.seatsOf(doc)
		tables := d.UpTo(min(len(seats), maxSlots))
		t.dishes = padded(t.dishes, len(t.dishes)+tables)
		decodeSlots(d, t.dishes[len(t.dishes)-tables:], topics)
		t.firsts = append(t.firsts, int32(len(t.dishes)))
		if tables > 1 {
			decodeSlots(d, seats, tables)
		}
		seen := 0
		for _, seat := range seats {
			d.Require(int(seat) <= seen)
			seen = max(seen, int(seat)+1)
		}
		d.Require(seen == tables)
		if len(s.leaders) == 0 {
			continue
		}
		if lead := d.UpTo(maxVotingSweeps); lead > 0 {
			s.leaders[doc], s.leads[doc] = uint16(d.UpTo(topics-1)), uint16(lead)
			decodeSlots(d, s.keptOf(doc), topics)
		}
	}
	return t
}

// reseat seats a shard where no one is seated yet.
func (w *worker) reseat(s *shard, to seating, topics int) {
	w.rewrite(s, topics, func(doc int) {
		w.enter(w.words, w.seats, to.dishes[to.firsts[doc]:to.firsts[doc+1]])
		for i, t := range w.seats {
			w.note(w.words[i], none, w.tables[t].dish)
		}
	})
}

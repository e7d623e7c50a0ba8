package crf

import (
	"errors"
	"hash/crc32"
	"io"
	"math"
)

const chainVersion = 1

// Save writes the chain without its documents, for Resume. It is a checkpoint
// for this version of the package, not a format to keep.
func (c *Chain) Save(w io.Writer) error {
	var e encoder
	e.int(chainVersion, int(fingerprint(c.docs)))
	e.bool(c.inherited != nil)
	if c.inherited != nil {
		c.inherited.encode(&e)
	}
	c.office.encode(&e)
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
	d := &decoder{data: data}
	if err := d.version(chainVersion); err != nil {
		return nil, err
	}
	if d.int() != int(fingerprint(docs)) && !d.bad {
		return nil, errors.New("the chain was saved for other documents")
	}
	var inherited *Menu
	if d.bool() {
		inherited = decodeMenu(d)
	}
	saved := decodeOffice(d)
	saved.options.Threads = threads
	vocabulary := len(saved.menu.base)
	if !d.require(inherited == nil || inherited.Vocabulary() <= vocabulary && inherited.Topics() <= saved.topics) {
		return nil, errDamaged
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
	if err := d.finish(); err != nil {
		return nil, err
	}
	c.pass(func(w *worker, i int) { w.reseat(c.shards[i], seatings[i], saved.topics) })
	if c.menu.Topics() != saved.topics {
		return nil, errDamaged
	}
	return c, nil
}

func fingerprint(docs [][]int32) (sum uint32) {
	var e encoder
	for _, doc := range docs {
		e = e[:0]
		e.int(len(doc))
		for _, word := range doc {
			e.int(int(word))
		}
		sum = crc32.Update(sum, crc32.IEEETable, e)
	}
	return sum
}

// encode writes all of an office but the menu's counts.
func (f *office) encode(e *encoder) {
	o := f.options
	e.int(int(o.Sampler), int(o.Base), o.Topics, o.InitTopics, o.Sweeps, o.Chain, o.Shards)
	e.float(o.Alpha, o.Gamma, o.Eta)
	e.word(o.Seed)
	e.bool(o.NoSplitMerge)

	e.int(f.last, len(f.trace))
	e.bool(f.settled)
	for _, s := range f.trace {
		e.int(s.Topics, s.Tables)
		e.float(s.Alpha, s.Gamma, s.LogJoint)
	}
	e.int(f.score.topics, f.score.tables)
	e.float(f.score.logRest, f.menu.alpha, f.menu.gamma)
	e.int(f.menu.Topics(), f.menu.Vocabulary())
	for _, mass := range f.menu.base {
		e.float32(mass)
	}
}

type savedOffice struct {
	schedule
	score  score
	menu   Menu // its hyperparameters only
	topics int
}

func decodeOffice(d *decoder) (f savedOffice) {
	f.options = Options{
		Sampler: Sampler(d.int()), Base: Base(d.int()), Topics: d.int(), InitTopics: d.int(),
		Sweeps: d.int(), Chain: d.int(), Shards: d.int(),
		Alpha: d.float(), Gamma: d.float(), Eta: d.parameter(), Seed: d.word(), NoSplitMerge: d.bool(),
	}
	f.last = d.upTo(math.MaxInt32)
	f.trace = make([]Step, d.upTo(len(d.data)/26))
	f.settled = d.bool()
	for i := range f.trace {
		f.trace[i] = Step{
			Sweep: i + 1, Topics: d.int(), Tables: d.int(),
			Alpha: d.float(), Gamma: d.float(), Eta: f.options.Eta, LogJoint: d.float(),
		}
	}
	f.score = score{topics: d.int(), tables: d.int(), logRest: d.float()}
	f.menu = Menu{alpha: d.parameter(), gamma: d.parameter(), eta: f.options.Eta}
	f.topics = d.upTo(maxSlots - 1)
	f.menu.base = make([]float32, d.upTo(len(d.data)/4))
	for word := range f.menu.base {
		f.menu.base[word] = d.baseMass()
	}
	return f
}

func (f *office) restore(saved savedOffice) {
	f.schedule, f.score = saved.schedule, saved.score
	m := f.menu
	m.alpha, m.gamma, m.eta = saved.menu.alpha, saved.menu.gamma, saved.menu.eta
	m.addWords(len(saved.menu.base))
	m.addTopics(saved.topics - m.Topics())
	m.base = saved.menu.base
}

func (s *shard) encodeSeating(e *encoder) {
	e.bool(s.leaders != nil)
	for doc := range s.documents() {
		e.int(len(s.dishesOf(doc)))
		e.slots(s.dishesOf(doc))
		if len(s.dishesOf(doc)) > 1 {
			e.slots(s.seatsOf(doc))
		}
		if s.leaders == nil {
			continue
		}
		if e.int(int(s.leads[doc])); s.leads[doc] > 0 {
			e.int(int(s.leaders[doc]))
			e.slots(s.keptOf(doc))
		}
	}
}

// decodeSeating reads the shard's ballot into it, and returns its seating.
func (s *shard) decodeSeating(d *decoder, topics int) seating {
	t := seating{seats: s.seats, firsts: make([]int32, 1, s.documents()+1)}
	if d.bool() {
		s.ballot.open(s)
	}
	for doc := range s.documents() {
		seats := s.seatsOf(doc)
		tables := d.upTo(min(len(seats), maxSlots))
		t.dishes = padded(t.dishes, len(t.dishes)+tables)
		d.slots(t.dishes[len(t.dishes)-tables:], topics)
		t.firsts = append(t.firsts, int32(len(t.dishes)))
		if tables > 1 {
			d.slots(seats, tables)
		}
		seen := 0
		for _, seat := range seats {
			d.require(int(seat) <= seen)
			seen = max(seen, int(seat)+1)
		}
		d.require(seen == tables)
		if s.leaders == nil {
			continue
		}
		if lead := d.upTo(votingSweeps); lead > 0 {
			s.leaders[doc], s.leads[doc] = uint16(d.upTo(topics-1)), uint16(lead)
			d.slots(s.keptOf(doc), topics)
		}
	}
	return t
}

func (e *encoder) slots(values []uint16) {
	for _, v := range values {
		e.int(int(v))
	}
}

func (d *decoder) slots(values []uint16, below int) {
	for i := range values {
		values[i] = uint16(d.upTo(below - 1))
	}
}

// reseat seats a shard where no one is seated yet.
func (w *worker) reseat(s *shard, to seating, topics int) {
	w.rewrite(s, topics, func(doc int) {
		w.enter(w.words, w.seats, to.dishes[to.firsts[doc]:to.firsts[doc+1]])
	})
}

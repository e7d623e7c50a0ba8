package worker

import (
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/findings"
)

// A plan says where parts and shards start in the corpus.
type plan struct {
	Vocabulary    int
	Tokens        int
	PartDocuments []int // fitted documents before each part
	PartTokens    []int // and their tokens
	ShardTokens   []int
	Rows          [corpus.Unreadable + 1]int // by status
	Garbled       int
	Dating        dating
	Frame         findings.Frame // once the documents have been surveyed
	Warnings      []string       `json:"warnings,omitempty"` // which the Python side prints
}

// A status is what the Python side reads of a head.
type status struct {
	Shards int  `json:"shards"`
	Tokens int  `json:"tokens,omitempty"` // only at the start
	Sweep  int  `json:"sweep"`
	Topics int  `json:"topics"`
	Done   bool `json:"done"`
}

func (c *call) giveHead(h *crf.Head, tokens int) {
	s := status{Shards: h.Shards(), Tokens: tokens, Done: h.Done()}
	if trace := h.Trace(); len(trace) > 0 {
		s.Sweep, s.Topics = len(trace), trace[len(trace)-1].Topics
	}
	c.giveValues(h)
	c.give(h.Orders())
	c.giveValues(s)
}

func start(c *call) error {
	lexicon := new(corpus.Lexicon)
	if err := c.takeValues(lexicon); err != nil {
		return err
	}
	p, lengths, tokens := plan{Vocabulary: lexicon.Len(), Dating: newDating()}, map[int]int{}, 0
	for frame := range c.rest {
		var t tally
		c.decode(frame, &t)
		p.PartDocuments, p.PartTokens = append(p.PartDocuments, p.Rows[corpus.OK]), append(p.PartTokens, tokens)
		for length, n := range t.Lengths {
			lengths[length] += n
			tokens += length * n
		}
		for i, n := range t.Rows {
			p.Rows[i] += n
		}
		p.Garbled += t.Garbled
		p.Dating.add(t.Dating)
	}
	p.Warnings = p.Dating.settle(c.DateOrder)
	if tokens == 0 {
		return fmt.Errorf("no usable text: %d documents have no word left and %d are unreadable",
			p.Rows[corpus.Empty], p.Rows[corpus.Unreadable])
	}
	head, err := crf.NewHead(lengths, lexicon.Len(), c.Sampler)
	if err != nil {
		return err
	}
	p.Tokens, p.ShardTokens = tokens, head.ShardStarts()
	c.giveValues(p)
	c.giveHead(head, tokens)
	return nil
}

// holder returns the last of the ascending starts that position reaches.
func holder(starts []int, position int) int {
	i, _ := slices.BinarySearch(starts, position+1)
	return i - 1
}

// A dealer gathers consecutive lists that go to one place into one frame.
type dealer struct {
	*call
	to    int
	frame []byte
}

// add sends list to a shard or part. A new frame would open with prefix.
func (d *dealer) add(to int, prefix func() []byte, list []int32) {
	if to != d.to || d.frame == nil {
		d.flush()
		d.to, d.frame = to, prefix()
	}
	d.frame = appendList(d.frame, list)
}

func (d *dealer) flush() {
	if d.frame != nil {
		d.send(d.to, d.frame)
		d.frame = nil
	}
}

// deal divides a part's bags among the shards.
func deal(c *call) error {
	var p plan
	var l ledger
	if err := c.takeValues(&p, &l); err != nil {
		return err
	}
	if c.Index < 0 || c.Index >= len(p.PartTokens) {
		return fmt.Errorf("the plan has no part %d", c.Index)
	}
	d, documents, tokens := dealer{call: c}, p.PartDocuments[c.Index], p.PartTokens[c.Index]
	for i := range l {
		if l.status(i) == corpus.OK {
			d.add(holder(p.ShardTokens, tokens), func() []byte { return withFirst(documents) }, l.bag(i))
			documents, tokens = documents+1, tokens+len(l.bag(i))
		}
	}
	d.flush()
	return nil
}

func pack(c *call) error {
	var p plan
	if err := c.takeValues(&p); err != nil {
		return err
	}
	var bags [][]int32
	before := 0
	for frame := range c.rest {
		first, data := cutFirst(frame)
		if bags == nil {
			before = first
		}
		more, err := decodeLists(data)
		if err != nil {
			return err
		}
		bags = append(bags, more...)
	}
	documents, err := crf.Pack(bags, p.Vocabulary, c.Index, before)
	if err == nil {
		c.give(append(withFirst(before), documents...))
	}
	return err
}

// serve does a round's work on consecutive shards.
func serve(c *call) error {
	shards := func(yield func(documents, seating []byte) bool) {
		c.pairs(func(frame, seating []byte) bool {
			_, documents := cutFirst(frame)
			return yield(documents, seating)
		})
	}
	return c.giveReport(crf.Serve(c.take(), shards, c.give))
}

func combine(c *call) error { return c.giveReport(crf.Combine(slices.Collect(c.rest)...)) }

func (c *call) giveReport(report []byte, err error) error {
	if err == nil {
		c.give(report)
	}
	return err
}

func merge(c *call) error {
	head := new(crf.Head)
	if err := c.takeValues(head); err != nil {
		return err
	}
	if err := head.Merge(slices.Collect(c.rest)...); err != nil {
		return err
	}
	c.giveHead(head, 0)
	return nil
}

// outcome returns each document's topics to its part, as a list of topics and
// counts in turn, the main topic first.
func outcome(c *call) error {
	var p plan
	if err := c.takeValues(&p); err != nil {
		return err
	}
	orders, d := c.take(), dealer{call: c}
	var list []int32
	for frame, seating := range c.pairs {
		doc, documents := cutFirst(frame)
		outcomes, err := crf.Outcome(orders, documents, seating)
		if err != nil {
			return err
		}
		for counts := range outcomes {
			list = list[:0]
			for _, count := range counts {
				list = append(list, count.Topic, count.N)
			}
			d.add(holder(p.PartDocuments, doc), func() []byte { return nil }, list)
			doc++
		}
	}
	d.flush()
	return nil
}

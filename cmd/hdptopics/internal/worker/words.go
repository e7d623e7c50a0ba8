package worker

import (
	"crypto/sha256"
	"strings"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/corpus"
)

func count(c *call) error {
	census, err := corpus.Count(c.ctx, part(c.take()).stream(), c.Text)
	if err == nil {
		c.giveValues(census)
	}
	return err
}

func (c *call) takeCensuses() *corpus.Census {
	sum := new(corpus.Census)
	for frame := range c.rest {
		var next corpus.Census
		c.decode(frame, &next)
		c.fail(sum.Merge(&next))
	}
	return sum
}

func addCensuses(c *call) error {
	c.giveValues(c.takeCensuses())
	return nil
}

func chooseLexicon(c *call) error {
	lexicon, summary := c.takeCensuses().Lexicon()
	c.giveValues(lexicon, summary)
	return nil
}

// A ledger has a list for each document of a part: its status, and then its bag
// if it is OK, or its original's place in the part if it is a duplicate.
type ledger [][]int32

func (l *ledger) UnmarshalBinary(data []byte) (err error) {
	*l, err = decodeLists(data)
	for i, entry := range *l {
		if len(entry) == 0 || l.status(i) == corpus.Duplicate && (len(entry) != 2 || int(entry[1]) >= i) {
			return errLists
		}
	}
	return err
}

func (l ledger) status(doc int) corpus.Status { return corpus.Status(l[doc][0]) }
func (l ledger) bag(doc int) []int32          { return l[doc][1:] }
func (l ledger) original(doc int) int         { return int(l[doc][1]) }

// A tally is all that the driver learns of a part.
type tally struct {
	Lengths map[int]int                // how many fitted documents have each length
	Rows    [corpus.Unreadable + 1]int // by status
	Garbled int                        // documents that had bytes in another encoding
	Dating  dating
	Digest  []byte // of the ledger, so that a changed input is never resumed
}

func bag(c *call) error {
	lexicon := new(corpus.Lexicon)
	if err := c.takeValues(lexicon); err != nil {
		return err
	}
	p := part(c.take())
	originals, err := c.findCopies(lexicon, p)
	if err != nil {
		return err
	}
	t := tally{Lengths: map[int]int{}, Dating: newDating()}
	var data []byte
	var entry []int32
	var statuses []corpus.Status
	for r := range p.rows {
		t.Dating.see(r, c.DateOrder)
		d, status := r.Document, corpus.OK
		entry = append(entry[:0], 0)
		if original, copied := originals[len(statuses)]; copied && statuses[original] == corpus.OK {
			status, entry = corpus.Duplicate, append(entry, int32(original))
		} else if words := lexicon.Bag(d); len(words) > 0 {
			entry = append(entry, words...)
			t.Lengths[len(words)]++
		} else if status = corpus.Empty; d.Err != nil {
			status = corpus.Unreadable
		}
		if strings.ContainsRune(d.Text, utf8.RuneError) {
			t.Garbled++
		}
		t.Rows[status]++
		entry[0] = int32(status)
		data, statuses = appendList(data, entry), append(statuses, status)
	}
	digest := sha256.Sum256(data)
	t.Digest = digest[:]
	c.give(data)
	c.giveValues(t)
	return nil
}

// findCopies maps each document that repeats an earlier one of its part to that one.
func (c *call) findCopies(lexicon *corpus.Lexicon, p part) (map[int]int, error) {
	if c.Text.KeepDuplicates || !p.hasText() {
		return nil, nil
	}
	own, err := lexicon.Extend(c.ctx, p.stream(), 0)
	if err != nil {
		return nil, err
	}
	originals, owners := map[int]int{}, make([]int, len(own.Bags))
	for i, row := range own.Rows {
		switch row.Status {
		case corpus.OK:
			owners[row.Bag] = i
		case corpus.Duplicate:
			originals[i] = owners[row.Bag]
		}
	}
	return originals, nil
}

package worker

import (
	"errors"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/findings"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// A total is what a model needs of the documents once it has its themes.
type total struct {
	Documents []int  // by main theme
	Sums      []byte // by time and group, if there are any
}

func takeTotal(c *call) error {
	var p plan
	var m stored
	if err := c.takeValues(&p, &m); err != nil {
		return err
	}
	place, spell, t := m.placer(), p.Frame.Speller(), total{Documents: make([]int, len(m.Grouping.Themes))}
	d := findings.Documents{Seating: new(fitted.Seating), CopiesFitted: c.Text.KeepDuplicates, Themes: len(t.Documents), ThemeOf: m.Grouping.ThemeOf}
	var topics []int32
	for f := range c.takeSeated(&p.Dating) {
		r := corpus.Row{Group: spell(f.Group), Time: f.Time, Status: f.status, Bag: -1}
		switch f.status {
		case corpus.OK:
			topics = topics[:0]
			for pair := range slices.Chunk(f.counts, 2) { // which word has which topic does not matter here
				for range pair[1] {
					topics = append(topics, int32(m.Counts.IDs[pair[0]]))
				}
			}
			theme := place(f)
			t.Documents[theme-1]++
			r.Bag, d.BagThemes = d.Seating.Bags(), append(d.BagThemes, int32(theme))
			d.Seating.Add(int(topics[0]), f.bag, topics)
		case corpus.Duplicate:
			r.Bag = d.Rows[f.original].Bag
		}
		d.Rows = append(d.Rows, r)
	}
	if p.Frame.Periods != nil || p.Frame.Groups != nil {
		t.Sums = c.encodeSums(p.Frame.Sum(d))
	}
	c.giveValues(t)
	return nil
}

func (c *call) encodeSums(sums *findings.Sums) []byte {
	if sums == nil {
		return nil
	}
	data, err := sums.MarshalBinary()
	c.fail(err)
	return data
}

// takeTotals adds up the remaining frames.
func (c *call) takeTotals() (documents []int, sums *findings.Sums) {
	for frame := range c.rest {
		var t total
		if c.decode(frame, &t); documents == nil {
			documents = make([]int, len(t.Documents))
		}
		if len(t.Documents) != len(documents) {
			c.fail(errOtherThemes)
			return nil, nil
		}
		for i, n := range t.Documents {
			documents[i] += n
		}
		if t.Sums == nil {
			continue
		}
		next := new(findings.Sums)
		if c.decode(t.Sums, next); c.err != nil {
			return nil, nil
		} else if sums == nil {
			sums = next
		} else {
			c.fail(sums.Merge(next))
		}
	}
	return documents, sums
}

var errOtherThemes = errors.New("the totals are of another model's themes")

func addTotals(c *call) error {
	documents, sums := c.takeTotals()
	c.giveValues(total{documents, c.encodeSums(sums)})
	return nil
}

// complete puts the totals into a model, which had to count its themes' documents by main topics.
func complete(c *call) error {
	var p plan
	var m stored
	if err := c.takeValues(&p, &m); err != nil {
		return err
	}
	documents, sums := c.takeTotals()
	if len(documents) != len(m.Grouping.Themes) {
		return errOtherThemes
	}
	for i, n := range documents {
		m.Grouping.Themes[i].Documents = n
	}
	if m.Sums = sums; sums != nil {
		sums.Finish(p.Frame)
	}
	c.giveFile(m.Encode)
	return nil
}

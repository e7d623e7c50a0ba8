package worker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// A seated document is one of a part, with what the chain made of it.
type seated struct {
	corpus.Document
	status   corpus.Status
	renamed  bool    // its id repeated an earlier one
	original int     // a duplicate's, as a place in the part
	bag      []int32 // a duplicate has its original's, as it has its counts
	counts   []int32 // topics of the menu and their tokens in turn
}

// takeSeated reads a part, its ledger, its outcomes and its changed ids, and joins them.
func (c *call) takeSeated(dates *dating) iter.Seq[seated] {
	var l ledger
	p := part(c.take())
	c.decode(c.take(), &l)
	outcomes, err := decodeLists(c.take())
	c.fail(err)
	changed := map[int]string{}
	c.takeIDs(func(_, row int, id string) { changed[row] = id })
	return func(yield func(seated) bool) {
		counts := make([][]int32, 0, len(l))
		for r := range p.rows {
			i := len(counts)
			if i == len(l) || l.status(i) == corpus.OK && len(outcomes) == 0 {
				c.fail(errors.New("a part has more documents than results"))
				return
			}
			f := seated{Document: r.Document, status: l.status(i), renamed: changed[i] != ""}
			f.ID, f.Time = cmp.Or(changed[i], f.ID), dates.time(r)
			switch f.status {
			case corpus.OK:
				f.bag, f.counts, outcomes = l.bag(i), outcomes[0], outcomes[1:]
			case corpus.Duplicate:
				f.original = l.original(i)
				f.bag, f.counts = l.bag(f.original), counts[f.original]
			}
			if counts = append(counts, f.counts); !yield(f) {
				return
			}
		}
		if len(counts) < len(l) || len(outcomes) > 0 {
			c.fail(errors.New("a part has more results than documents"))
		}
	}
}

// A result is a document's row in the output. Spark reads it by a fixed schema.
type result struct {
	ID     string       `json:"id,omitempty"`
	Source string       `json:"source,omitempty"`
	Status string       `json:"status"`
	Tokens int          `json:"tokens"`
	Topic  int          `json:"topic,omitempty"`
	Share  float64      `json:"share,omitempty"`
	Text   string       `json:"text,omitempty"`
	Topics []topicCount `json:"topics"`
	Theme  int          `json:"theme,omitempty"`

	ThemeName string `json:"theme_name,omitempty"`
	TopicName string `json:"topic_name,omitempty"`
	Group     string `json:"group,omitempty"`
	Time      string `json:"time,omitempty"`
}

type topicCount struct {
	Topic int `json:"topic"`
	Count int `json:"count"`
}

// resultsInFrame keeps a frame near a megabyte.
const resultsInFrame = 4096

// describe gives the results of a part's documents, as JSON arrays.
func describe(c *call) error {
	var p plan
	var m stored
	if err := c.takeValues(&p, &m); err != nil {
		return err
	}
	ids, place, spell := m.Counts.IDs, m.placer(), p.Frame.Speller()
	var results []result
	for f := range c.takeSeated(&p.Dating) {
		r := result{ID: f.ID, Source: f.Source, Status: f.status.String(), Text: f.Excerpt(), Topics: []topicCount{}}
		for pair := range slices.Chunk(f.counts, 2) {
			r.Topics, r.Tokens = append(r.Topics, topicCount{ids[pair[0]], int(pair[1])}), r.Tokens+int(pair[1])
		}
		if r.Tokens > 0 {
			r.Topic, r.Share = r.Topics[0].Topic, round.Share(float64(r.Topics[0].Count)/float64(r.Tokens))
			r.Theme = place(f)
			r.ThemeName, r.TopicName = m.Naming.Themes[r.Theme-1].Title(), m.Naming.Topics[r.Topic-1].Title()
		}
		if r.Group = spell(f.Group); !f.Time.IsZero() {
			r.Time = f.Time.Format(time.RFC3339)
		}
		slices.SortFunc(r.Topics, func(a, b topicCount) int { return cmp.Or(b.Count-a.Count, a.Topic-b.Topic) })
		if results = append(results, r); len(results) == resultsInFrame {
			c.giveValues(results)
			results = results[:0]
		}
	}
	if len(results) > 0 {
		c.giveValues(results)
	}
	return nil
}

func (c *call) takeModel() (*hdptopics.Model, error) {
	return hdptopics.Decode(bytes.NewReader(c.take()))
}

// infer answers each part with a frame that has a line of JSON for each document.
func infer(c *call) error {
	model, err := c.takeModel()
	if err == nil && model.Embedded() { // or every row would come back without topics
		model, err = model.WithEncoder(c.ctx, hdptopics.Embed{})
	}
	if err != nil {
		return err
	}
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	for frame := range c.rest {
		lines.Reset()
		for d := range part(frame).documents {
			found := model.Infer(d)
			r := result{Status: found.Status.String(), Tokens: found.Tokens, Topic: found.Topic, Share: round.Share(found.Share), Topics: []topicCount{}, Theme: found.Theme}
			for _, t := range found.Topics {
				r.Topics = append(r.Topics, topicCount(t))
			}
			c.fail(encoder.Encode(r))
		}
		c.give(lines.Bytes())
	}
	return nil
}

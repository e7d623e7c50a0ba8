package worker

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/findings"
)

// A survey is what a model needs of the documents.
type survey struct {
	Topics []members // by menu index
	Sample []byte    // lists of words and topics in turn

	RepeatedIDs int
	Census      *findings.Census
}

// The members of a topic are the documents that have it as their main one.
type members struct {
	Documents int
	Examples  []candidate // the most typical first
	Excerpts  []excerpt   // by lot
	Room      int         // for excerpts
}

type candidate struct {
	hdptopics.Example
	Score float32 // not float64, so that processors agree
}

const examples = 5

// place returns where a candidate with this score would stand.
func (m *members) place(score float32) int {
	at := len(m.Examples)
	for at > 0 && m.Examples[at-1].Score < score {
		at--
	}
	return at
}

func (m *members) offer(c candidate) {
	at := m.place(c.Score)
	if at < examples && !slices.ContainsFunc(m.Examples, func(e candidate) bool { return e.Text == c.Text }) {
		m.Examples = slices.Insert(m.Examples[:min(len(m.Examples), examples-1)], at, c)
	}
}

func takeSurvey(c *call) error {
	var p plan
	head := new(crf.Head)
	if err := c.takeValues(&p, head); err != nil {
		return err
	}
	if c.Index < 0 || c.Index >= len(p.PartDocuments) {
		return fmt.Errorf("the plan has no part %d", c.Index)
	}
	menu, doc := head.Menu(), p.PartDocuments[c.Index]
	s := survey{Topics: newMembers(menu, p.Tokens), Census: findings.NewCensus()}
	for f := range c.takeSeated(&p.Dating) {
		if f.renamed {
			s.RepeatedIDs++
		}
		if f.counts != nil {
			s.Census.Add(f.Time, f.Group)
		}
		if f.status != corpus.OK {
			continue
		}
		if p.samples(doc) {
			s.Sample = appendList(s.Sample, withTopics(menu, f))
		}
		m := &s.Topics[f.counts[0]]
		if f.Terms == nil && m.wants(lot(doc)) {
			m.keep(excerpt{lot(doc), f.Excerpt()})
		}
		doc++
		m.Documents++
		if score := closeness(menu, f.counts[0], f.bag); m.place(score) < examples {
			m.offer(candidate{hdptopics.Example{ID: f.ID, Text: f.Excerpt()}, score})
		}
	}
	c.giveValues(s)
	return nil
}

// closeness is the Bhattacharyya coefficient Σ √(p(w|d) p(w|k)) of a bag, which
// it sorts, and a topic.
func closeness(menu *crf.Menu, topic int32, bag []int32) float32 {
	slices.Sort(bag)
	sum := 0.0
	for i, j := 0, 0; i < len(bag); i = j {
		for j < len(bag) && bag[j] == bag[i] {
			j++
		}
		sum += math.Sqrt(float64(j-i) * menu.Probability(int(topic), int(bag[i])))
	}
	return float32(sum / math.Sqrt(float64(len(bag))))
}

func (c *call) takeSurveys() (sum survey) {
	sum.Census = findings.NewCensus()
	for frame := range c.rest {
		var next survey
		if c.decode(frame, &next); sum.Topics == nil {
			sum.Topics = make([]members, len(next.Topics))
		}
		if len(next.Topics) != len(sum.Topics) || next.Census == nil {
			c.fail(errors.New("the surveys are of different chains"))
			break
		}
		sum.Census.Merge(next.Census)
		sum.Sample, sum.RepeatedIDs = append(sum.Sample, next.Sample...), sum.RepeatedIDs+next.RepeatedIDs
		for k, m := range next.Topics {
			sum.Topics[k].Documents, sum.Topics[k].Room = sum.Topics[k].Documents+m.Documents, m.Room
			for _, e := range m.Excerpts {
				sum.Topics[k].keep(e)
			}
			for _, e := range m.Examples {
				sum.Topics[k].offer(e)
			}
		}
	}
	return sum
}

func addSurveys(c *call) error {
	c.giveValues(c.takeSurveys())
	return nil
}

func assemble(c *call) error {
	var p plan
	var summary corpus.Summary
	head, lexicon := new(crf.Head), new(corpus.Lexicon)
	if err := c.takeValues(&p, head, lexicon, &summary); err != nil {
		return err
	}
	s := c.takeSurveys()
	summary.RepeatedIDs = s.RepeatedIDs
	notes := slices.Concat(c.Notes, p.notes(summary), p.Warnings)
	p.Frame, p.Warnings = s.Census.Frame(c.Period)
	parts := hdptopics.Parts{
		Lexicon: lexicon, Menu: head.Menu(), Options: c.Sampler, Trace: head.Trace(), Settled: head.Settled(),
		Empty: p.Rows[corpus.Empty], Duplicates: p.Rows[corpus.Duplicate], Unreadable: p.Rows[corpus.Unreadable],
		Notes: append(notes, p.Warnings...),
	}
	if head.Ceiling() > 0 && c.Sampler.Topics == 0 {
		parts.Notes = append(parts.Notes, "merged topics that too few documents supported")
	}
	parts.Options.Shards, parts.Options.NoSplitMerge = head.Shards(), true
	for _, m := range s.Topics {
		var chosen []hdptopics.Example
		for _, e := range m.Examples {
			chosen = append(chosen, e.Example)
		}
		parts.Documents, parts.Examples = append(parts.Documents, m.Documents), append(parts.Examples, chosen)
		parts.Excerpts = append(parts.Excerpts, m.texts())
	}
	var err error
	if parts.Sample, err = decodeSample(s.Sample); err != nil {
		return err
	}
	model, err := hdptopics.Assemble(parts)
	if err == nil && c.Themes > 0 {
		model, err = model.WithThemes(c.Themes)
	}
	if err == nil {
		c.giveValues(p)
		c.giveFile(model.Encode)
	}
	return err
}

func (p plan) notes(s corpus.Summary) []string {
	s.OK, s.Empty, s.Duplicates, s.Unreadable = p.Rows[corpus.OK], p.Rows[corpus.Empty], p.Rows[corpus.Duplicate], p.Rows[corpus.Unreadable]
	s.Rows = s.OK + s.Empty + s.Duplicates + s.Unreadable
	notes := append(s.Notes(), "Fitted on Spark, without split-merge moves.")
	if p.Garbled > 0 {
		notes = append(notes, fmt.Sprintf("Bytes in another encoding became U+FFFD in %d of %d documents.", p.Garbled, s.Rows))
	}
	return notes
}

func (c *call) giveFile(write func(io.Writer) error) {
	var file bytes.Buffer
	c.fail(write(&file))
	c.give(file.Bytes())
}

func giveResult(name string) func(*call) error {
	return func(c *call) error {
		model, err := c.takeModel()
		if err != nil {
			return err
		}
		for _, file := range export.Data(model) {
			if file.Name == name {
				c.giveFile(file.Write)
			}
		}
		return nil
	}
}

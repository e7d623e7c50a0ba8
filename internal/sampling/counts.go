package sampling

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/store"
)

// Counts samples the corpus, and returns the counts of the start's documents and
// the corpus's together, with notes for the user. To save memory it uses up the corpus.
func (j Job) Counts(ctx context.Context) (c *fitted.Counts, notes []string, err error) {
	j.documents = j.Start.open + len(j.Corpus.Bags)
	j.passages = slices.Concat(j.Start.passages, shifted(j.Corpus.Passages, j.Start.open))
	if j.Corpus.Bags = cut(j.Corpus.Bags, j.Corpus.Passages); len(j.Start.bags) > 0 {
		j.Corpus.Bags = slices.Concat(j.Start.bags, j.Corpus.Bags)
	}
	err = store.WithoutRows(j.Corpus, j.Checkpoint.Path, func() error {
		chains, err := j.run(ctx)
		if err == nil {
			c, notes, err = j.summarise(chains)
		}
		j.Corpus.Bags = nil
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	c.Rows, c.LeftOut = j.Corpus.Rows, j.Start.LeftOut.Plus(j.Corpus.Rows)
	if j.Start.Menu != nil {
		c.Rows, c.Open = slices.Concat(j.Start.Rows, c.Rows), j.Start.opening(c)
		c.Run.Updates, c.Run.TopicsBefore = j.Start.Run.Updates+1, j.Start.allTopics
	}
	return c, notes, nil
}

// summarise returns the counts of the finished chains, pooled and still without rows.
func (j Job) summarise(chains []*crf.Chain) (c *fitted.Counts, notes []string, err error) {
	records, kept := compare(chains)
	if chains[kept].Ceiling() > 0 && j.Sampler.Topics == 0 {
		notes = append(notes, "merged topics that too few documents supported")
	}
	var pooled [][]int32
	if len(chains) > 1 {
		if j.Start.Menu == nil {
			pooled = mainTopics(chains, len(j.Corpus.Bags))
		}
		if err := pool(chains, kept, len(j.Corpus.Bags), j.Sampler.Topics > 0 || j.Start.Menu != nil); err != nil {
			return nil, nil, err
		}
	}
	best := j.words(chains[kept])
	c = &fitted.Counts{Lexicon: j.Corpus.Lexicon, Menu: best.Menu(), Atlas: j.Atlas, Pooled: pooled, Run: fitted.Run{Options: j.Sampler, Chains: records, Kept: kept}}
	c.Run.Options.Shards, c.Run.Options.Threads, c.Run.Options.Beside, c.Run.Options.Seeds = chains[kept].Shards(), 0, 0, nil

	var former []int
	c.Numbering, former = j.Start.Extended(c.Menu).Following(j.Start.moves(best))
	c.Index()
	c.Info = make([]fitted.TopicInfo, c.Topics())
	for i := range c.Info {
		if i < c.Inherited {
			c.Info[i] = fitted.TopicInfo{Documents: j.Start.Info[i].Documents, New: refilled(j.Start.Size(i+1), c.Size(i+1))}
		} else if c.Info[i].New = c.Inherited > 0 && former[i] != i+1; c.Info[i].New && former[i] > 0 {
			notes = append(notes, fmt.Sprintf("topic %d of the last update is now topic %d", former[i], i+1))
		}
	}
	j.seat(c, best)

	var others []*crf.Menu
	for _, other := range slices.Delete(chains, kept, kept+1) {
		others = append(others, j.words(other).Menu())
	}
	for i, s := range stability(c, others) {
		c.Info[i].Stability = &s
	}
	return c, notes, nil
}

// seat gives c the start's seating, and then where the chain put each token of the
// corpus. The passages of a long document become one bag again.
func (j Job) seat(c *fitted.Counts, chain seated) {
	c.Seating = j.Start.Seating.Grown(j.Corpus.Bags)
	c.Passages = slices.Concat(j.Start.Passages, shifted(j.passages, j.Start.Seating.Bags()))
	var words, topics []int32
	part := 0
	for _, passages := range fitted.Cuts(j.documents, j.passages) {
		voted, _ := chain.MainTopic(part)
		words, topics = words[:0], topics[:0]
		for range max(len(passages), 1) {
			words, topics = append(words, j.Corpus.Bags[part]...), chain.AppendTopics(topics, part)
			part++
		}
		for i, k := range topics {
			topics[i] = int32(c.IDs[k])
		}
		main := c.IDs[voted]
		if passages != nil {
			main = fitted.Majority(topics)
		}
		c.Seating.Add(main, words, topics)
		c.Info[main-1].Documents++
	}
}

// A seated chain is a finished one, as far as the counts read it.
type seated interface {
	Menu() *crf.Menu
	AppendTopics(dst []int32, doc int) []int32
	MainTopic(doc int) (topic int, share float64)
}

// words returns a chain without any hidden tokens.
func (j Job) words(chain *crf.Chain) seated {
	if j.Atlas == nil {
		return chain
	}
	return j.Atlas.NewWords(chain, j.Corpus.Bags, j.Corpus.Lexicon.Len())
}

// NothingToFit says what became of rows that gave no bag, and how they were read.
func NothingToFit(rows []corpus.Row, notes []string) error {
	var causes []string
	left := fitted.LeftOut{}.Plus(rows)
	for i, n := range []int{left.Empty, left.Duplicates, left.Unreadable} {
		if n > 0 {
			cause := []string{"no word left after cleaning", "a copy of one in the model", "unreadable"}[i]
			causes = append(causes, fmt.Sprintf("%s (%d of %d)", cause, n, len(rows)))
		}
	}
	if causes == nil {
		causes = []string{"the input holds no documents"}
	}
	return errors.New("no usable text: " + strings.Join(append(causes, notes...), "; "))
}

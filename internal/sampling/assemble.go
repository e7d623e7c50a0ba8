package sampling

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
)

// Assemble returns the counts of a fit that ran elsewhere, which list no
// documents. Documents has, by menu index, how many have each main topic.
func Assemble(l *corpus.Lexicon, menu *crf.Menu, run fitted.Run, documents []int, left fitted.LeftOut) (*fitted.Counts, error) {
	run.Options.Threads, run.Options.Seeds = 0, nil
	c := &fitted.Counts{Lexicon: l, Menu: menu, Run: run, LeftOut: left}
	if err := errors.Join(c.CheckMenu(), run.Options.Validate()); err != nil {
		return nil, err
	}
	c.Numbering = fitted.Numbering{}.Extended(menu)
	c.Index()
	for _, k := range c.MenuIndex {
		c.Info = append(c.Info, fitted.TopicInfo{Documents: documents[k]})
	}
	return c, c.CheckTotals()
}

// Seated returns assembled counts with the seating of a sample of their
// documents, whose topics are menu indices.
func Seated[Token ~struct{ Word, Topic int }](assembled *fitted.Counts, sample [][]Token) (*fitted.Counts, error) {
	c := *assembled
	for i, tokens := range sample {
		var words, topics []int32
		for _, token := range tokens {
			t := struct{ Word, Topic int }(token)
			if t.Word < 0 || t.Word >= len(c.Frequency) || t.Topic < 0 || t.Topic >= c.Topics() {
				return nil, fmt.Errorf("document %d of the sample has a word or a topic that the menu lacks", i+1)
			}
			words, topics = append(words, int32(t.Word)), append(topics, int32(c.IDs[t.Topic]))
		}
		if len(words) > 0 {
			c.Seating.Add(commonest(topics), words, topics)
		}
	}
	return &c, nil
}

// commonest returns the topic that most tokens have, and of several such the one that comes first.
func commonest(topics []int32) int {
	counts := map[int32]int{}
	for _, topic := range topics {
		counts[topic]++
	}
	return int(slices.MaxFunc(topics, func(a, b int32) int { return counts[a] - counts[b] }))
}

package fitted

import (
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/meaning"
)

// Joint returns counts that have the hidden tokens too, if there are any, as
// words after the lexicon's. They serve to place documents, and are never shown.
// Their bags are those of [Counts.ByPassage].
func (c *Counts) Joint() *Counts {
	if c = c.ByPassage(); c.Atlas == nil {
		return c
	}
	joint := &Counts{Menu: c.JointMenu(c.Atlas, c.Lexicon.Len()), Numbering: c.Numbering}
	joint.Index()
	var words, topics []int32
	for bag, near := range c.Atlas.Near {
		words, topics = words[:0], topics[:0]
		for word, topic := range c.Seating.Tokens(bag) {
			words, topics = append(words, int32(word)), append(topics, int32(topic))
		}
		main := c.Seating.Main(bag)
		for words = meaning.AppendTokens(words, near, c.Lexicon.Len()); len(topics) < len(words); {
			topics = append(topics, int32(main))
		}
		joint.Seating.Add(main, words, topics)
	}
	return joint
}

// JointMenu returns the menu with an atlas's landmarks after so many words. Each
// hidden token is counted in its bag's main topic, where the sampler has nearly
// all of them, so that their own topics need not be kept.
func (c *Counts) JointMenu(atlas *meaning.Atlas, words int) *crf.Menu {
	c = c.ByPassage()
	return c.Menu.With(words+atlas.Landmarks(), func(yield func(word, topic int) bool) {
		for bag, near := range atlas.Near[:c.Seating.Bags()] {
			topic := c.MenuIndex[c.Seating.Main(bag)-1]
			for _, landmark := range near {
				if !yield(words+int(landmark), topic) {
					return
				}
			}
		}
	})
}

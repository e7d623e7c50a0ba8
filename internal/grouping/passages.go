package grouping

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/meaning"
)

// InferParts places a new document. A long one has the tokens of all its passages,
// and the theme whose passages hold most of them. It reorders the parts' words.
func (g *Grouping) InferParts(parts []meaning.Part) (whole Placement) {
	if len(parts) == 1 {
		return g.Infer(parts[0].Words, parts[0].Landmarks)
	}
	tokens := make([]int, g.counts.Topics()+1)
	var themes []int32 // by token
	for _, part := range parts {
		p := g.Infer(part.Words, part.Landmarks)
		for _, c := range p.Topics {
			tokens[c.Topic] += c.Count
		}
		themes = append(themes, slices.Repeat([]int32{int32(p.Theme)}, len(part.Words))...)
	}
	for topic, n := range tokens {
		if n > 0 {
			whole.Topics = append(whole.Topics, Count{topic, n})
		}
	}
	slices.SortStableFunc(whole.Topics, func(a, b Count) int { return cmp.Compare(b.Count, a.Count) })
	main := whole.Topics[0]
	whole.Topic, whole.Share, whole.Theme = main.Topic, float64(main.Count)/float64(len(themes)), fitted.Majority(themes)
	return whole
}

package naming

import (
	"context"

	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming/label"
)

// Sensing returns n with the vectors of the phrases that may label the themes and
// larger topics of a fit, for [New] to choose by. The encoder may be nil.
func (n Naming) Sensing(ctx context.Context, encoder embed.Encoder, c *fitted.Counts, g *grouping.Grouping) (_ *Naming, err error) {
	if encoder == nil {
		return &n, nil
	}
	var groups [][]int
	for _, q := range questions(c, g) {
		groups = append(groups, g.Clearest(q.topics))
	}
	n.Senses, err = label.New(c, func(int) []string { return nil }, n.Senses).Encode(ctx, encoder, groups)
	return &n, err
}

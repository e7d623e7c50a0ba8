package naming

import (
	"context"

	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming/label"
)

// Sensing adds to n's senses the vectors of the phrases that may label the themes and
// larger topics of a fit, for [Begin] to choose by. The encoder may be nil.
func (n Naming) Sensing(ctx context.Context, encoder embed.Encoder, c *fitted.Counts, g *grouping.Grouping) (label.Senses, error) {
	if encoder == nil {
		return n.Senses, nil
	}
	var groups [][]int
	for _, q := range questions(c, g) {
		groups = append(groups, g.Clearest(q.topics))
	}
	return label.New(c, func(int) []string { return nil }, n.Senses).Encode(ctx, encoder, groups)
}

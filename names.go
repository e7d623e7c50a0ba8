package hdptopics

import (
	"context"

	"github.com/hdptopics/hdptopics/namer"
)

// WithNames returns a model in which a namer has given a name and a summary to
// each theme, and to each topic with 1% of the tokens; m does not change. The
// source says which namer it is, such as a language model's name: only what that
// source has not named yet is asked. A user's or a seed's name wins over an answer.
//
// The model is never nil. With an error, it holds the answers that did come.
func (m *Model) WithNames(ctx context.Context, n namer.Namer, source string) (_ *Model, err error) {
	s := m.saved
	s.Naming, err = s.Naming.Asked(ctx, s.Counts, s.Grouping, n, source)
	return newModel(s, m.encoder), err
}

package corpus

import (
	"slices"

	"github.com/hdptopics/hdptopics/tokenize"
)

// Languages returns those whose stop words and stems made the lexicon, the
// commonest first. There are none if it was made of Terms, or with no language.
func (l *Lexicon) Languages() []*tokenize.Language { return slices.Clone(l.languages()) }

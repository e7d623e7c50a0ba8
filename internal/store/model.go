// Package store writes and reads the model file, of every released version, and
// frames checkpoints in the same way.
package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/meaning"
)

const (
	aboutSection = iota
	lexiconSection
	menuSection
	rowsSection
	seatingSection
	atlasSection // only in a model that was fitted with an encoder
)

// Encode writes a model file.
func Encode(w io.Writer, a About, c *fitted.Counts) error {
	lexicon, err := c.Lexicon.MarshalBinary()
	if err != nil {
		return err
	}
	menu, err := c.Menu.MarshalBinary()
	if err != nil {
		return err
	}
	rows := func(w io.Writer) error { return writeRows(w, c.Rows) }
	sections := []Section{JSON(a), Raw(lexicon), Raw(menu), rows, c.Seating.Encode}
	if c.Atlas != nil {
		sections = append(sections, Raw(c.Atlas.Encode()))
	}
	return ModelFile.Write(w, sections...)
}

// Decode reads the sections of a model file, and checks them against each other.
func Decode(sections [][]byte) (a About, c fitted.Counts, err error) {
	if len(sections) != atlasSection && len(sections) != atlasSection+1 {
		return a, c, fmt.Errorf("it has %d sections, not %d", len(sections), atlasSection)
	}
	c.Lexicon, c.Menu = new(corpus.Lexicon), new(crf.Menu)
	err = cmp.Or(
		c.Lexicon.UnmarshalBinary(sections[lexiconSection]),
		c.Menu.UnmarshalBinary(sections[menuSection]),
		json.Unmarshal(sections[aboutSection], &a),
	)
	if err != nil {
		return a, c, err
	}
	if err := cmp.Or(c.CheckMenu(), a.check(c.Menu.Topics())); err != nil {
		return a, c, err
	}
	for _, t := range a.Topics {
		c.MenuIndex = append(c.MenuIndex, t.MenuIndex)
	}
	c.Index()
	if err := c.Seating.Decode(sections[seatingSection], c.Lexicon.Len(), c.Topics()); err != nil {
		return a, c, err
	}
	if len(sections) > atlasSection {
		if c.Atlas, err = meaning.Decode(sections[atlasSection], c.Seating.Bags()); err != nil {
			return a, c, fmt.Errorf("its landmarks: %w", err)
		}
	}
	c.Rows, err = readRows(sections[rowsSection], c.Seating.Bags())
	return a, c, err
}

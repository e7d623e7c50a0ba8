// Package store writes and reads the model file, of every released version, and
// frames checkpoints in the same way.
package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/findings"
	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/naming/codebook"
	"github.com/hdptopics/hdptopics/internal/text/fulltext"
)

const (
	aboutSection = iota
	lexiconSection
	menuSection
	rowsSection
	seatingSection
	requiredSections // the optional ones follow
)

// A Model is all that a model file holds: the value of each stage before any edit, and the edits.
type Model struct {
	Name     string
	Notes    []string
	Reading  map[string]string
	Counts   *fitted.Counts
	Grouping *grouping.Grouping // nil in a file of format 1
	Naming   *naming.Naming
	Edits    codebook.Edits
	Texts    *fulltext.Store // nil if every excerpt is whole, and before format 3
	Table    *columns.Table  // nil before format 3, and without rows
	Sums     *findings.Sums  // only in an assembled model with times or groups
}

// Book returns what edits apply to, without any.
func (m Model) Book() codebook.Book {
	return codebook.Book{Counts: m.Counts, Grouping: m.Grouping, Naming: m.Naming}.Unedited()
}

// Encode writes a model file.
func (m Model) Encode(w io.Writer) error {
	c := m.Counts
	lexicon, err := c.Lexicon.MarshalBinary()
	if err != nil {
		return err
	}
	menu, err := c.Menu.MarshalBinary()
	if err != nil {
		return err
	}
	rows := func(w io.Writer) error { return writeRows(w, c.Rows) }
	about := newAbout(m)
	sections := []Section{nil, Raw(lexicon), Raw(menu), rows, c.Seating.Encode}
	for _, o := range optionalSections {
		if write := o.encode(m); write != nil {
			sections, about.Sections = append(sections, write), append(about.Sections, o.name)
		}
	}
	sections[aboutSection] = JSON(about)
	return ModelFile.Write(w, sections...)
}

// Decode reads the sections of a model file, and checks them against each other.
func Decode(sections [][]byte) (Model, error) {
	a, c, err := decode(sections)
	if err != nil {
		return Model{}, err
	}
	m, err := a.model(&c)
	if err != nil {
		return Model{}, err
	}
	return m, decodeOptional(&m, a.Sections, sections[requiredSections:])
}

func decode(sections [][]byte) (a About, c fitted.Counts, err error) {
	if len(sections) < requiredSections {
		return a, c, fmt.Errorf("it has %d sections, not %d", len(sections), requiredSections)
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
	var menuIndex []int
	for _, t := range a.Topics {
		menuIndex = append(menuIndex, t.MenuIndex)
	}
	c.Numbering = fitted.Numbered(menuIndex)
	c.Index()
	if err := c.Seating.Decode(sections[seatingSection], c.Lexicon.Len(), c.Topics()); err != nil {
		return a, c, err
	}
	c.Rows, err = readRows(sections[rowsSection], c.Seating.Bags())
	return a, c, err
}

// HasEdits reports whether a model file has a user's edits. It reads only the first section.
func HasEdits(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var a struct{ Edits, Codebook json.RawMessage }
	return json.NewDecoder(io.NewSectionReader(f, headerBytes, math.MaxInt32)).Decode(&a) == nil && (a.Edits != nil || a.Codebook != nil)
}

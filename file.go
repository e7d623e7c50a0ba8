package hdptopics

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/atomicfile"
)

// FileName is the name of the model's file in an output folder.
const FileName = "model.hdp"

// The format is described in docs/model-format.md.
var modelFormat = container{"model", "HDPMODEL", 1}

const (
	aboutSection = iota
	lexiconSection
	menuSection
	rowsSection
	seatingSection
	modelSections
)

// Save writes the model to a file. A failure leaves an earlier file as it was.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Encode) }

// Encode writes what Save does, to any writer.
func (m *Model) Encode(w io.Writer) error {
	lexicon, err := m.lexicon.MarshalBinary()
	if err != nil {
		return err
	}
	menu, err := m.menu.MarshalBinary()
	if err != nil {
		return err
	}
	rows := func(w io.Writer) error { return writeRows(w, m.rows) }
	return modelFormat.write(w, asJSON(m.about()), raw(lexicon), raw(menu), rows, m.seating.write)
}

// Load reads a model from a file, or from the folder that holds a model.hdp.
func Load(path string) (*Model, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	sections, err := modelFormat.readFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("no model at %s: %w", path, fs.ErrNotExist)
	} else if err != nil {
		return nil, err
	}
	m, err := decode(sections)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

// Decode reads what Encode wrote. It is safe on any bytes.
func Decode(r io.Reader) (*Model, error) {
	sections, err := modelFormat.read(r, 0)
	if err != nil {
		return nil, err
	}
	return decode(sections)
}

func decode(sections [][]byte) (*Model, error) {
	m := &Model{lexicon: new(corpus.Lexicon), menu: new(crf.Menu)}
	if err := m.fill(sections); err != nil {
		return nil, fmt.Errorf("the model file is damaged: %w", err)
	}
	return m, nil
}

func (m *Model) fill(sections [][]byte) (err error) {
	if len(sections) != modelSections {
		return fmt.Errorf("it has %d sections, not %d", len(sections), modelSections)
	}
	if err := m.lexicon.UnmarshalBinary(sections[lexiconSection]); err != nil {
		return err
	}
	if err := m.menu.UnmarshalBinary(sections[menuSection]); err != nil {
		return err
	}
	if err := checkMenu(m.menu, m.lexicon); err != nil {
		return err
	}
	var a about
	if err := json.Unmarshal(sections[aboutSection], &a); err != nil {
		return err
	}
	if err := m.restore(a); err != nil {
		return err
	}
	if err := m.seating.read(sections[seatingSection], m.totals.Vocabulary, len(m.topics)); err != nil {
		return err
	}
	m.rows, err = readRows(sections[rowsSection], len(m.seating.ends))
	return err
}

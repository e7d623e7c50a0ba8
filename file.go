package hdptopics

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/store"
	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
)

// FileName is the name of the model's file in an output folder.
const FileName = "model.hdp"

// Save writes the model to a file. A failure leaves an earlier file as it was.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Encode) }

// Encode writes what Save does, to any writer.
func (m *Model) Encode(w io.Writer) error { return m.saved.Encode(w) }

// Load reads a model from a file, or from the folder that holds a model.hdp.
func Load(path string) (*Model, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	sections, err := store.ModelFile.ReadFile(path)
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
	sections, err := store.ModelFile.Read(r, 0)
	if err != nil {
		return nil, err
	}
	return decode(sections)
}

func decode(sections [][]byte) (*Model, error) {
	s, err := store.Decode(sections)
	if err != nil {
		return nil, fmt.Errorf("the model file is damaged: %w", err)
	}
	if s.Grouping == nil { // format 1 has no themes
		s.Grouping = grouping.New(s.Counts, s.Counts, nil)
		s.Naming = s.Naming.Regrouped(s.Counts, s.Grouping)
	}
	return newModel(s, meaning.Hold(nil)), nil
}

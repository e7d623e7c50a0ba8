package classify

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
)

// FileName is the name of a model in an output folder.
const FileName = "classifier.json.gz"

const format, version = "hdptopics classifier", 1

// modelFile is a model as it is saved: as JSON, in gzip for its checksum.
type modelFile struct {
	Format  string      `json:"format"`
	Version int         `json:"version"`
	Label   string      `json:"label"`
	Classes []string    `json:"classes"`
	Columns []column    `json:"columns"`
	Notes   []string    `json:"notes,omitempty"`
	Draws   [][]*expert `json:"draws"`
}

// Save writes the model to a file. A failure leaves an earlier file as it was.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Encode) }

// Encode writes what Save does, to any writer.
func (m *Model) Encode(w io.Writer) error {
	zipped := gzip.NewWriter(w)
	if err := json.NewEncoder(zipped).Encode(m.file); err != nil {
		return err
	}
	return zipped.Close()
}

// Load reads the model at path, which is its file or the folder that holds it.
func Load(path string) (*Model, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	m, err := Decode(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

var errForeign = errors.New("not a classifier file of hdptopics")

// Decode reads what Encode wrote. It refuses a model that is cut off, damaged or too new.
func Decode(r io.Reader) (*Model, error) {
	text, err := unzip(r)
	if err != nil {
		return nil, err
	}
	var head struct {
		Format  string
		Version int
	}
	if json.Unmarshal(text, &head) != nil || head.Format != format {
		return nil, errForeign
	}
	if head.Version > version {
		return nil, fmt.Errorf("the classifier file has format version %d, but this program reads up to %d; use a newer hdptopics", head.Version, version)
	}
	var m Model
	if err = json.Unmarshal(text, &m.file); err == nil {
		err = m.file.prepare()
	}
	if err != nil {
		return nil, fmt.Errorf("the classifier file is damaged: %w", err)
	}
	return &m, nil
}

func unzip(r io.Reader) (text []byte, err error) {
	const mostBytes = 1 << 31
	zipped, err := gzip.NewReader(r)
	if errors.Is(err, gzip.ErrHeader) {
		return nil, errForeign
	} else if err == nil {
		zipped.Multistream(false)
		text, err = io.ReadAll(io.LimitReader(zipped, mostBytes))
	}
	switch {
	case err == nil, errors.As(err, new(*fs.PathError)):
		return text, err
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the classifier file is cut off, or damaged at its end")
	case errors.Is(err, gzip.ErrChecksum):
		return nil, errors.New("the classifier file is damaged: its checksum is wrong")
	}
	return nil, fmt.Errorf("the classifier file is damaged: %w", err)
}

// prepare checks all that a prediction relies on, and fills in what is not saved.
func (f *modelFile) prepare() error {
	if f.Version < 1 || len(f.Classes) < 2 || len(f.Columns) == 0 || len(f.Draws) == 0 {
		return errors.New("it lacks a version, classes, columns or draws")
	}
	for _, c := range f.Columns {
		if len(c.Levels) == 0 && (c.Levels != nil || c.Spread <= 0) {
			return fmt.Errorf("column %q has neither levels nor a spread", c.Name)
		}
	}
	l := newLayout(f.Columns, len(f.Classes))
	for s, clusters := range f.Draws {
		if len(clusters) == 0 || slices.ContainsFunc(clusters, func(e *expert) bool { return !e.fits(l) }) {
			return fmt.Errorf("draw %d does not fit the columns and classes", s+1)
		}
		for _, e := range clusters {
			e.setPeak()
		}
	}
	return nil
}

// fits reports whether e has the layout's shape, and numbers that cannot overflow.
func (e *expert) fits(l layout) bool {
	const huge = 1e50
	sound := func(values []float64, n int) bool {
		return len(values) == n && !slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v) > huge })
	}
	return e != nil && e.Weight > 0 && sound(e.Means, l.numbers) && sound(e.Deviations, l.numbers) && sound(e.Coefficients, l.size) &&
		slices.EqualFunc(e.LogLevels, l.levels, sound) && !slices.ContainsFunc(e.Deviations, func(v float64) bool { return v < 1/huge })
}

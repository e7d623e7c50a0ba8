package hdptopics

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hdptopics/hdptopics/internal/sampling"
	"github.com/hdptopics/hdptopics/internal/store"
	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
)

// FileName is the name of the model's file in an output folder.
const FileName = "model.hdp"

// Save writes the model to a file. A failure leaves an earlier file as it was.
func (m *Model) Save(path string) error { return atomicfile.Write(path, m.Encode) }

// Encode writes what Save does, to any writer.
func (m *Model) Encode(w io.Writer) error {
	about := m.Unedited().about()
	about.Edits = m.edits
	return store.Encode(w, about, &m.Unedited().counts)
}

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
	about, counts, err := store.Decode(sections)
	m := &Model{counts: counts, encoder: new(heldEncoder)}
	if err == nil {
		err = m.restore(about)
	}
	if err != nil {
		return nil, fmt.Errorf("the model file is damaged: %w", err)
	}
	return m.edited(about.Edits), nil
}

func (m *Model) about() store.About {
	a := store.About{
		Name: m.name, Empty: m.totals.Empty, Duplicates: m.totals.Duplicates, Unreadable: m.totals.Unreadable, Notes: m.notes,
		Settings: store.NewSettings(m.run.Options, len(m.run.Chains)), Updates: m.run.Updates, Kept: m.run.Kept,
		Reading: m.reading, Open: m.counts.Open,
		Tree: m.tree, Weak: m.weak,
	}
	for _, c := range m.run.Chains {
		a.Chains = append(a.Chains, store.NewChain(c.Trace, c.Settled, c.LogPosterior))
	}
	for _, t := range m.topics {
		a.Topics = append(a.Topics, store.Topic{
			MenuIndex: t.MenuIndex, Label: t.Label, Documents: t.Documents, Examples: storedExamples(t.Examples),
			Stability: t.Stability, New: t.New, Vague: t.Vague,
		})
	}
	for _, seed := range m.seeds {
		a.Seeds = append(a.Seeds, store.Seed(seed))
	}
	for _, t := range m.themes {
		a.Themes = append(a.Themes, store.Theme{
			Label: t.Label, Name: t.Name, Topics: t.Topics, Documents: t.Documents, Examples: storedExamples(t.Examples),
		})
	}
	return a
}

// restore undoes about. The counts must be in place.
func (m *Model) restore(a store.About) error {
	m.name, m.notes = a.Name, a.Notes
	m.reading, m.counts.Open = a.Reading, a.Open
	m.totals = Totals{Empty: a.Empty, Duplicates: a.Duplicates, Unreadable: a.Unreadable}
	var records []sampling.Record
	for _, c := range a.Chains {
		records = append(records, sampling.Record{Trace: c.Steps(), Settled: c.Settled, LogPosterior: c.LogPosterior})
	}
	m.run = newRun(records, a.Kept, a.Settings.Options())
	m.run.Updates = a.Updates
	for _, t := range a.Topics {
		m.topics = append(m.topics, Topic{
			Label: t.Label, Documents: t.Documents, Examples: restoredExamples(t.Examples), Stability: t.Stability, New: t.New, Vague: t.Vague,
		})
		m.totals.Documents += t.Documents
	}
	m.measure()
	if err := m.checkCounts(); err != nil {
		return err
	}
	if a.Themes == nil { // version 1
		m.group(new(Model), &m.counts)
		return nil
	}
	for _, seed := range a.Seeds {
		m.seeds = append(m.seeds, Seed(seed))
	}
	m.tree, m.weak = a.Tree, a.Weak
	themes := make([]Theme, len(a.Themes))
	for i, t := range a.Themes {
		themes[i] = Theme{Label: t.Label, Name: t.Name, Topics: t.Topics, Documents: t.Documents, Examples: restoredExamples(t.Examples)}
		m.weigh(&themes[i])
	}
	m.setThemes(themes)
	return nil
}

func storedExamples(examples []Example) [][2]string {
	pairs := make([][2]string, len(examples))
	for i, e := range examples {
		pairs[i] = [2]string{e.ID, e.Text}
	}
	return pairs
}

func restoredExamples(pairs [][2]string) (examples []Example) {
	for _, pair := range pairs {
		examples = append(examples, Example{pair[0], pair[1]})
	}
	return examples
}

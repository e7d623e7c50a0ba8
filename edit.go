package hdptopics

import (
	"cmp"

	"github.com/hdptopics/hdptopics/internal/naming/codebook"
)

// A Code is a row of a codebook: what a person calls a topic, and where it belongs.
type Code struct {
	Topic int // its id in [Model.Unedited]

	// Name is what the topic is called. Topics with one name are merged.
	// Theme is the Title of a theme, old or new. Capitals never tell two apart.
	// Either may be empty, for what was computed, or "noise", to set the topic aside.
	Name, Theme string
}

// Unedited returns the model as it was before any [Model.Edit].
func (m *Model) Unedited() *Model { return cmp.Or(m.unedited, m) }

// Codebook returns a code for each topic of [Model.Unedited], which says what it
// is called in m and which theme it is in.
func (m *Model) Codebook() []Code {
	var codes []Code
	for _, code := range m.saved.Edits.Codes(m.saved.Base()) {
		codes = append(codes, Code(code))
	}
	return codes
}

// Edit returns a model with the names, themes and merges of a codebook; m does
// not change. A topic without a code stays as it is in m. Nothing is lost: the
// fitted topics are kept underneath, and the first codebook brings them back.
func (m *Model) Edit(codes []Code) (*Model, error) {
	rows := make([]codebook.Code, len(codes))
	for i, code := range codes {
		rows[i] = codebook.Code(code)
	}
	s := m.saved
	edits, err := s.Edits.With(s.Base(), rows)
	if err != nil {
		return nil, err
	}
	s.Edits = edits
	return newModel(s, m.encoder), nil
}

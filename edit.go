package hdptopics

import (
	"cmp"

	"github.com/hdptopics/hdptopics/internal/naming/codebook"
)

// A Code is a row of a codebook: what a person calls a topic, and where it belongs.
type Code struct {
	Topic int // its id in [Model.Unedited]

	// Name is what the topic is called. A name that another topic has merges the two.
	// Theme is the Title of a theme, old or new, or its id. Capitals never tell two apart.
	// Either may be empty, for what was computed, or "noise", to set the topic aside.
	// A name in double quotes, such as `"1"`, is never taken for an id or for "noise".
	Name, Theme string

	// Key says what the code was when [Model.Codebook] gave it. A Name or a Theme
	// that is still as it was changes nothing, even after an update. Without a Key
	// they are compared with those of the model that is edited.
	Key string
}

// Unedited returns the model as it was before any [Model.Edit].
func (m *Model) Unedited() *Model { return cmp.Or(m.unedited, m) }

// Codebook returns a code for each topic of [Model.Unedited], which says what it
// is called in m and which theme it is in.
func (m *Model) Codebook() []Code {
	var codes []Code
	for _, code := range m.book.Codes() {
		codes = append(codes, Code(code))
	}
	return codes
}

// Edit returns a model with the names, themes and merges of a codebook; m does
// not change. A topic without a code stays in its theme, also if that is renamed.
// The fitted topics are kept underneath, and the untouched codebook of a model
// without edits brings them back.
func (m *Model) Edit(codes []Code) (*Model, error) {
	rows := make([]codebook.Code, len(codes))
	for i, code := range codes {
		rows[i] = codebook.Code(code)
	}
	s := m.saved
	edits, err := m.book.With(rows)
	if err != nil {
		return nil, err
	}
	s.Edits = edits
	next := newModel(s, m.encoder)
	next.changes = m.book.Changes(next.book)
	return next, nil
}

// Changes says, a sentence each, what the [Model.Edit] that returned m changed.
func (m *Model) Changes() []string { return m.changes }

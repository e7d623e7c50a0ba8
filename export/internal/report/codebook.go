package report

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/naming/codebook"
)

// book is what the page needs to edit a model and to write its codebook.
type book struct {
	Model string `json:"model"` // tells models apart, so that a browser keeps each one's edits for it alone

	// An unedited model needs neither of these, since its topics are its rows.
	Rows   []bookRow         `json:"rows,omitempty"`
	Themes map[string]string `json:"themes"` // each computed theme's title, by its label
}

// A bookRow is a fitted topic of an edited model.
type bookRow struct {
	ID        int      `json:"id"`
	Topic     int      `json:"topic"`            // the id of the edited topic that holds it
	Merged    bool     `json:"merged,omitempty"` // into another of that topic's parts
	Key       string   `json:"key"`
	Tokens    int      `json:"tokens"`
	Documents int      `json:"documents"`
	Words     []string `json:"words"`
}

func newBook(m Model, topics []hdptopics.Topic) book {
	b, sum := book{Themes: map[string]string{}}, sha256.New()
	fmt.Fprint(sum, m.Name(), m.Totals())
	for _, t := range m.Themes() {
		fmt.Fprintln(sum, t.Label, t.Name, t.Topics)
	}
	for _, t := range topics {
		fmt.Fprintln(sum, t.Label, t.Name, t.Tokens, t.Parts)
	}
	if b.Model = hex.EncodeToString(sum.Sum(nil)[:12]); topics[0].Parts == nil {
		return b
	}
	base, codes := m.Unedited(), m.Codebook()
	for _, t := range base.Themes() {
		b.Themes[t.Label] = t.Title()
	}
	b.Rows = make([]bookRow, len(codes))
	for _, t := range topics {
		for _, id := range t.Parts {
			key, _ := codebook.ParseKey(codes[id-1].Key) // it was just written
			part := base.Topics()[id-1]
			row := bookRow{ID: id, Topic: t.ID, Merged: key.Merged, Key: codes[id-1].Key, Tokens: part.Tokens, Documents: part.Documents}
			for _, w := range base.Words(id, 10) {
				row.Words = append(row.Words, w.Word)
			}
			b.Rows[id-1] = row
		}
	}
	return b
}

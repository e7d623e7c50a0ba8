package hdptopics

import "github.com/hdptopics/hdptopics/internal/text/fulltext"

// A Text is what a model keeps of a document's text. A model has room for 12 MB
// of texts that are longer than their excerpts. Beyond that it keeps only their
// words, and beyond 10 MB of those, only a random sample.
type Text struct {
	Text  string   // the whole text, or the excerpt if it is Cut
	Cut   bool     // whether the document goes on past Text
	Words []string // of one that is Cut: its distinct words in lower case, if they were kept
}

// Text returns what the model keeps of the text in a row.
func (m *Model) Text(row int) Text {
	d, _ := m.Document(row)
	text, words, known := m.saved.Texts.Text(row, d.Excerpt)
	return Text{text, words != nil || !known && fulltext.LooksCut(text, d.Tokens), words}
}

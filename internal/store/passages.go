package store

import (
	"errors"
	"io"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

func encodePassages(m Model) Section {
	if len(m.Counts.Passages) == 0 {
		return nil
	}
	return func(w io.Writer) error {
		var buf wire.Encoder
		buf.Int(len(m.Counts.Passages))
		for _, p := range m.Counts.Passages {
			buf.Int(p.Bag, p.Tokens)
			buf.Text(p.Excerpt)
			if _, err := w.Write(buf); err != nil {
				return err
			}
			buf = buf[:0]
		}
		return nil
	}
}

func decodePassages(m *Model, data []byte) error {
	const minBytes = 3
	c, d := m.Counts, &wire.Decoder{Data: data}
	c.Passages = make([]corpus.Passage, d.UpTo(len(data)/minBytes))
	for i := range c.Passages {
		c.Passages[i] = corpus.Passage{Bag: d.Int(), Tokens: d.Int(), Excerpt: sharedText(d)}
		d.Require(c.Passages[i].Tokens > 0)
	}
	if err := d.Finish(); err != nil {
		return err
	}
	unused := len(c.Passages)
	var words []int32
	for bag, passages := range fitted.Cuts(c.Seating.Bags(), c.Passages) {
		tokens := 0
		for _, p := range passages {
			tokens, unused = tokens+p.Tokens, unused-1
		}
		if words = c.Seating.AppendWords(words[:0], bag); passages != nil && tokens != len(words) {
			return errors.New("they do not add up to their document")
		}
	}
	if unused > 0 {
		return errors.New("they are out of order")
	}
	return nil
}

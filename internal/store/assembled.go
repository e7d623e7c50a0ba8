package store

import (
	"encoding/json"
	"errors"
	"io"

	"github.com/hdptopics/hdptopics/internal/findings"
)

// The sections that stand in for the documents of an assembled model.

func encodeExcerpts(m Model) Section {
	if len(m.Naming.Excerpts) == 0 {
		return nil
	}
	return JSON(m.Naming.Excerpts)
}

func decodeExcerpts(m *Model, data []byte) error { return json.Unmarshal(data, &m.Naming.Excerpts) }

func encodeSums(m Model) Section {
	if m.Sums == nil {
		return nil
	}
	return func(w io.Writer) error {
		data, err := m.Sums.MarshalBinary()
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
}

func decodeSums(m *Model, data []byte) error {
	m.Sums = new(findings.Sums)
	err := m.Sums.UnmarshalBinary(data)
	if err == nil && len(m.Sums.ThemeOf) != m.Counts.Topics() {
		return errors.New("they are of other topics")
	}
	return err
}

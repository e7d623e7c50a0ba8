package store

import "github.com/hdptopics/hdptopics/internal/findings/columns"

func encodeTable(m Model) Section {
	if m.Table == nil {
		return nil
	}
	return Raw(m.Table.Encode())
}

func decodeTable(m *Model, data []byte) (err error) {
	m.Table, err = columns.Decode(data, len(m.Counts.Rows))
	return err
}

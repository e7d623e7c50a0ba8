package store

import (
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/text/fulltext"
)

// An optionalSection holds bulk data that only some models have.
type optionalSection struct {
	name   string
	encode func(m Model) Section // nil if m has none
	decode func(m *Model, data []byte) error
}

// optionalSections are written, and so read, in this order.
var optionalSections = []optionalSection{
	{"passages", encodePassages, decodePassages},
	{"landmarks", encodeAtlas, decodeAtlas},
	{"texts", encodeTexts, decodeTexts},
	{"columns", encodeTable, decodeTable},
	{"excerpts", encodeExcerpts, decodeExcerpts},
	{"sums", encodeSums, decodeSums},
}

func decodeOptional(m *Model, names []string, sections [][]byte) error {
	if names == nil && len(sections) == 1 { // format 2 did not name its one
		names = []string{"landmarks"}
	}
	if len(names) != len(sections) {
		return fmt.Errorf("it has %d sections, not %d", requiredSections+len(sections), requiredSections+len(names))
	}
	for i, name := range names {
		known := slices.IndexFunc(optionalSections, func(o optionalSection) bool { return o.name == name })
		if known < 0 {
			return fmt.Errorf("it has the unknown section %q", name)
		}
		if err := optionalSections[known].decode(m, sections[i]); err != nil {
			return fmt.Errorf("its %s: %w", name, err)
		}
	}
	return nil
}

func encodeAtlas(m Model) Section {
	if m.Counts.Atlas == nil {
		return nil
	}
	return Raw(m.Counts.Atlas.Encode())
}

func decodeAtlas(m *Model, data []byte) (err error) {
	m.Counts.Atlas, err = meaning.Decode(data, m.Counts.PartsOf(m.Counts.Seating.Bags()))
	return err
}

func encodeTexts(m Model) Section {
	if m.Texts == nil {
		return nil
	}
	return m.Texts.Encode
}

func decodeTexts(m *Model, data []byte) (err error) {
	m.Texts, err = fulltext.Decode(data, len(m.Counts.Rows))
	return err
}

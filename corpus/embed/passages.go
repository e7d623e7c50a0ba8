package embed

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	maxPassages   = 4
	passageTokens = 128 // the length that sentence models are commonly trained on

	tokenBytes = 16 // more than a token takes on average, in any script
)

// passages returns the runs of tokens that stand for a text, each between the
// model's first token and prompt, and its last token. The work is bounded, however long the text.
func (m *Model) passages(text string) (passages [][]int32) {
	text = strings.TrimSpace(text)
	prompt := m.promptIDs()
	add := func(ids []int32) {
		passages = append(passages, slices.Concat([]int32{m.tokenizer.First}, prompt, ids, []int32{m.tokenizer.Last}))
	}
	size := max(min(m.Window, passageTokens)-2-len(prompt), 1)
	if len(text) <= tokenBytes*max(m.Window, maxPassages*passageTokens) {
		ids := m.ids(strings.TrimSpace(m.Prompt + text))
		if len(ids) <= m.Window-2 {
			return [][]int32{slices.Concat([]int32{m.tokenizer.First}, ids, []int32{m.tokenizer.Last})}
		}
		ids = ids[len(prompt):]
		n := (len(ids) + size - 1) / size
		if n <= maxPassages {
			for i := range n {
				add(ids[i*len(ids)/n : (i+1)*len(ids)/n])
			}
			return passages
		}
	}
	for i := range maxPassages {
		part := text[wordStart(text, i*len(text)/maxPassages):]
		ids := m.ids(part[:wordStart(part, min(len(part), tokenBytes*passageTokens))])
		add(ids[:min(len(ids), size)])
	}
	return passages
}

func (m *Model) promptIDs() []int32 { return m.ids(strings.TrimSpace(m.Prompt)) }

func (m *Model) ids(text string) []int32 {
	if text = strings.ToValidUTF8(text, "\uFFFD"); m.Lower {
		text = strings.ToLower(text)
	}
	return m.tokenizer.IDs(text)
}

// wordStart moves an offset forward to a space if one is near, and else to a character.
func wordStart(text string, at int) int {
	if i := strings.IndexFunc(text[at:min(len(text), at+40)], unicode.IsSpace); i >= 0 && at > 0 {
		return at + i
	}
	for at < len(text) && !utf8.RuneStart(text[at]) {
		at++
	}
	return at
}

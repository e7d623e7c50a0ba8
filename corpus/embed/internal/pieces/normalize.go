package pieces

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
	"github.com/tidwall/gjson"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/unicode/rangetable"
)

func normalizer(spec gjson.Result) (func(string) string, error) {
	switch kind := spec.Get("type").Str; kind {
	case "", "Sequence":
		var steps []func(string) string
		for _, part := range spec.Get("normalizers").Array() {
			step, err := normalizer(part)
			if err != nil {
				return nil, err
			}
			steps = append(steps, step)
		}
		return func(text string) string {
			for _, step := range steps {
				text = step(text)
			}
			return text
		}, nil
	case "BertNormalizer":
		b := bert{clean: spec.Get("clean_text").Bool(), han: spec.Get("handle_chinese_chars").Bool(), lower: spec.Get("lowercase").Bool()}
		strip := spec.Get("strip_accents")
		b.strip = strip.Bool() || strip.Type == gjson.Null && b.lower
		return b.normalize, nil
	case "Precompiled":
		return precompiled(spec.Get("precompiled_charsmap").Str)
	case "Replace":
		pattern, err := regexp.Compile(spec.Get("pattern.Regex").Str + regexp.QuoteMeta(spec.Get("pattern.String").Str))
		content := spec.Get("content").Str
		return func(text string) string { return pattern.ReplaceAllLiteralString(text, content) }, err
	default:
		return nil, fmt.Errorf("its normalizer %s is not supported", kind)
	}
}

var unicode8 = rangetable.Assigned("8.0.0")

// is gives no category to a character that is newer than the tables of Hugging Face's library.
func is(r rune, categories ...*unicode.RangeTable) bool {
	return unicode.In(r, categories...) && unicode.Is(unicode8, r)
}

type bert struct{ clean, han, strip, lower bool }

func (b bert) normalize(text string) string {
	out := make([]byte, 0, len(text))
	for _, r := range text {
		switch {
		case b.clean && r != '\t' && r != '\n' && r != '\r' && (r == utf8.RuneError || is(r, unicode.Cc, unicode.Cf, unicode.Co)):
		case b.clean && unicode.IsSpace(r):
			out = append(out, ' ')
		case b.han && isHan(r):
			out = append(utf8.AppendRune(append(out, ' '), r), ' ')
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	if text = string(out); b.strip {
		text = strings.Map(func(r rune) rune {
			if is(r, unicode.Mn) {
				return -1
			}
			return r
		}, norm.NFD.String(text))
	}
	if b.lower {
		text = strings.ToLower(strings.ReplaceAll(text, "İ", "i\u0307"))
	}
	return text
}

// isHan has BERT's ranges, which are not quite Unicode's.
func isHan(r rune) bool {
	return r >= 0x3400 && (r <= 0x4dbf || r >= 0x4e00 && r <= 0x9fff || r >= 0xf900 && r <= 0xfaff ||
		r >= 0x20000 && r <= 0x2a6df || r >= 0x2a700 && r <= 0x2b81f || r >= 0x2b920 && r <= 0x2ceaf || r >= 0x2f800 && r <= 0x2fa1f)
}

// A charMap is SentencePiece's table of replacements: a double-array trie over
// bytes, whose leaves point into a list of strings that each end in a 0.
type charMap struct {
	trie         []byte
	replacements string
}

func precompiled(encoded string) (func(string) string, error) {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil || len(data) < 4 || uint64(binary.LittleEndian.Uint32(data)) > uint64(len(data)-4) {
		return nil, errors.New("its table of characters is damaged")
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return charMap{data[4:end], string(data[end:])}.normalize, nil
}

// normalize replaces a short grapheme as a whole if it can, and otherwise each of its characters.
func (c charMap) normalize(text string) string {
	var out strings.Builder
	for state := -1; text != ""; {
		var grapheme string
		grapheme, text, _, state = uniseg.FirstGraphemeClusterInString(text, state)
		if whole, ok := c.find(grapheme); ok && len(grapheme) < 6 {
			out.WriteString(whole)
			continue
		}
		for _, r := range grapheme {
			if part, ok := c.find(string(r)); ok {
				out.WriteString(part)
			} else {
				out.WriteRune(r)
			}
		}
	}
	return out.String()
}

// find returns the replacement of the shortest prefix of key that has one.
func (c charMap) find(key string) (string, bool) {
	const leaf = 1 << 31
	unit := func(at uint32) uint32 {
		if at >= uint32(len(c.trie)/4) {
			return leaf // matches no byte
		}
		return binary.LittleEndian.Uint32(c.trie[4*at:])
	}
	offset := func(u uint32) uint32 { return u >> 10 << (u & (1 << 9) >> 6) }
	at := offset(unit(0))
	for i := 0; i < len(key) && key[i] != 0; i++ {
		at ^= uint32(key[i])
		u := unit(at)
		if u&(leaf|0xff) != uint32(key[i]) {
			break
		}
		if at ^= offset(u); u&(1<<8) != 0 {
			start := min(int(unit(at)&^leaf), len(c.replacements))
			replacement, _, _ := strings.Cut(c.replacements[start:], "\x00")
			return replacement, true
		}
	}
	return "", false
}

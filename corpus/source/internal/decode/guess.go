package decode

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gogs/chardet"
	"golang.org/x/text/encoding/charmap"
)

// enoughEvidence is the number of bytes after which a guess stands.
const enoughEvidence = 2048

// appendEvidence collects the words that are not UTF-8. Links, numbers and
// markup around them would only dilute the statistics.
func appendEvidence(evidence, text []byte) []byte {
	for len(text) > 0 && len(evidence) < enoughEvidence {
		end := 0
		for end < len(text) && end < enoughEvidence && (text[end] >= '@' || end > 0 && text[end] >= '0' && text[end] <= '9' && text[end-1] >= 0x80) {
			end++
		}
		if word := text[:end]; !utf8.Valid(word) && !mostlyUTF8(word) {
			evidence = append(append(evidence, word...), ' ')
		}
		text = text[max(end, 1):]
	}
	return evidence
}

// guess names the code page of some words.
func guess(words []byte, likely *Charset) *Charset {
	if looksLatin(words) {
		return guessLatin(words)
	}
	// The detector needs a few dozen bytes to tell multibyte encodings apart.
	sample := bytes.Repeat(words, 1+64/len(words))
	results, _ := chardet.NewTextDetector().DetectAll(sample)
	confidence := map[string]int{"windows-874": thaiConfidence(words)}
	for _, result := range results {
		if c := Lookup(result.Charset); c != nil {
			confidence[c.Name] = max(confidence[c.Name], result.Confidence)
		}
	}
	best, bestScore := western, 0
	for _, name := range []string{
		"windows-1251", "shift_jis", "gb18030", "euc-kr", "euc-jp", "big5", "koi8-r", "windows-1253",
		"iso-8859-7", "windows-1256", "windows-1255", "iso-8859-8-i", "iso-8859-5", "iso-8859-6", "windows-874",
	} {
		c := Lookup(name)
		score := confidence[name] + 2*wellFormed(c.decode(words))
		if likely != nil && likely.Name == name && len(words) < 200 {
			score += 40
		}
		if score > bestScore {
			best, bestScore = c, score
		}
	}
	return best
}

// thaiConfidence stands in for the detector, which does not know Thai. A few
// vowels and tone marks make up a good part of any Thai text.
func thaiConfidence(words []byte) int {
	marks := 0
	for _, mark := range []byte("\xD1\xD2\xD4\xD5\xE0\xE8\xE9") {
		marks += bytes.Count(words, []byte{mark})
	}
	consonants := 0
	for _, b := range words {
		if b >= 0xA1 && b <= 0xBF {
			consonants++
		}
	}
	if high := highBytes(words); high >= 20 && marks*5 >= high && consonants*5 >= high {
		return 90
	}
	return 0
}

// wellFormed gives the percentage of the words in text that could be words:
// of letters in daily use, with no capital after a small letter.
func wellFormed(text []byte) int {
	good, all := 0, 0
	for word := range bytes.FieldsSeq(text) {
		ok, previous := true, ' '
		for _, r := range string(word) {
			halfWidth := r >= 0xFF61 && r <= 0xFF9F
			ok = ok && r != utf8.RuneError && !halfWidth && (r < 0x80 || unicode.In(r, unicode.L, unicode.M, unicode.P)) &&
				!(r >= 0x80 && unicode.IsUpper(r) && unicode.IsLower(previous)) && !(previous == 'ς' && unicode.IsLetter(r))
			previous = r
		}
		// Hebrew read as Cyrillic or Greek is all small letters, but in the wrong places.
		first, _ := utf8.DecodeRune(word)
		if all++; ok && previous != 'ъ' && !strings.ContainsRune("йъыь", first) {
			good++
		}
	}
	return 100 * good / max(all, 1)
}

// looksLatin reports whether the bytes above ASCII are accents and punctuation
// among ASCII letters, as opposed to the letters of another script.
func looksLatin(words []byte) bool {
	latin, other := 0, 0
	for word := range bytes.FieldsSeq(words) {
		high := highBytes(word)
		kana := bytes.Count(word, []byte{0x82}) + bytes.Count(word, []byte{0x83}) // lead bytes in Shift-JIS
		letters := 0
		for _, b := range word {
			if b >= 0xC0 {
				letters++
			}
		}
		if kana < 2 && (high*2 <= len(word) || high == 1 || letters == 0 && high <= 3) {
			latin += len(word)
		} else {
			other += len(word)
		}
	}
	return latin >= other
}

// guessLatin tells Central European and Turkish text by the letters that
// Windows-1252 would show as signs, or as Icelandic, in the middle of words.
func guessLatin(words []byte) *Charset {
	var central, iso, turkish, hungarian, notHungarian, west int
	for i := 1; i+1 < len(words); i++ {
		if words[i-1] == ' ' || words[i+1] == ' ' {
			continue
		}
		switch words[i] {
		case 0xB3, 0xB9, 0xBF, 0x9A, 0x9E, 0x9F, 0x9D: // ł ą ż š ž ź ť
			central++
		case 0xB1, 0xB6, 0xBC: // ą ś ź
			iso++
		case 0xFD, 0xF0, 0xFE: // ı ğ ş
			turkish++
		case 0xF5: // ő, or the õ of Portuguese "õe" and Estonian
			if words[i+1] != 'e' {
				hungarian++
			}
		case 0xE3, 0xE4, 0xE7: // ã ä ç, which Hungarian lacks
			notHungarian++
		case 0xE1, 0xED, 0xF3, 0xE9: // á í ó é, which Turkish lacks
			west++
		}
	}
	switch high := highBytes(words); {
	case iso > 1 && iso*25 > high:
		return Lookup("iso-8859-2")
	case central > 1 && central*25 > high, hungarian > 1 && notHungarian == 0:
		return Lookup("windows-1250")
	case turkish > 1 && turkish*5 > high && west*4 < turkish:
		return Lookup("windows-1254")
	}
	return western
}

func highBytes(text []byte) (n int) {
	for _, b := range text {
		n += int(b >> 7)
	}
	return n
}

// mostlyUTF8 reports whether text is UTF-8 with a stray byte or a cut character.
func mostlyUTF8(text []byte) bool {
	good, bad := 0, 0
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size > 1 {
			good += size
		} else if r == utf8.RuneError {
			bad++
		}
		text = text[size:]
	}
	return good >= 6 && good >= 5*bad
}

// mendStrayBytes keeps what is UTF-8 and reads the other bytes as Windows-1252.
func mendStrayBytes(text []byte) []byte {
	out := make([]byte, 0, len(text)+8)
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		out, text = utf8.AppendRune(out, r), text[size:]
	}
	return out
}

package decode

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A Charset is a named character encoding.
type Charset struct {
	Name     string
	encoding encoding.Encoding
}

var (
	utf8Charset = &Charset{"utf-8", unicode.UTF8}
	utf16LE     = &Charset{"utf-16le", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	utf16BE     = &Charset{"utf-16be", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}
	utf32LE     = &Charset{"utf-32le", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}
	utf32BE     = &Charset{"utf-32be", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}
	western     = &Charset{"windows-1252", charmap.Windows1252}
)

// aliases are common names, without hyphens, that neither the WHATWG nor IANA lists.
var aliases = map[string]string{
	"utf8sig": "utf-8", "utf16": "utf-16le", "utf16le": "utf-16le", "utf16be": "utf-16be",
	"utf32": "utf-32le", "utf32le": "utf-32le", "utf32be": "utf-32be",
	"latin1": "windows-1252", "ansi": "windows-1252", "macroman": "macintosh",
	"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"gb18030": "gb18030", "eucjp": "euc-jp", "euckr": "euc-kr", "shiftjis": "shift_jis",
}

// Lookup returns the charset of that name, or nil.
func Lookup(name string) *Charset {
	name = strings.ToLower(strings.TrimSpace(name))
	if alias, ok := aliases[strings.NewReplacer("-", "", "_", "").Replace(name)]; ok {
		name = alias
	}
	e, err := htmlindex.Get(name)
	if err == nil {
		name, _ = htmlindex.Name(e)
	} else {
		e, _ = ianaindex.IANA.Encoding(name)
	}
	for _, c := range []*Charset{utf8Charset, utf16LE, utf16BE, utf32LE, utf32BE, western} {
		if c.Name == name {
			return c
		}
	}
	if e == nil || e == encoding.Replacement {
		return nil
	}
	return &Charset{name, e}
}

func (c *Charset) isCodePage() bool { return !strings.HasPrefix(c.Name, "utf-") }

func (c *Charset) decode(text []byte) []byte {
	out, _ := c.encoding.NewDecoder().Bytes(text) // decoders replace bad bytes, and do not fail
	return out
}

// wholeCharset returns the charset of the whole text that starts with head, or
// nil if that is to be settled line by line.
func wholeCharset(head []byte, forced *Charset) *Charset {
	if c := markedCharset(head); c != nil {
		return c
	}
	if bytes.HasPrefix(head, byteOrderMark) {
		return nil
	}
	if forced != nil {
		return forced
	}
	if bytes.Contains(head, []byte("\x1b$B")) {
		return Lookup("iso-2022-jp")
	}
	return unmarkedWide(head)
}

func markedCharset(head []byte) *Charset {
	for _, c := range []struct {
		mark    string
		charset *Charset
	}{{"\xFF\xFE\x00\x00", utf32LE}, {"\x00\x00\xFE\xFF", utf32BE}, {"\xFF\xFE", utf16LE}, {"\xFE\xFF", utf16BE}} {
		if bytes.HasPrefix(head, []byte(c.mark)) {
			return c.charset
		}
	}
	return nil
}

// Wide reports whether the text that starts with head is in UTF-16 or UTF-32.
func Wide(head []byte, forced *Charset) bool {
	c := wholeCharset(head, forced)
	return c != nil && c != utf8Charset && !c.isCodePage()
}

// unmarkedWide recognises UTF-16 and UTF-32 without a byte-order mark: the bytes
// are no plain 8-bit text, and read as wide characters they are ordinary ones.
func unmarkedWide(head []byte) *Charset {
	head = head[:min(len(head), 4096)]
	spaced := bytes.Count(head, []byte(" "))*20 > len(head) && isPlainUTF8(head)
	if len(head) < 4 || controls(head) == 0 || spaced {
		return nil
	}
	var best *Charset
	bestShare := 0
	for _, c := range []*Charset{utf32LE, utf32BE, utf16LE, utf16BE} {
		text := []rune(string(c.decode(head)))
		text = text[:len(text)-1] // the last may be cut
		alphabetic, ideographic, odd := census(text)
		// Any two ASCII letters make a Han character in UTF-16, so those prove little.
		proven := alphabetic*3 >= len(text) || c == utf32LE || c == utf32BE || alphabetic > 0 && highBytes(head)*5 >= len(head) && !mostlyUTF8(head)
		share := 1 + alphabetic*1000/max(len(text), 1)
		if len(text) > 0 && proven && odd*100 <= len(text) && (alphabetic+ideographic)*10 >= len(text)*8 && share > bestShare {
			best, bestShare = c, share
		}
	}
	return best
}

// census counts the characters that are ASCII or of the commonest alphabet, that
// are ideographs or signs, and that no text has.
func census(text []rune) (alphabetic, ideographic, odd int) {
	var blocks [0x3100 >> 8]int
	for _, r := range text {
		switch {
		case r < ' ' && !isTextControl(byte(r)), r >= 0x7F && r < 0xA0, r == '\uFFFD', r >= 0xE000 && r < 0xF900, r >= 0x20000:
			odd++
		case r < 0x100:
			alphabetic++
		case r&0xFF == 0: // ASCII in the other byte order
		case r < 0x2000, r > 0x3000 && r < 0x3100:
			blocks[r>>8]++
		case r >= 0x4E00 && r < 0xA000, r >= 0xAC00 && r < 0xD7A4, r >= 0xFE00, r < 0x2800:
			ideographic++
		}
	}
	return alphabetic + slices.Max(blocks[:]), ideographic, odd
}

// Binary reports whether head starts something other than text.
func Binary(head []byte, forced *Charset) bool {
	if Wide(head, forced) {
		return false
	}
	head = head[:min(len(head), 8192)]
	n := controls(head)
	// Binary data has NULs or is no UTF-8, or else is mostly control characters.
	most := len(head) / 50
	if isPlainUTF8(head) {
		most = len(head) * 2 / 3
	}
	return n > 2 && n > most || len(head) > 0 && head[0] == 0
}

// isPlainUTF8 reports whether text is UTF-8 without NULs. Its last character may be cut.
func isPlainUTF8(text []byte) bool {
	end := max(len(text)-1, 0)
	for end > 0 && len(text)-end < utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return bytes.IndexByte(text, 0) < 0 && utf8.Valid(text[:end])
}

// controls counts the control characters that text does not use. A run of
// NULs, with which some exports pad their fields, counts once.
func controls(text []byte) (n int) {
	for i, b := range text {
		if b < ' ' && !isTextControl(b) && (b != 0 || i == 0 || text[i-1] != 0) {
			n++
		}
	}
	return n
}

func isTextControl(b byte) bool { return b >= '\t' && b <= '\r' || b == 0x1B }

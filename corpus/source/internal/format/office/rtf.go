package office

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// RTF is Rich Text, in which news archives and Apple's TextEdit save.
var RTF = &format.Format{Name: "rtf", Label: "RTF", Is: func(f *format.File) bool { return strings.HasPrefix(f.Preview, `{\rtf`) }, Read: readRTF}

var (
	controlWord = regexp.MustCompile(`^\\([a-zA-Z]+)(-?\d+)? ?`)

	// unseenGroups hold no running text. Nor does any group that starts with \*.
	unseenGroups = strings.Fields(`fonttbl colortbl stylesheet listtable listoverridetable info pict object fldinst nonshppict
		header headerl headerr headerf footer footerl footerr footerf pntext listtext deleted`)

	rtfSymbols = map[string]string{
		"par": "\n\n", "sect": "\n\n", "page": "\n\n", "row": "\n", "line": "\n", "cell": " ", "tab": " ", "emspace": " ", "enspace": " ",
		"emdash": "—", "endash": "–", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”", "bullet": "•",
		"\n": "\n\n", "~": " ", "_": "-", `\`: `\`, "{": "{", "}": "}",
	}

	// codePages are by the number of a font's character set.
	codePages = map[int]string{77: "macroman", 128: "shift_jis", 129: "euc-kr", 134: "gbk", 136: "big5", 161: "windows-1253", 162: "windows-1254",
		163: "windows-1258", 177: "windows-1255", 178: "windows-1256", 186: "windows-1257", 204: "windows-1251", 222: "windows-874", 238: "windows-1250"}
)

// A group is the state within a pair of braces.
type group struct {
	unseen, hidden bool
	font           int
	fallbacks      int // characters after \u for readers that do not know it
}

type rtfReader struct {
	group
	outer    []group
	codePage *decode.Charset
	fonts    map[int]*decode.Charset

	text    strings.Builder
	bytes   []byte   // from \'hh, in the font's code page, and not yet in text
	units   []uint16 // from \u, likewise
	skipped int      // fallbacks still to pass over
}

func readRTF(f *format.File) error {
	s, err := f.WholeText()
	if err != nil {
		return err
	}
	r := rtfReader{group: group{fallbacks: 1}, codePage: decode.Lookup("windows-1252"), fonts: map[int]*decode.Charset{}}
	for s != "" {
		switch s[0] {
		case '{':
			if r.outer = append(r.outer, r.group); len(r.outer) > format.MaxNesting {
				return format.ErrNesting
			}
			s = s[1:]
		case '}':
			if r.write(""); len(r.outer) <= 1 {
				return f.EmitWhole(format.Record{Text: r.text.String()})
			}
			r.group, r.outer, r.skipped, s = r.outer[len(r.outer)-1], r.outer[:len(r.outer)-1], 0, s[1:]
		case '\\':
			s = r.control(s)
		case '\n':
			s = s[1:]
		default:
			end := strings.IndexAny(s, "{}\\\n")
			if end < 0 {
				end = len(s)
			}
			n := min(r.skipped, end)
			if r.skipped -= n; n < end {
				r.write(strings.ToValidUTF8(s[n:end], ""))
			}
			s = s[end:]
		}
	}
	return format.ErrCutOff
}

// control reads a control word or symbol, and returns what follows it.
func (r *rtfReader) control(s string) string {
	match := controlWord.FindStringSubmatch(s[:min(len(s), 48)])
	switch {
	case strings.HasPrefix(s, `\'`) && len(s) >= 4:
		if b, err := strconv.ParseUint(s[2:4], 16, 8); r.skipped > 0 {
			r.skipped--
		} else if err == nil {
			if r.units != nil {
				r.write("")
			}
			r.bytes = append(r.bytes, byte(b))
		}
		return s[4:]
	case match == nil:
		end := min(len(s), 2)
		r.write(rtfSymbols[s[1:end]])
		r.unseen = r.unseen || s[1:end] == "*"
		return s[end:]
	}
	word, s := match[1], s[len(match[0]):]
	n, _ := strconv.Atoi(match[2])
	if word == "u" {
		r.units, r.skipped = append(r.units, uint16(n)), r.fallbacks
		return s
	}
	switch r.write(rtfSymbols[word]); word {
	case "uc":
		r.fallbacks = max(n, 0)
	case "f":
		r.font = n
	case "fcharset":
		r.fonts[r.font] = decode.Lookup(codePages[n])
	case "ansicpg":
		r.codePage = cmp.Or(decode.Lookup("cp"+match[2]), r.codePage)
	case "v":
		r.hidden = match[2] != "0"
	case "plain":
		r.hidden = false
	case "bin":
		return s[min(max(n, 0), len(s)):]
	default:
		r.unseen = r.unseen || slices.Contains(unseenGroups, word)
	}
	return s
}

// write adds what is waiting to be decoded, and then text.
func (r *rtfReader) write(text string) {
	if !r.unseen && !r.hidden {
		if r.bytes != nil {
			decoded, _ := decode.String(r.bytes, decode.Options{Forced: cmp.Or(r.fonts[r.font], r.codePage)})
			r.text.WriteString(decoded)
		}
		r.text.WriteString(string(utf16.Decode(r.units)) + text)
	}
	r.bytes, r.units = nil, nil
}

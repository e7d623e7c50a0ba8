package literature

import (
	"errors"
	"regexp"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// BibTeX is a .bib file, of BibLaTeX too.
var BibTeX = &format.Format{Name: "bibtex", Label: "BibTeX", HasFields: true, Is: isBibTeX, Read: readBibTeX}

var (
	entryLine  = regexp.MustCompile(`^[\s\x{FEFF}]*@\w+\s*[{(]`)
	entryStart = regexp.MustCompile(`@(\w+)\s*[{(]`)
	firstEntry = regexp.MustCompile(`^@\w+\s*[{(][^,=]*,?\s*[\w-]+\s*=\s*[{"\w]|^(?i:@(comment|preamble)\s*\{)`)

	errUnclosed = errors.New("a brace or a quote is never closed")
	errNoValue  = errors.New("a field has no value")
)

// isBibTeX wants an entry near the top: a paper may well end with its own citation.
func isBibTeX(f *format.File) bool {
	if f.HasExtension(".bib", ".bibtex") {
		return true
	}
	rest, others := f.Preview, 0
	for line := range strings.Lines(rest) {
		switch start := strings.TrimSpace(line); {
		case strings.HasPrefix(start, "@"):
			return firstEntry.MatchString(strings.TrimSpace(rest[:min(len(rest), 500)])) && !f.HasExtension(".md", ".java", ".css", ".kt")
		case start != "" && start[0] != '%':
			if others++; others > 2 {
				return false
			}
		}
		rest = rest[len(line):]
	}
	return false
}

// readBibTeX parses from one line that starts an entry to the next, so that an
// entry with a brace too many costs only itself.
func readBibTeX(f *format.File) error {
	b := bibliography{macros: entry{}, catalogue: catalogue{File: f, fields: fields{
		title: strings.Fields("title booktitle"), abstract: strings.Fields("abstract abstractnote"),
		year: strings.Fields("year date"), id: strings.Fields("doi key"),
	}}}
	var piece format.Text
	start := 1
	end := func() error {
		text, err := piece.Take()
		if err != nil {
			return f.Reject(start, err)
		}
		return b.readEntries(text, start)
	}
	err := f.EachLine(f.Lines(), func(number int, line string) (err error) {
		line = debris.Clean(line)
		if i := strings.Index(line, "}@") + 1; i > 0 && entryLine.MatchString(line[i:]) && !strings.HasPrefix(line, "%") { // as IEEE writes
			piece.AddLine(line[:i])
			line = line[i:]
		}
		if entryLine.MatchString(line) {
			err, start = end(), number
		}
		piece.AddLine(line)
		return err
	})
	if err == nil {
		err = end()
	}
	if err != nil {
		return err
	}
	return b.finish()
}

type bibliography struct {
	catalogue
	macros entry  // from @string
	rest   string // of the text being parsed
}

func (b *bibliography) readEntries(text string, line int) error {
	for b.rest = text; ; {
		at := entryStart.FindStringSubmatchIndex(b.rest)
		if at == nil {
			return nil
		}
		before := text[:len(text)-len(b.rest)+at[0]]
		text, line = text[len(before):], line+strings.Count(before, "\n")
		kind := strings.ToLower(b.rest[at[2]:at[3]])
		if lead := b.rest[strings.LastIndexByte(b.rest[:at[0]], '\n')+1 : at[0]]; strings.Contains(lead, "%") {
			_, b.rest, _ = strings.Cut(b.rest[at[1]:], "\n")
			continue
		}
		b.rest = b.rest[at[1]:]
		e := entry{}
		switch kind {
		case "comment", "preamble":
			continue
		case "string":
			b.readFields(b.macros)
			continue
		}
		if end := strings.IndexAny(b.rest, ",=}"); end >= 0 && b.rest[end] != '=' {
			e["key"], b.rest = b.rest[:end], b.rest[end:]
		}
		if err := b.readFields(e); err != nil {
			return b.Reject(line, err)
		}
		for name, value := range e {
			if name != "doi" && name != "key" {
				e[name] = fromLaTeX(value)
			}
		}
		e["doi"] = strings.NewReplacer("{", "", "}", "", `\`, "").Replace(e["doi"])
		if err := b.add(line, e); err != nil {
			return err
		}
	}
}

// readFields reads up to the end of an entry.
func (b *bibliography) readFields(e entry) error {
	for {
		if b.rest = strings.TrimLeft(b.rest, ", \t\n"); b.rest == "" {
			return errUnclosed
		} else if b.rest[0] == '}' || b.rest[0] == ')' {
			return nil
		} else if b.rest[0] == '%' { // starts a comment here, but not within a value
			_, b.rest, _ = strings.Cut(b.rest, "\n")
			continue
		}
		name, rest, found := strings.Cut(b.rest, "=")
		if !found {
			return errNoValue
		}
		var value strings.Builder
		for more := true; more; rest, more = strings.CutPrefix(strings.TrimSpace(b.rest), "#") {
			b.rest = strings.TrimSpace(rest)
			part, err := b.readValue()
			if err != nil {
				return err
			}
			if value.WriteString(part); value.Len() > format.MaxRecord {
				return format.ErrRecordSize
			}
		}
		e[strings.ToLower(strings.TrimSpace(name))] = value.String()
	}
}

// readValue reads text in braces or quotes, a number, or the name of a macro.
func (b *bibliography) readValue() (string, error) {
	s := b.rest
	if s == "" || s[0] != '{' && s[0] != '"' {
		end := strings.IndexAny(s, ",#%})\n")
		if end < 0 {
			return "", errUnclosed
		}
		b.rest = s[end:]
		const longestMacro = 1000 // macros of macros could else grow without bound
		if macro := b.macros.first(strings.TrimSpace(s[:end])); macro != "" && len(macro) <= longestMacro {
			return macro, nil
		}
		return s[:end], nil
	}
	for i, depth := 1, 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\' && !strings.HasPrefix(s[i:], "\\},\n"):
			i++
		case depth == 0 && (c == '}' && s[0] == '{' || c == '"' && s[0] == '"'):
			b.rest = s[i+1:]
			return s[1:i], nil
		case c == '{':
			depth++
		case c == '}':
			depth--
		}
	}
	return "", errUnclosed
}

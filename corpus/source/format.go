package source

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
)

// A format is one way to read a file.
type format struct {
	name  string // for Options.Format; empty if it cannot be chosen
	label string // for the Report

	// is recognises the format by a file's head and, where the content cannot
	// tell, its extension. It is nil if the format must be asked for.
	is func(*file) bool

	// read is nil for files that are skipped.
	read func(*file) error
}

// binaryFormats are recognised by their first bytes, whatever Options.Format
// says, and textFormats are tried in order. Both are constant; init fills them
// because archives make reading recursive.
var binaryFormats, textFormats []*format

func init() {
	binaryFormats = []*format{
		{"", "zip", isZip, readZip},
		{"", "tar", isTar, readTar},
		{"pdf", "PDF", isPDF, readPDF},
		{"", "", isOldOffice, rejectOldOffice},
		{"", binaryFile, isBinary, nil},
		{"", privateFile, isPrivate, nil},
	}
	textFormats = []*format{
		{"json", "JSON", isJSON, readJSON},
		{"jsonl", "JSON", nil, readJSON},
		{"", binaryFile, isSVG, nil},
		{"html", "HTML", isHTML, readHTML},
		{"mail", "mail", isMail, readMail},
		{"ldac", "LDA-C bags of words", isLDAC, readLDAC},
		{"uci", "UCI bags of words", isUCI, readUCI},
		{"mm", "Matrix Market bags of words", isMatrixMarket, readMatrixMarket},
		{"markdown", "Markdown", isMarkdown, readMarkdown},
		{"piped", "id|date|text lines", isPiped, readPiped},
		{"csv", "CSV", isCSV, readCSV},
		{"tsv", "TSV", nil, readCSV},
		{"xlsx", "xlsx", nil, readZip},
		{"docx", "docx", nil, readZip},
		{"tokens", "tokens, a document a line", nil, readTokens},
		{"text", "text", func(*file) bool { return true }, readText},
	}
}

// Formats returns the values of Options.Format.
func Formats() []string {
	var names []string
	for _, f := range slices.Concat(binaryFormats, textFormats) {
		if f.name != "" {
			names = append(names, f.name)
		}
	}
	slices.Sort(names)
	return names
}

func formatNamed(name string) *format {
	for _, f := range slices.Concat(binaryFormats, textFormats) {
		if f.name == name {
			return f
		}
	}
	return nil
}

func (f *file) recognise() *format {
	is := func(candidate *format) bool { return candidate.is != nil && candidate.is(f) }
	if i := slices.IndexFunc(binaryFormats, is); i >= 0 {
		return binaryFormats[i]
	}
	if f.forced != nil {
		return f.forced
	}
	return textFormats[slices.IndexFunc(textFormats, is)]
}

// firstLineDecides reports whether a pipe can be read on the evidence of its
// first line, which is f.head. Otherwise its format waits for a full head.
func (f *file) firstLineDecides() bool {
	line := strings.TrimSpace(f.preview)
	switch {
	case isCompressed(f.head) || decode.Wide(f.head, f.charset) || slices.ContainsFunc(binaryFormats, func(b *format) bool { return b.is(f) }):
		return false
	case f.forced != nil:
		return f.forced.name != "csv" && f.forced.name != "tsv"
	case strings.HasPrefix(line, "{") && !strings.ContainsAny(line[len(line)-1:], "{[,:") || isPiped(f):
		return true
	}
	return f.TextField == "" && (f.Per == perLine || !startsTable(line) && !mayStartDocument.MatchString(line))
}

func (f *file) hasPrefix(prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(p string) bool { return len(f.head) >= len(p) && string(f.head[:len(p)]) == p })
}

func (f *file) hasExtension(extensions ...string) bool {
	return slices.Contains(extensions, f.extension())
}

const binaryFile = "binary file"

func isBinary(f *file) bool {
	return f.hasPrefix("\x89PNG", "\xFF\xD8\xFF", "GIF87a", "GIF89a", "\x7FELF") || decode.Binary(f.head, f.charset)
}

// mayStartDocument matches the first lines of JSON arrays, markup, mail and bags of words.
var mayStartDocument = regexp.MustCompile(`^(\{|//|\[\s*([{\["]|$)|window\.YTD\.|<[!?a-zA-Z]|%%Matrix|` + "```" + `|\d+( \d+:[\d.]+)*$|From \S+ +\w{3} \w{3} |` +
	`(?i:from|path|xref|received|return-path|delivered-to|message-id|mime-version|newsgroups|date|subject|to|x-[\w-]+): )`)

package source

import (
	"slices"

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
		{"", "", isZip, readZip},
		{"", "", isTar, readTar},
		{"pdf", "PDF", isPDF, readPDF},
		{"", "", isUnread, whyUnread},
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

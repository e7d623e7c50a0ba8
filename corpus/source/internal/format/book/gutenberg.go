// Package book reads books, in passages.
package book

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/internal/text/passage"
)

// Gutenberg is a book from Project Gutenberg, without its licence.
var Gutenberg = format.InText("gutenberg", "Project Gutenberg books", isGutenberg, func(f *format.File, text string) error {
	return emitPassages(f, withoutLicence(text))
})

var (
	bookStart = regexp.MustCompile(`(?i)\*{3} ?START OF (THE|THIS) PROJECT GUTENBERG[^*]*\*{3}|\*END\* ?THE SMALL PRINT!.*`)
	bookEnd   = regexp.MustCompile(`(?im)\*{3} ?END OF (THE|THIS) PROJECT GUTENBERG|^\s*End of (the |this )?Project Gutenberg`)

	// The volunteers' credit, and their notes of pictures.
	credit       = regexp.MustCompile(`^\s*(Produced by|E-?text prepared by|This e(text|Book) was (produced|prepared) by|Transcribed from)(.+\n)+`)
	illustration = regexp.MustCompile(`\[Illustration[^\]]*\]`)
)

func isGutenberg(start string) bool {
	return (strings.Contains(start, "GUTENBERG") || strings.Contains(start, "SMALL PRINT!")) && bookStart.MatchString(start)
}

// withoutLicence returns what lies between the markers, of each book if several were joined.
func withoutLicence(text string) string {
	books := bookStart.Split(text, -1)
	if len(books) > 1 {
		books = books[1:]
	}
	for i, book := range books {
		if at := bookEnd.FindStringIndex(book); at != nil {
			book = book[:at[0]]
		}
		book = illustration.ReplaceAllString(credit.ReplaceAllString(book, ""), "")
		books[i] = strings.ReplaceAll(book, "_", "") // they mark italics
	}
	return strings.Join(books, chapterBreak)
}

// chapterBreak stands where no passage may run on.
const chapterBreak = "\n\f\n"

func emitPassages(f *format.File, text string) error {
	if f.Per != "" || f.KeepWhole {
		return f.EmitWhole(format.Record{Text: strings.ReplaceAll(text, chapterBreak, "\n\n")})
	}
	// A short book would make too few passages to compare.
	const shortBook = 2000
	cut, into := passage.Cut, "passages"
	if !passage.HasMoreWords(text, shortBook) {
		cut, into = passage.Paragraphs, "paragraphs"
	}
	f.Note("cut into " + into + " (--per)")
	n := 0
	for chapter := range strings.SplitSeq(text, chapterBreak) {
		for part := range cut(chapter) {
			if format.IsBlank(part) {
				continue
			}
			n++
			if err := f.Emit(format.Record{ID: f.Name + "#" + strconv.Itoa(n), Text: part, Unit: f.Name}); err != nil {
				return err
			}
		}
	}
	if n == 0 {
		return f.EmitWhole(format.Record{})
	}
	return nil
}

// Package text reads plain text, and text that is already cut into terms.
package text

import (
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/internal/text/passage"
)

// Plain is the format of whatever has no other.
var Plain = &format.Format{Name: "text", Is: func(*format.File) bool { return true }, Read: readText}

// Label starts the label of plain text, which ends with what makes a document.
const Label = "text, a document a "

// readText reads plain text, of which a file, a line or a paragraph may be the document.
func readText(f *format.File) error {
	unit := textUnit(f)
	f.Label = Label + unit
	warnOfStructure(f)
	switch {
	case unit == format.PerFile || unit == format.PerPassage:
		text, err := f.WholeText()
		if err != nil {
			return err
		}
		return f.EmitWhole(format.Record{Text: text})
	case unit == format.PerParagraph:
		return readParagraphs(f)
	}
	whole := "" // the text that the lines are passages of, unless they stand each for itself
	if f.Per == format.PerLine && !f.Live {
		if s := measure(f.HeadLines()); !s.isList() || s.isArticle(f) {
			whole = f.Name
		}
	}
	return f.EachLine(f.Lines(), func(number int, line string) error {
		if format.IsBlank(line) && !f.Live { // whoever feeds a pipe expects an answer to each line
			f.Ignore("blank line")
			return nil
		}
		return f.Emit(format.Record{Line: number, Text: line, Unit: whole})
	})
}

func readParagraphs(f *format.File) error {
	var paragraph strings.Builder
	start := 0
	end := func() error {
		if paragraph.Len() == 0 {
			return nil
		}
		defer paragraph.Reset()
		return f.Emit(format.Record{Line: start, Text: paragraph.String(), Unit: f.Name})
	}
	err := f.EachLine(f.Lines(), func(number int, line string) error {
		if format.IsBlank(line) {
			return end()
		}
		if paragraph.Len() == 0 {
			start = number
		}
		if paragraph.Len()+len(line) > format.MaxRecord {
			return format.ErrRecordSize
		}
		paragraph.WriteString(line)
		return paragraph.WriteByte('\n')
	})
	if err != nil {
		return err
	}
	return end()
}

// textUnit decides what makes one document of this plain text file.
func textUnit(f *format.File) string {
	c := f.Set
	switch {
	case f.Per != "":
		return f.Per
	case f.Live:
		return format.PerLine
	case len(c.Entries) == 1 && (c.Alone() || c.Named):
		if s := measure(f.HeadLines()); s.isWrapped() && s.breaks > 0 {
			return format.PerParagraph
		} else if s.lines > 1 && !s.isWrapped() || s.lines == 1 && !passage.HasMoreWords(f.Preview, 1000) {
			return format.PerLine
		}
		return format.PerFile
	}
	usual := format.Shared[usualUnit](c)
	if usual.per == "" {
		usual.per = decideTextUnit(c)
	}
	// A file that is plainly unlike its neighbours goes its own way.
	if usual.per == format.PerLine || strings.Count(f.Preview, "\n") >= longList {
		switch s := measure(f.HeadLines()); {
		case s.isList() && s.lines >= longList && s.posts*2 > s.lines && s.breaks*50 < s.lines:
			return format.PerLine
		case s.isWrapped() || s.isNumbered() || s.breaks*3 > s.lines && !s.hasPosts():
			return format.PerFile
		}
	}
	return usual.per
}

// usualUnit is what makes a document in the plain text files of a set.
type usualUnit struct{ per string }

// longList is more lines than an article has.
const longList = 100

// decideTextUnit tells, from an even sample of a set's text files,
// whether they are lists of posts or documents in themselves.
func decideTextUnit(c *format.Set) string {
	const sampleSize, fewFiles = 64, 20
	var texts, lists int
	var listed shape
	step := (1 + len(c.Entries)/sampleSize) | 1 // odd, for folders in which two kinds of file alternate
	for i := 0; i < len(c.Entries); i += step {
		c.Peek(c.Entries[i], func(f *format.File) {
			if f.Format.Name != "text" || format.IsBlank(f.Preview) {
				return
			}
			texts++
			if s := measure(f.HeadLines()); s.isList() && !s.isArticle(f) {
				lists++
				listed.lines += s.lines
				listed.posts += s.posts
			}
		})
	}
	enough := longList // lines in the average file
	if listed.hasPosts() {
		enough = 3
	} else if texts*step < fewFiles {
		enough = 8
	}
	if lists*2 > texts && listed.lines >= enough*lists {
		return format.PerLine
	}
	return format.PerFile
}

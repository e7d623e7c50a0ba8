package source

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const textLabel = "text, a document a "

// readText reads plain text, of which a file, a line or a paragraph may be the document.
func readText(f *file) error {
	unit := f.textUnit()
	f.label = textLabel + unit
	switch {
	case unit == perFile:
		text, err := f.wholeText()
		if err != nil {
			return err
		}
		return f.send(record{text: text})
	case unit == perParagraph:
		return readParagraphs(f)
	}
	return f.eachLine(f.lines(), func(number int, line string) error {
		if isBlank(line) && !f.live { // whoever feeds a pipe expects an answer to each line
			f.ignored.add("blank line")
			return nil
		}
		return f.emit(record{line: number, text: line})
	})
}

func readParagraphs(f *file) error {
	var paragraph strings.Builder
	start := 0
	end := func() error {
		if paragraph.Len() == 0 {
			return nil
		}
		defer paragraph.Reset()
		f.several = true
		return f.send(record{line: start, text: paragraph.String()})
	}
	err := f.eachLine(f.lines(), func(number int, line string) error {
		if isBlank(line) {
			return end()
		}
		if paragraph.Len() == 0 {
			start = number
		}
		if paragraph.Len()+len(line) > maxRecord {
			return errRecordSize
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
func (f *file) textUnit() string {
	c := f.collection
	switch {
	case f.Per != "":
		return f.Per
	case f.live:
		return perLine
	case len(c.entries) == 1 && (c.alone() || c.named):
		if s := measure(f.headLines()); s.isWrapped() && s.breaks > 0 {
			return perParagraph
		} else if s.lines > 0 {
			return perLine
		}
		return perFile
	}
	if c.textUnit == "" {
		c.textUnit = f.decideTextUnit(c)
	}
	// A file that is plainly unlike its neighbours goes its own way.
	if c.textUnit == perLine || strings.Count(f.preview, "\n") >= longList {
		switch s := measure(f.headLines()); {
		case s.isList() && s.lines >= longList && s.posts*2 > s.lines && s.breaks*50 < s.lines:
			return perLine
		case s.isWrapped() || s.breaks*3 > s.lines && !s.hasPosts():
			return perFile
		}
	}
	return c.textUnit
}

// longList is more lines than an article has.
const longList = 100

// decideTextUnit tells, from an even sample of a collection's text files,
// whether they are lists of posts or documents in themselves.
func (r *run) decideTextUnit(c *collection) string {
	const sampleSize, fewFiles = 64, 20
	var texts, lists int
	var listed shape
	step := (1 + len(c.entries)/sampleSize) | 1 // odd, for folders in which two kinds of file alternate
	for i := 0; i < len(c.entries); i += step {
		r.peek(c, c.entries[i], func(f *file) {
			if f.format.name != "text" || isBlank(f.preview) {
				return
			}
			texts++
			if s := measure(f.headLines()); s.isList() {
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
		return perLine
	}
	return perFile
}

// A shape counts the lines of a text by their looks.
type shape struct {
	lines     int // not blank
	breaks    int // follow a blank line
	posts     int // have a mention, a hashtag or a link
	continued int // carry on the sentence of a line that was full
}

func measure(text string) (s shape) {
	// Wrapped lines end a word or two short of a common margin.
	const narrowest, widest, slack = 40, 130, 15
	var runOn [widest + 1]int // lines that stop in mid-sentence, by their width
	var widths [widest + 2]int
	previous := ""
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			if previous == "" && s.lines > 0 {
				s.breaks++
			}
			s.lines++
			if looksLikePost(line) {
				s.posts++
			}
			widths[min(utf8.RuneCountInString(line), widest+1)]++
			last, _ := utf8.DecodeLastRuneInString(previous)
			first, _ := utf8.DecodeRuneInString(line)
			if width := utf8.RuneCountInString(previous); width <= widest && !strings.ContainsRune(".!?", last) && unicode.IsLower(first) {
				runOn[width]++
			}
		}
		previous = line
	}
	margin := widest + 1
	for longer := widths[margin]; margin > 0 && longer*20 <= s.lines; longer += widths[margin] {
		margin--
	}
	for width := margin - slack; margin >= narrowest && margin <= widest && width <= margin; width++ {
		s.continued += runOn[width]
	}
	return s
}

func looksLikePost(line string) bool {
	for word := range strings.FieldsSeq(line) {
		if len(word) > 1 && (word[0] == '@' || word[0] == '#' && word[1] >= 'A') || strings.HasPrefix(word, "http") {
			return true
		}
	}
	return false
}

func (s shape) hasPosts() bool { return s.posts*4 > s.lines }
func (s shape) isWrapped() bool {
	return s.continued*4 > s.lines && !s.hasPosts() && s.breaks*200 >= s.lines
}

// isList reports whether the lines stand each for itself.
func (s shape) isList() bool {
	return s.lines > 1 && !s.isWrapped() && (s.breaks*10 < s.lines || s.hasPosts() && s.lines >= longList)
}

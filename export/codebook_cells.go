package export

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/naming/codebook"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A codeReader reads the rows of a codebook, and undoes what a spreadsheet did to their cells.
type codeReader struct {
	m       *hdptopics.Model
	current []hdptopics.Code
	lossy   bool // the file was saved in an encoding that lacks some of its letters
}

// wholeNumber allows for a cell that was given a number format, as in 1,200.00.
var wholeNumber = regexp.MustCompile(`^'?(\d+|\d{1,3}(?:[,.'\pZ]\d{3})+)(?:[.,]00?)?$`)

func topicNumber(cell string) (id int) {
	if match := wholeNumber.FindStringSubmatch(cell); match != nil {
		id, _ = strconv.Atoi(strings.Join(strings.FieldsFunc(match[1], func(r rune) bool { return r < '0' || r > '9' }), ""))
	}
	return id
}

func (r codeReader) read(topic, name, theme, key string) (code hdptopics.Code, err error) {
	code = hdptopics.Code{Topic: topicNumber(topic), Key: key}
	known := 1 <= code.Topic && code.Topic <= len(r.current)
	unknown := fmt.Errorf("unknown topic %q; the model has topics 1 to %d", topic, len(r.current))
	if !known && (key == "" || code.Topic < 1) {
		return code, unknown
	}
	was, err := r.key(code)
	if err != nil {
		return code, err
	}
	if code.Name, err = r.readName(name, was.Name, func(c hdptopics.Code) string { return c.Name }); err != nil {
		return code, err
	}
	if code.Theme, err = r.readName(theme, was.Theme, func(c hdptopics.Code) string { return c.Theme }); err == nil && !known && r.changed(code) {
		return code, unknown
	}
	return code, err
}

// key returns a code's key, or else that of its topic in the model.
func (r codeReader) key(code hdptopics.Code) (codebook.Key, error) {
	if code.Key == "" {
		code = r.current[code.Topic-1]
	}
	return codebook.ParseKey(code.Key)
}

// changed reports whether a code that was read without an error asks for a change.
func (r codeReader) changed(code hdptopics.Code) bool {
	key, _ := r.key(code)
	was := key.Before(r.m != r.m.Unedited())
	return code.Name != was.Name || code.Theme != was.Theme
}

// guard finds the apostrophes that prose.Cell adds.
var guard = regexp.MustCompile(`(^|;)'([\s"]*[-=+@＝＋－＠])`)

var spreadsheetError = regexp.MustCompile(`^(#(NAME\?|REF!|VALUE!|N/A|DIV/0!|NUM!|NULL!|SPILL!|ERROR!)|Err:\d+)$`)

// readName undoes what saving did to a cell: the apostrophe that guards against
// a formula, and the question marks for letters that the encoding lacked.
func (r codeReader) readName(cell, was string, column func(hdptopics.Code) string) (string, error) {
	if cell = prose.Tidy(guard.ReplaceAllString(cell, "$1$2")); cell == was || garbles(cell, was) {
		return was, nil
	}
	if spreadsheetError.MatchString(cell) {
		return "", fmt.Errorf("%s is a spreadsheet's error; put an apostrophe before a name that starts with =, +, - or @", cell)
	}
	onlyMarks := strings.Contains(cell, "??") && strings.Trim(cell, "?, ") == ""
	if onlyMarks || r.lossy && (strings.Contains(cell, "??") || strings.Contains(strings.TrimSuffix(cell, "?"), "?")) ||
		slices.ContainsFunc(r.current, func(other hdptopics.Code) bool { return garbles(cell, column(other)) }) {
		return "", fmt.Errorf("%q lost its letters when it was saved; save the codebook as xlsx or as CSV UTF-8", cell)
	}
	return cell, nil
}

// lostLetters reports whether a row's words are its topic's with question marks for some letters.
func (r codeReader) lostLetters(topic, words string) bool {
	return strings.Contains(words, "?") && slices.ContainsFunc(r.m.Unedited().Words(topicNumber(topic), listedWords), func(w hdptopics.Word) bool {
		return slices.ContainsFunc(strings.Split(words, ", "), func(listed string) bool { return garbles(listed, w.Word) })
	})
}

// garbles reports whether cell is name with question marks for some of its letters outside ASCII.
func garbles(cell, name string) bool {
	if !strings.Contains(cell, "?") || ascii(name) || cell == name {
		return false
	}
	for _, r := range name {
		rest, found := strings.CutPrefix(cell, string(r))
		if !found && r >= utf8.RuneSelf {
			if rest, found = strings.CutPrefix(cell, "?"); r > 0xFFFF { // two units of UTF-16
				rest = strings.TrimPrefix(rest, "?")
			}
		}
		if cell = rest; !found {
			return false
		}
	}
	return cell == ""
}

package export

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
)

func asCodebook(m *hdptopics.Model) ([]File, error) {
	file := codebookColumns.csv("codebook.csv", codeRows(m))
	return []File{{file.Name, func(w io.Writer) error {
		// Without a byte-order mark Excel would garble the names, and save them so.
		if slices.ContainsFunc(m.Codebook(), func(c hdptopics.Code) bool { return !ascii(c.Name + c.Theme) }) {
			if _, err := io.WriteString(w, "\uFEFF"); err != nil {
				return err
			}
		}
		return file.Write(w)
	}}}, nil
}

func ascii(text string) bool { return len(text) == utf8.RuneCountInString(text) }

// ReadCodebook reads a codebook of m, as a spreadsheet saved it in CSV or xlsx,
// for [hdptopics.Model.Edit]. An error names the row.
func ReadCodebook(ctx context.Context, m *hdptopics.Model, path string, o source.Options) ([]hdptopics.Code, error) {
	t, err := source.ReadTable(ctx, path, o)
	if err != nil {
		return nil, err
	}
	var at [3]int
	for i, name := range []string{"topic", "name", "theme"} {
		is := func(heading string) bool { return strings.EqualFold(heading, name) }
		if at[i] = slices.IndexFunc(t.Header, is); at[i] < 0 {
			return nil, fmt.Errorf("%s has no column %q; a codebook needs topic, name and theme, as export --as codebook writes them", t.Name, name)
		} else if slices.ContainsFunc(t.Header[at[i]+1:], is) {
			return nil, fmt.Errorf("%s has two columns %q; keep one", t.Name, name)
		}
	}
	current := m.Codebook()
	var codes []hdptopics.Code
	rows, rowOf := rowNumbers(t), map[int]int{}
	for i, cells := range t.Rows {
		e, err := readCode(current, cells[at[0]], cells[at[1]], cells[at[2]])
		if first, repeated := rowOf[e.Topic]; err == nil && repeated {
			err = fmt.Errorf("topic %d is repeated from row %d; keep one of them", e.Topic, first)
		}
		if err != nil {
			return nil, fmt.Errorf("%s, row %d: %w", t.Name, rows[i], err)
		}
		codes, rowOf[e.Topic] = append(codes, e), rows[i]
	}
	if words := slices.IndexFunc(t.Header, func(heading string) bool { return strings.EqualFold(heading, "words") }); words >= 0 {
		if i := foreignRow(m.Unedited(), codes, func(i int) string { return t.Rows[i][words] }); i >= 0 {
			return nil, fmt.Errorf("%s, row %d: these are not the words of topic %d, nor are most others, so the codebook seems to be of another model; "+
				"delete its column of words to apply it all the same", t.Name, rows[i], codes[i].Topic)
		}
	}
	return codes, nil
}

// rowNumbers numbers rows as a spreadsheet does, where a cell of several lines takes one.
func rowNumbers(t *source.Table) []int {
	rows, extra := slices.Clone(t.Lines), 0
	for i := 1; i < len(rows); i++ {
		extra += min(strings.Count(strings.Join(t.Rows[i-1], ""), "\n"), t.Lines[i]-t.Lines[i-1]-1)
		rows[i] -= extra
	}
	return rows
}

// foreignRow returns the first code whose listed words are not its topic's, if
// that is so for most. Otherwise it returns -1.
func foreignRow(m *hdptopics.Model, codes []hdptopics.Code, listed func(i int) string) int {
	const depth = 50 // allows for updates since
	first, lead := -1, 0
	for i, code := range codes {
		words := strings.Split(listed(i), ", ")
		if len(words) < 3 || !ascii(listed(i)) || strings.Contains(listed(i), "?") { // those outside ASCII may be garbled
			continue
		}
		own := 0
		for _, w := range m.Words(code.Topic, depth) {
			if slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, w.Word) }) {
				own++
			}
		}
		if 3*own >= len(words) {
			lead--
		} else if lead++; first < 0 {
			first = i
		}
	}
	if lead <= 0 {
		return -1
	}
	return first
}

// wholeNumber allows for a cell that was given a number format, as in 1,200.00.
var wholeNumber = regexp.MustCompile(`^'?(\d+|\d{1,3}(?:[,.'\pZ]\d{3})+)(?:[.,]00?)?$`)

func readCode(current []hdptopics.Code, topic, name, theme string) (e hdptopics.Code, err error) {
	if match := wholeNumber.FindStringSubmatch(topic); match != nil {
		e.Topic, _ = strconv.Atoi(strings.Join(strings.FieldsFunc(match[1], func(r rune) bool { return r < '0' || r > '9' }), ""))
	}
	if e.Topic < 1 || e.Topic > len(current) {
		return e, fmt.Errorf("unknown topic %q; the model has topics 1 to %d", topic, len(current))
	}
	own := current[e.Topic-1]
	if e.Name, err = readName(name, own, current, func(c hdptopics.Code) string { return c.Name }); err != nil {
		return e, err
	}
	e.Theme, err = readName(theme, own, current, func(c hdptopics.Code) string { return c.Theme })
	return e, err
}

// guard finds the apostrophes that prose.Cell adds.
var guard = regexp.MustCompile(`(^|;)'([\s"]*[-=+@＝＋－＠])`)

var spreadsheetError = regexp.MustCompile(`^(#(NAME\?|REF!|VALUE!|N/A|DIV/0!|NUM!|NULL!|SPILL!|ERROR!)|Err:\d+)$`)

// readName undoes what saving did to a cell: the apostrophe that guards against
// a formula, and the question marks for letters that the encoding lacked.
func readName(cell string, own hdptopics.Code, all []hdptopics.Code, name func(hdptopics.Code) string) (string, error) {
	if cell = oneLine(guard.ReplaceAllString(cell, "$1$2")); spreadsheetError.MatchString(cell) {
		return "", fmt.Errorf("%s is a spreadsheet's error; put an apostrophe before a name that starts with =, +, - or @", cell)
	}
	if cell == oneLine(name(own)) || !strings.Contains(cell, "?") {
		return cell, nil
	}
	if garbles(cell, name(own)) {
		return name(own), nil
	}
	if strings.Contains(cell, "??") && !strings.HasSuffix(cell, "?") || strings.HasPrefix(cell, "?") ||
		slices.ContainsFunc(all, func(other hdptopics.Code) bool { return garbles(cell, name(other)) }) {
		return "", fmt.Errorf("%q lost its letters when it was saved; save the codebook as xlsx or as CSV UTF-8", cell)
	}
	return cell, nil
}

// garbles reports whether cell is name with question marks for some of its letters outside ASCII.
func garbles(cell, name string) bool {
	if ascii(name) || cell == name {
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

package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// The formats. TSV differs only in that its separator is not guessed.
var (
	CSV = &format.Format{Name: "csv", Label: "CSV", HasFields: true, Is: isCSV, Read: readCSV}
	TSV = &format.Format{Name: "tsv", Label: "TSV", HasFields: true, Read: readCSV}
)

// maxColumns is how many cells a row may have.
const maxColumns = 1 << 20

var errColumns = fmt.Errorf("more than the limit of %s cells in a row", prose.Number(maxColumns))

// A dialect is one way to write CSV. encoding/csv knows a single kind of quote
// and cannot go on after one that is never closed, hence this parser.
type dialect struct {
	separator, quote byte
	backslash        bool // escapes a quote, as doubling it always does
}

// separators are in order of rarity in prose, which settles ties.
const separators = "\t;|,"

// Two more separators: for a table of one column, and for figures in aligned columns.
const (
	noSeparator = '\n'
	spaces      = ' '
)

var errOpenQuote = errors.New("a quote is never closed")

// A csvReader reads rows.
type csvReader struct {
	dialect
	lines  *format.Lines
	width  int  // of the last row
	strays int  // quotes that were out of place
	quotes bool // a cell has needed its quotes, so the writer knows of them

	partial bool // the lines are only the start of a file
	cut     bool // and they have ended within a quoted cell
}

func readCSV(f *format.File) error { return readRows(f, csvRows(f)) }

// csvRows finds the dialect of a file from its head, or from more of it where
// long rows leave too few there to judge by.
func csvRows(f *format.File) rows {
	const enough, most = 10, 32 << 20
	src := f.Text()
	d := bestDialect(f, sample{f.HeadLines(), f.Partial})
	if parsed, _ := d.parse(sample{f.HeadLines(), f.Partial}); f.Partial && (len(parsed) < enough || d.separator == noSeparator) {
		var start bytes.Buffer
		var err error
		for size := 8 * format.HeadSize; err == nil && size <= most; size *= 8 {
			_, err = io.CopyN(&start, src, int64(size-start.Len()))
			s := sample{start.String(), err == nil}
			d = bestDialect(f, s)
			if parsed, _ = d.parse(s); len(parsed) >= enough {
				break
			}
		}
		src = bufio.NewReaderSize(io.MultiReader(&start, src), format.HeadSize)
	}
	return d.rows(f, src)
}

func (d dialect) rows(f *format.File, src *bufio.Reader) rows {
	f.Label = cmp.Or(map[byte]string{'\t': "TSV", ';': "CSV with semicolons", '|': "CSV with bars"}[d.separator], "CSV")
	return rows{next: (&csvReader{dialect: d, lines: format.NewLines(src)}).next, separator: d.separator}
}

func (c *csvReader) next() (row, error) {
	line, err := c.lines.Next()
	for err == nil && (format.IsFence(line) || c.lines.Number == 1 && declaredSeparator(line) != 0) {
		line, err = c.lines.Next()
	}
	r := row{line: c.lines.Number, cells: make([]string, 0, c.width)}
	if err == format.ErrRecordSize {
		return row{line: r.line, err: err}, nil
	}
	if c.separator == spaces {
		if r.cells = strings.Fields(line); len(r.cells) > maxColumns {
			return row{line: r.line, err: errColumns}, nil
		}
		return r, err
	}
	for whole, more := line, err == nil; more; {
		if len(r.cells) == maxColumns {
			return row{line: r.line, err: errColumns}, nil
		}
		var cell string
		closed := false
		if start := strings.TrimLeft(line, " "); start != "" && start[0] == c.quote {
			var rest string
			if cell, rest, closed = c.quotedCell(start[1:], whole); closed {
				_, line, more = strings.Cut(rest, string(c.separator))
				c.quotes = c.quotes || strings.IndexByte(cell, c.separator) >= 0 || strings.IndexByte(cell, '\n') >= 0
			} else if plain, _, _ := strings.Cut(start, string(c.separator)); c.isStrict() && strings.Count(plain, `"`)%2 == 1 {
				if c.strays++; c.quotes || !c.fillsRow(whole) {
					r.err = errOpenQuote
				}
			}
		}
		if !closed {
			cell, line, more = strings.Cut(line, string(c.separator))
		}
		if len(cell) > 2 && cell[:2] == `="` && cell[len(cell)-1] == '"' { // keeps a spreadsheet from changing a date or an id
			cell = cell[2 : len(cell)-1]
		}
		r.cells = append(r.cells, cell)
	}
	c.width = len(r.cells)
	return r, err
}

// fillsRow reports whether a line is as wide as the last row if its quotes are only text.
func (c *csvReader) fillsRow(line string) bool {
	return strings.Count(line, string(c.separator)) == c.width-1
}

// areRows reports whether a quote has joined lines that are whole rows, each starting with a figure.
func (c *csvReader) areRows(lines []string) bool {
	return !c.quotes && c.width > 1 && len(lines)+c.width > 4 && !slices.ContainsFunc(lines, func(line string) bool { return !c.fillsRow(line) || !guess.IsDigits(line[:1]) })
}

// quotedCell reads from after an opening quote to the closing one, which may be
// on a later line. If there is none, it reads nothing.
func (c *csvReader) quotedCell(s, firstLine string) (cell, rest string, closed bool) {
	var text strings.Builder
	var borrowed []string
	mostStrays := c.strays + 64
	stray := false // a lone quote within the cell: forgiven if the cell ends on its first line
	for text.Len() <= format.MaxRecord && !(stray && (borrowed != nil || c.separator == '\t')) {
		i := strings.IndexByte(s, c.quote)
		if c.backslash {
			i = strings.IndexAny(s, string([]byte{c.quote, '\\'}))
		}
		switch {
		case i < 0 && !stray:
			line, err := c.lines.Next()
			if c.cut = err == io.EOF && c.partial; c.cut {
				return text.String() + s, "", true
			} else if err != nil {
				stray, borrowed = true, append([]string{}, borrowed...)
				continue
			}
			text.WriteString(s)
			text.WriteByte('\n')
			s, borrowed = line, append(borrowed, line)
		case i < 0:
			return "", "", false
		case i+1 < len(s) && (s[i+1] == c.quote || s[i+1] == s[i]): // escaped
			text.WriteString(s[:i])
			text.WriteByte(s[i+1])
			s = s[i+2:]
		case s[i] == c.quote && c.endsCell(s[i+1:]):
			if text.Len() == 0 {
				return s[:i], s[i+1:], true
			} else if stray = borrowed != nil && c.areRows(append([]string{firstLine}, borrowed...)); stray {
				continue
			}
			text.WriteString(s[:i])
			return text.String(), s[i+1:], true
		default:
			if s[i] == c.quote {
				stray = true
				c.strays++
			}
			text.WriteString(s[:i+1])
			s = s[i+1:]
			if c.strays > mostStrays { // searching on from every cell would take quadratic time
				s = ""
			}
		}
	}
	c.lines.PutBack(borrowed)
	return "", "", false
}

// isStrict reports whether an open quote is an error. Files with tabs or one
// column are often written with no quoting at all.
func (d dialect) isStrict() bool {
	return d.separator != '\t' && d.separator != noSeparator && d.quote == '"'
}

func (d dialect) endsCell(rest string) bool {
	rest = strings.TrimLeft(rest, " ")
	return rest == "" || rest[0] == d.separator || format.IsBlank(rest)
}

package source

import (
	"bufio"
	"errors"
	"slices"
	"strings"
)

// A dialect is one way to write CSV. encoding/csv knows a single kind of quote
// and cannot go on after one that is never closed, hence this parser.
type dialect struct {
	separator, quote byte
	backslash        bool // escapes a quote, as doubling it always does
}

// separators are in order of rarity in prose, which settles ties.
const separators = "\t;|,"

var errOpenQuote = errors.New("a quote is never closed")

// A csvReader reads rows.
type csvReader struct {
	dialect
	lines *lineReader
	width int // of the last row
}

func readCSV(f *file) error { return f.readRows(f.csvRows()) }

func (f *file) csvRows() rowReader {
	if f.dialect.separator == 0 {
		f.dialect, _ = f.bestDialect()
	}
	f.label = map[byte]string{'\t': "TSV", ',': "CSV", ';': "CSV with semicolons", '|': "CSV with bars"}[f.dialect.separator]
	return (&csvReader{dialect: f.dialect, lines: f.lines()}).next
}

func (c *csvReader) next() (row, error) {
	line, err := c.lines.next()
	for err == nil && (isFence(line) || c.lines.number == 1 && declaredSeparator(line) != 0) {
		line, err = c.lines.next()
	}
	r := row{line: c.lines.number, cells: make([]string, 0, c.width)}
	if err == errRecordSize {
		return row{line: r.line, err: err}, nil
	}
	for more := err == nil; more; {
		if len(r.cells) == maxColumns {
			return row{line: r.line, err: errColumns}, nil
		}
		var cell string
		closed := false
		if start := strings.TrimLeft(line, " "); start != "" && start[0] == c.quote {
			var rest string
			if cell, rest, closed = c.quotedCell(start[1:]); closed {
				_, line, more = strings.Cut(rest, string(c.separator))
			} else if c.separator != '\t' && c.quote == '"' && strings.Count(start, `"`)%2 == 1 {
				r.err = errOpenQuote
			}
		}
		if !closed {
			cell, line, more = strings.Cut(line, string(c.separator))
		}
		r.cells = append(r.cells, cell)
	}
	c.width = len(r.cells)
	return r, err
}

// quotedCell reads from after an opening quote to the closing one, which may be
// on a later line. If there is none, it reads nothing.
func (c *csvReader) quotedCell(s string) (cell, rest string, closed bool) {
	var text strings.Builder
	var borrowed []string
	stray := false // a lone quote within the cell: forgiven if the cell ends on its first line
	for text.Len() <= maxRecord && !(stray && (borrowed != nil || c.separator == '\t')) {
		i := strings.IndexByte(s, c.quote)
		if c.backslash {
			i = strings.IndexAny(s, string([]byte{c.quote, '\\'}))
		}
		switch {
		case i < 0 && !stray:
			line, err := c.lines.next()
			if err != nil {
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
			}
			text.WriteString(s[:i])
			return text.String(), s[i+1:], true
		default:
			stray = stray || s[i] == c.quote
			text.WriteString(s[:i+1])
			s = s[i+1:]
			if stray && text.Len() > headSize { // searching on from every cell would take quadratic time
				s = ""
			}
		}
	}
	c.lines.putBack(borrowed)
	return "", "", false
}

func (d dialect) endsCell(rest string) bool {
	rest = strings.TrimLeft(rest, " ")
	return rest == "" || rest[0] == d.separator || isBlank(rest)
}

// declaredSeparator reads the "sep=;" line that Excel understands.
func declaredSeparator(line string) byte {
	if s, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep="); ok && len(s) == 1 && strings.Contains(separators, s) {
		return s[0]
	}
	return 0
}

// parse returns the first rows of text that are not empty.
func (d dialect) parse(text string) []row {
	c := csvReader{dialect: d, lines: &lineReader{src: bufio.NewReaderSize(strings.NewReader(text), min(len(text), 4096))}}
	rows, _ := sampleRows(c.next, 100)
	return rows
}

// bestDialect returns the dialect that gives the most rows of one width, and
// the rows of the head in it.
func (f *file) bestDialect() (best dialect, rows []row) {
	text := f.headLines()
	candidates := separators
	first, _, _ := strings.Cut(text, "\n")
	switch declared := declaredSeparator(first); {
	case declared != 0:
		candidates = string(declared)
	case f.forced != nil && f.forced.name == "tsv":
		candidates = "\t"
	case f.hasExtension(".tsv") && !strings.Contains(text, "\t") && !mayStartTable(first):
		candidates = "\t"
	}
	best = dialect{separator: candidates[len(candidates)-1], quote: '"'}
	bestScore := 0.0
	for _, separator := range []byte(candidates) {
		if strings.IndexByte(text, separator) < 0 {
			continue
		}
		for _, d := range quotings(text, separator) {
			parsed := d.parse(text)
			if score := regularity(parsed); score > bestScore {
				best, rows, bestScore = d, parsed, score
			}
		}
	}
	return best, rows
}

// quotings lists the ways of quoting of which text shows a sign, the likeliest first.
func quotings(text string, separator byte) []dialect {
	count := func(quote string) int {
		return min(strings.Count(text, string(separator)+quote)+strings.Count("\n"+text, "\n"+quote),
			strings.Count(text, quote+string(separator))+strings.Count(text+"\n", quote+"\n"))
	}
	quotes := `"`
	if single := count("'"); single > count(`"`) && single*2 >= strings.Count(text, "\n") {
		quotes = `'"`
	} else if single > 0 {
		quotes = `"'`
	}
	var dialects []dialect
	for _, quote := range []byte(quotes) {
		doubled, escaped := dialect{separator, quote, false}, dialect{separator, quote, true}
		q := string(quote)
		switch within := strings.Count(text, `\`+q) - strings.Count(text, `\`+q+string(separator)) - strings.Count(text, `\`+q+"\n"); {
		case within > 0 && !strings.Contains(text, `\`+q+q+" ") && !strings.Contains(text, " "+q+q):
			dialects = append(dialects, escaped, doubled)
		default:
			dialects = append(dialects, doubled)
		}
	}
	return dialects
}

// regularity is the share of rows that have the usual width, or 0 if that is 1.
// A header that names a text column counts for more than any regularity.
func regularity(rows []row) float64 {
	width := usualWidth(rows)
	regular := 0
	for _, r := range rows {
		if len(r.cells) == width && width > 1 && r.err == nil {
			regular++
		}
	}
	score := float64(regular) / float64(max(len(rows), 1))
	if len(rows) > 0 && len(rows[0].cells) > 1 && namesText(rows[0]) {
		score++
	}
	return score
}

// isCSV takes a file for a table if it is named as one, or could hardly be prose.
func isCSV(f *file) bool {
	if f.hasExtension(".csv", ".tsv") {
		return true
	}
	lines := firstLines(f.headLines(), maxTitleRows)
	if f.live || len(lines) < 2 || f.TextField == "" && !slices.ContainsFunc(lines, mayStartTable) {
		return false
	}
	d, rows := f.bestDialect()
	if len(rows) < 2 {
		return f.TextField != "" && strings.EqualFold(lines[0], f.TextField)
	}
	l := findLayout(rows)
	body := rows[l.start:]
	short := 0 // columns of numbers, dates or labels
	profiles := profileColumns(body, l.width)
	for _, p := range profiles {
		if p.filled > 0 && p.words <= 3*p.filled || p.isTyped() {
			short++
		}
	}
	spaced := d.separator != '\t' && strings.Count(f.preview, string(d.separator)+" ")*10 >= strings.Count(f.preview, string(d.separator))*9
	switch regular := regularity(body) >= 0.9 && usualFill(body) > 1; {
	case l.header != nil && (namesText(row{cells: l.header}) || f.TextField != "") && l.width > 1:
		if !regular && l.start > 1 {
			return false
		}
	case !regular || short == 0 || spaced && l.header == nil || len(body) < 3 && f.TextField == "":
		return false
	case !f.collection.alone && !slices.ContainsFunc(profiles, profile.isProse):
		return false // a document among others, that happens to be a list of figures
	}
	f.dialect = d
	return true
}

// mayStartTable reports whether a line looks more like a row than a sentence.
func mayStartTable(line string) bool {
	if declaredSeparator(line) != 0 || strings.Contains(line, "\t") {
		return true
	}
	for _, separator := range []string{";", "|", ","} {
		first, rest, found := strings.Cut(line, separator)
		if !found {
			continue
		}
		last := line[strings.LastIndex(line, separator)+1:]
		tight := !strings.HasPrefix(rest, " ") && rest != ""
		quotedCell := strings.Contains(line, separator+`"`) && strings.HasSuffix(line, `"`) || strings.Contains(line, `"`+separator) && tight
		switch {
		case quotedCell, tight && !strings.Contains(first, " "), tight && isDate(first), last != "" && !strings.Contains(last, " "):
			return true
		case len(line) < 1000 && namesText(row{cells: strings.Split(line, separator)}) && !strings.Contains(first, " "):
			return true
		}
	}
	return false
}

package table

import (
	"bufio"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// declaredSeparator reads the "sep=;" line that Excel understands.
func declaredSeparator(line string) byte {
	if s, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep="); ok && len(s) == 1 && strings.Contains(separators, s) {
		return s[0]
	}
	return 0
}

// A sample is the start of a file's text.
type sample struct {
	text    string
	partial bool // there is more
}

// parse returns the first rows of a sample that are not empty, and how many quotes
// were out of place. A row that the sample's end cuts short counts as whole.
func (d dialect) parse(s sample) (rows []row, strays int) {
	c := csvReader{dialect: d, partial: s.partial, lines: format.NewLines(bufio.NewReaderSize(strings.NewReader(s.text), min(len(s.text), 4096)))}
	rows, _ = sampleRows(c.next, 100)
	if last := len(rows) - 1; c.cut && last > 0 {
		rows[last].cells = append(rows[last].cells, make([]string, max(0, usualWidth(rows[:last])-len(rows[last].cells)))...)
	}
	return rows, c.strays
}

// bestDialect returns the dialect that gives the most rows of one width.
func bestDialect(f *format.File, s sample) (best dialect) {
	text := s.text
	candidates := separators
	first, _, _ := strings.Cut(text, "\n")
	switch declared := declaredSeparator(first); {
	case declared != 0:
		candidates = string(declared)
	case f.Forced != nil && f.Forced.Name == "tsv":
		candidates = "\t"
	}
	best = dialect{separator: candidates[len(candidates)-1], quote: '"'}
	var rows []row
	bestScore := 0.0
	for _, separator := range []byte(candidates) {
		if strings.IndexByte(text, separator) < 0 {
			continue
		}
		for _, d := range quotings(text, separator) {
			parsed, strays := d.parse(s)
			if len(parsed) > 0 && parsed[0].err == errColumns {
				return d
			}
			score := regularity(parsed) * (1 - min(float64(strays), 10)/1000)
			if strays == 0 && slices.ContainsFunc(parsed, row.spansLines) {
				score *= 1.001 // the lines within a cell may be regular too
			}
			if score > bestScore {
				best, rows, bestScore = d, parsed, score
			}
		}
	}
	if len(candidates) > 1 && isOneColumn(rows) {
		return dialect{separator: noSeparator, quote: '"'}
	}
	return best
}

// isOneColumn reports whether the separators that made the rows are only the
// punctuation of sentences, or decimal commas below a single name.
func isOneColumn(rows []row) bool {
	if len(rows) < 2 {
		return len(rows) == 0 || !namesText(rows[0]) && !rows[0].spansLines()
	}
	single := len(rows[0].cells) == 1 && !rows[1].afterGap
	cuts, spaced, decimals := 0, 0, 0
	for _, r := range rows {
		for _, cell := range r.cells[min(1, len(r.cells)):] {
			if cuts++; strings.HasPrefix(cell, " ") {
				spaced++
			} else if len(r.cells) == 2 && guess.IsDigits(cell) && guess.IsNumber(r.cells[0]) {
				decimals++
			}
		}
	}
	if namesText(rows[0]) {
		return single && !namesText(rows[1])
	}
	return single && decimals == cuts || spaced*10 >= cuts*8 && regularity(rows) < 0.8
}

// isAligned recognises rows of figures with only spaces between them.
func isAligned(text string) bool {
	rows, _ := dialect{separator: spaces}.parse(sample{text: text})
	if regularity(rows) < 0.9 || strings.ContainsAny(text, ",;|\t") {
		return false
	}
	return slices.ContainsFunc(profileColumns(rows[1:], len(rows[0].cells)), guess.Profile.IsTyped) && len(rows[0].cells) == usualWidth(rows)
}

// quotings lists the ways of quoting of which text shows a sign, the likeliest first.
func quotings(text string, separator byte) []dialect {
	count := func(quote string) int {
		return min(strings.Count(text, string(separator)+quote)+strings.Count("\n"+text, "\n"+quote),
			strings.Count(text, quote+string(separator))+strings.Count(text+"\n", quote+"\n"))
	}
	quotes := `"`
	if single := count("'"); single > count(`"`) && single*2 > strings.Count(text, "\n") {
		quotes = `'"`
	} else if single > 0 {
		quotes = `"'`
	}
	var dialects []dialect
	for _, quote := range []byte(quotes) {
		dialects = append(dialects, dialect{separator, quote, false})
		if strings.Contains(text, `\`+string(quote)) {
			dialects = append(dialects, dialect{separator, quote, true})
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
func isCSV(f *format.File) bool {
	if f.HasExtension(".csv", ".tsv") {
		return true
	}
	lines := format.FirstLines(f.HeadLines(), maxTitleRows)
	if f.Live || len(lines) < 2 || f.TextField == "" && !slices.ContainsFunc(lines, mayStartTable) {
		return false
	}
	head := sample{f.HeadLines(), f.Partial}
	d := bestDialect(f, head)
	rows, _ := d.parse(head)
	if hasQuotedTexts(rows) {
		return true
	} else if len(rows) < 2 || d.separator == noSeparator {
		return f.TextField != "" && strings.EqualFold(lines[0], f.TextField)
	} else if f.TextField == "" && isNumberedProse(rows, f.Set.Alone()) && !slices.ContainsFunc(rows[:min(len(rows), maxTitleRows)], namesText) {
		return false // as below, but before the search for a header
	}
	l := findLayout(rows)
	body := rows[l.start:]
	sparse := 0 // rows with one value, as lines indented by tabs are
	for _, r := range body {
		if r.filled() < 2 {
			sparse++
		}
	}
	spaced := d.separator != '\t' && strings.Count(f.Preview, string(d.separator)+" ")*10 >= strings.Count(f.Preview, string(d.separator))*9
	switch regular := regularity(body) >= 0.9 && sparse*10 <= len(body); {
	case l.header != nil && (namesText(row{cells: l.header}) || f.TextField != "") && l.width > 1:
		if !regular && l.start > 1 {
			return false
		}
	case isNumberedProse(body, f.Set.Alone()):
		return false
	case !regular || spaced && l.header == nil || len(body) < 3 && f.TextField == "":
		return false
	default:
		// A table has a column of numbers, dates or labels. Without one of prose, a file among others is a document that lists figures.
		profiles := profileColumns(body, l.width)
		short := func(p guess.Profile) bool { return p.Filled > 0 && p.Words <= 3*p.Filled || p.IsTyped() }
		return slices.ContainsFunc(profiles, short) && (f.Set.Alone() || slices.ContainsFunc(profiles, guess.Profile.IsProse))
	}
	return true
}

// hasQuotedTexts recognises rows of one width that start with a key or a header,
// and whose quoted cells have several lines.
func hasQuotedTexts(rows []row) bool {
	if !slices.ContainsFunc(rows, row.spansLines) || slices.ContainsFunc(rows, func(r row) bool { return r.err != nil || len(r.cells) != len(rows[0].cells) }) {
		return false
	}
	first := rows[0].cell(0)
	return guess.NamesOnlyText(first) || len(rows[0].cells) > 1 && !strings.Contains(first, " ") && !guess.IsListMarker(first)
}

// isNumberedProse reports whether rows are only paragraphs with a tab after their
// number or bullet. A bare number could be an id, and is taken for one in a lone file.
func isNumberedProse(rows []row, alone bool) bool {
	marked := 0
	for _, r := range rows {
		if r.filled() == 1 || guess.IsListMarker(r.cell(0)) || !alone && r.filled() == 2 && len(r.cell(0)) <= 3 && guess.IsDigits(r.cell(0)) && len(r.cell(1)) > 280 {
			marked++
		}
	}
	return marked*2 > len(rows)
}

// mayStartTable reports whether a line could be a row: a cheap test that most sentences fail.
func mayStartTable(line string) bool {
	for i := 0; i+1 < len(line); i++ {
		if c := line[i]; c == '\t' || c == '|' || (c == ',' || c == ';') && line[i+1] != ' ' {
			return true
		}
	}
	return MayStartWith(line)
}

var thousandsComma = regexp.MustCompile(`^\d{1,3}(,\d{3})+[^,\d]`)

// MayStartWith reports whether a line by itself looks more like a row than a sentence.
func MayStartWith(line string) bool {
	if declaredSeparator(line) != 0 || strings.Contains(line, "\t") || guess.NamesOnlyText(line) {
		return true
	}
	for _, separator := range []string{";", "|", ","} {
		first, rest, found := strings.Cut(line, separator)
		tight := !strings.HasPrefix(rest, " ")
		switch {
		case !found:
		case tight && (!strings.Contains(line, " ") && !strings.Contains(line, "://") || strings.Contains(line, `"`+separator+`"`)),
			tight && (guess.IsDigits(first) && !thousandsComma.MatchString(line) || guess.IsDate(first) || guess.IsKnownName(first)),
			tight && line[0] == '"' && strings.Contains(line, `"`+separator) && !strings.Contains(line, `"`+separator+" "),
			strings.HasSuffix(line, `"`) && strings.Contains(line, separator+`"`),
			len(line) < 2000 && (tight || !strings.Contains(first, " ")) && namesText(row{cells: strings.Split(line, separator)}):
			return true
		}
	}
	return false
}

package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/internal/prose"
)

var (
	ldacLine  = regexp.MustCompile(`^\d+(\s+\d+:[\d.]+)+$`)
	startsUCI = regexp.MustCompile(`^\s*(\d+ *\n\s*){3}\d+ +\d+ +[\d.]+ *(\n|$)`)
)

func isLDAC(f *file) bool {
	if start := strings.TrimSpace(f.preview); start == "" || !isDigits(start[:1]) {
		return false
	}
	bags, others := 0, 0
	for _, line := range firstLines(f.headLines(), 20) {
		if ldacLine.MatchString(line) {
			bags++
		} else if line != "0" {
			others++
		}
	}
	return bags > 0 && bags >= others
}

func isUCI(f *file) bool { return startsUCI.MatchString(f.preview) }

func isMatrixMarket(f *file) bool { return strings.HasPrefix(f.preview, "%%MatrixMarket") }

// A wordCount is an entry of a bag. Documents and words count from 0.
type wordCount struct{ document, word, count int32 }

// readLDAC reads lines of "distinct word:count ...".
func readLDAC(f *file) error {
	b := f.newBagReader()
	return f.eachLine(f.lines(), func(number int, line string) error {
		fields := strings.Fields(line)
		if len(fields) == 0 {
			f.ignored.add("blank line")
			return nil
		}
		if fields[0] != strconv.Itoa(len(fields)-1) {
			return f.reject(number, fmt.Errorf("starts with %s, but has %s", quoted(fields[0]), prose.Count(len(fields)-1, "word")))
		}
		bag := make([]wordCount, len(fields)-1)
		for i, field := range fields[1:] {
			word, count, _ := strings.Cut(field, ":")
			var err error
			if bag[i], err = parseEntry("0", word, count, 0); err != nil {
				return f.reject(number, err)
			}
		}
		return b.emit(record{line: number}, bag)
	})
}

// readMatrixMarket reads what differs from UCI only in comments and line breaks.
func readMatrixMarket(f *file) error {
	banner, _, _ := strings.Cut(strings.ToLower(f.preview), "\n")
	if !strings.Contains(banner, "coordinate") || !strings.Contains(banner, "general") || strings.Contains(banner, "complex") {
		return errors.New("only a Matrix Market file of the kind \"coordinate general\" can be read")
	}
	return readUCI(f)
}

// readUCI reads three sizes, then lines of "document word count" in any order.
func readUCI(f *file) error {
	var sizes []int32 // documents, words, entries
	var entries []wordCount
	lines := 0
	err := f.eachLine(f.lines(), func(number int, line string) error {
		fields := strings.Fields(line)
		if len(fields) == 0 || line[0] == '%' {
			return f.ctx.Err()
		}
		for len(sizes) < 3 && len(fields) > 0 {
			size, err := parseCount(fields[0], 0)
			if err != nil {
				return fmt.Errorf("line %d: %w", number, err)
			}
			if sizes, fields = append(sizes, size), fields[1:]; len(fields) == 0 {
				return nil
			}
		}
		lines++
		if len(fields) == 2 && f.format.name == "mm" && strings.Contains(f.preview[:min(len(f.preview), 60)], "pattern") {
			fields = append(fields, "1")
		}
		if len(fields) != 3 {
			return f.reject(number, errors.New("not of the form: document word count"))
		}
		e, err := parseEntry(fields[0], fields[1], fields[2], 1)
		if err == nil && (e.document >= sizes[0] || e.word >= sizes[1]) {
			err = fmt.Errorf("lies outside the %d documents and %d words that the file declares", sizes[0], sizes[1])
		}
		if err != nil {
			return f.reject(number, err)
		}
		entries = append(entries, e)
		return nil
	})
	const maxEmpty = 1_000_000
	switch {
	case err != nil:
		return err
	case len(sizes) < 3:
		return errCutOff
	case int(sizes[0]) > len(entries)+maxEmpty:
		return fmt.Errorf("declares more than the limit of %s empty documents", prose.Number(maxEmpty))
	}
	slices.SortStableFunc(entries, func(a, b wordCount) int { return cmp.Compare(a.document, b.document) })
	b := f.newBagReader()
	for document := range sizes[0] {
		n := 0
		for n < len(entries) && entries[n].document == document {
			n++
		}
		if err := b.emit(record{id: f.name + "#" + strconv.Itoa(int(document)+1)}, entries[:n]); err != nil {
			return err
		}
		entries = entries[n:]
	}
	if lines != int(sizes[2]) {
		return fmt.Errorf("declares %d entries, but has %d", sizes[2], lines)
	}
	return nil
}

// parseEntry reads an entry whose document and word count from base.
func parseEntry(document, word, count string, base int32) (wordCount, error) {
	d, errD := parseCount(document, base)
	w, errW := parseCount(word, base)
	n, errN := parseCount(count, 0)
	return wordCount{d - base, w - base, n}, cmp.Or(errD, errW, errN)
}

// parseCount reads a whole number, which may be written as 1.0.
func parseCount(s string, least int32) (int32, error) {
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || x != math.Trunc(x) || x < float64(least) || x > math.MaxInt32 {
		return 0, fmt.Errorf("%s is not a whole number from %d to 2^31", quoted(s), least)
	}
	return int32(x), nil
}

// A bagReader spells out the bags of one file.
type bagReader struct {
	*file
	words []string // nil if there is no vocabulary
	spare int64    // words that counts may still add to the entries
}

func (f *file) newBagReader() *bagReader {
	b := &bagReader{file: f, spare: maxBagWords}
	if e, ok := f.findVocabulary(); ok {
		f.peek(f.collection, e, func(list *file) { b.words = list.readVocabulary() })
		f.note("words from " + e.name)
	}
	if b.words == nil {
		f.warn(0, "no vocabulary lies beside it (vocab.txt or %s.vocab), so words are shown as numbers", f.plainName())
	}
	return b
}

func (b *bagReader) emit(r record, bag []wordCount) error {
	var total int64
	for _, e := range bag {
		if total += int64(e.count); b.words != nil && int(e.word) >= len(b.words) {
			return b.reject(r.line, fmt.Errorf("has a word beyond the %d of the vocabulary", len(b.words)))
		}
	}
	if b.spare += maxExpansion * int64(len(bag)); total > min(b.spare, maxBagWords) {
		r.err = errBagSize
		return b.file.emit(r)
	}
	b.spare -= total
	r.terms = make([]string, 0, total)
	var distinct []string
	for _, e := range bag {
		var word string
		if b.words != nil {
			word = b.words[e.word]
		}
		if word == "" {
			word = strconv.Itoa(int(e.word))
		}
		distinct = append(distinct, word)
		for range e.count {
			r.terms = append(r.terms, word)
		}
	}
	r.text = strings.Join(distinct, " ")
	return b.file.emit(r)
}

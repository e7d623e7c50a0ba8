// Package bags reads documents that are given as counts of numbered words.
package bags

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// The formats. All have their word lists set aside by the one Select.
var (
	LDAC         = &format.Format{Name: "ldac", Label: "LDA-C bags of words", Is: isLDAC, Read: readLDAC, Select: setVocabulariesAside}
	UCI          = &format.Format{Name: "uci", Label: "UCI bags of words", Is: isUCI, Read: readUCI}
	MatrixMarket = &format.Format{Name: "mm", Label: "Matrix Market bags of words", Is: isMatrixMarket, Read: readMatrixMarket}
)

// maxBagWords is how many words one bag may hold.
const maxBagWords = 10_000_000

var errBagSize = fmt.Errorf("the counts add up to more than the limit of %s words", prose.Number(maxBagWords))

var (
	ldacLine  = regexp.MustCompile(`^\d+(\s+\d+:[\d.]+)+$`)
	startsUCI = regexp.MustCompile(`^\s*(\d+ *\n\s*){3}\d+ +\d+ +[\d.]+ *(\n|$)`)
)

func isLDAC(f *format.File) bool {
	if start := strings.TrimSpace(f.Preview); start == "" || !guess.IsDigits(start[:1]) {
		return false
	}
	bags, others := 0, 0
	for _, line := range format.FirstLines(f.HeadLines(), 20) {
		if ldacLine.MatchString(line) {
			bags++
		} else if line != "0" {
			others++
		}
	}
	return bags > 0 && bags >= others
}

func isUCI(f *format.File) bool { return startsUCI.MatchString(f.Preview) }

func isMatrixMarket(f *format.File) bool { return strings.HasPrefix(f.Preview, "%%MatrixMarket") }

// A wordCount is an entry of a bag. Documents and words count from 0.
type wordCount struct{ document, word, count int32 }

// readLDAC reads lines of "distinct word:count ...".
func readLDAC(f *format.File) error {
	b := newBagReader(f)
	return f.EachLine(f.Lines(), func(number int, line string) error {
		fields := strings.Fields(line)
		if len(fields) == 0 {
			f.Ignore("blank line")
			return nil
		}
		if fields[0] != strconv.Itoa(len(fields)-1) {
			return f.Reject(number, fmt.Errorf("starts with %s, but has %s", format.Quoted(fields[0]), prose.Count(len(fields)-1, "word")))
		}
		bag := make([]wordCount, len(fields)-1)
		for i, field := range fields[1:] {
			word, count, _ := strings.Cut(field, ":")
			var err error
			if bag[i], err = parseEntry("0", word, count, 0); err != nil {
				return f.Reject(number, err)
			}
		}
		return b.emit(format.Record{Line: number}, bag)
	})
}

// readMatrixMarket reads what differs from UCI only in comments and line breaks.
func readMatrixMarket(f *format.File) error {
	banner, _, _ := strings.Cut(strings.ToLower(f.Preview), "\n")
	if !strings.Contains(banner, "coordinate") || !strings.Contains(banner, "general") || strings.Contains(banner, "complex") {
		return errors.New("only a Matrix Market file of the kind \"coordinate general\" can be read")
	}
	return readUCI(f)
}

// readUCI reads three sizes, then lines of "document word count" in any order.
func readUCI(f *format.File) error {
	var sizes []int32 // documents, words, entries
	var entries []wordCount
	lines := 0
	err := f.EachLine(f.Lines(), func(number int, line string) error {
		fields := strings.Fields(line)
		if len(fields) == 0 || line[0] == '%' {
			return f.Context.Err()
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
		if len(fields) == 2 && f.Format.Name == "mm" && strings.Contains(f.Preview[:min(len(f.Preview), 60)], "pattern") {
			fields = append(fields, "1")
		}
		if len(fields) != 3 {
			return f.Reject(number, errors.New("not of the form: document word count"))
		}
		e, err := parseEntry(fields[0], fields[1], fields[2], 1)
		if err == nil && (e.document >= sizes[0] || e.word >= sizes[1]) {
			err = fmt.Errorf("lies outside the %d documents and %d words that the file declares", sizes[0], sizes[1])
		}
		if err != nil {
			return f.Reject(number, err)
		}
		entries = append(entries, e)
		return nil
	})
	const maxEmpty = 1_000_000
	switch {
	case err != nil:
		return err
	case len(sizes) < 3:
		return format.ErrCutOff
	case int(sizes[0]) > len(entries)+maxEmpty:
		return fmt.Errorf("declares more than the limit of %s empty documents", prose.Number(maxEmpty))
	}
	slices.SortStableFunc(entries, func(a, b wordCount) int { return cmp.Compare(a.document, b.document) })
	b := newBagReader(f)
	for document := range sizes[0] {
		n := 0
		for n < len(entries) && entries[n].document == document {
			n++
		}
		if err := b.emit(format.Record{ID: f.Name + "#" + strconv.Itoa(int(document)+1)}, entries[:n]); err != nil {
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
		return 0, fmt.Errorf("%s is not a whole number from %d to 2^31", format.Quoted(s), least)
	}
	return int32(x), nil
}

// A bagReader spells out the bags of one file.
type bagReader struct {
	*format.File
	words []string // nil if there is no vocabulary
}

func newBagReader(f *format.File) *bagReader {
	b := &bagReader{File: f}
	if e, ok := findVocabulary(f); ok {
		f.Set.Peek(e, func(list *format.File) { b.words = readVocabulary(list) })
		f.Note("words from " + e.Name)
	}
	if b.words == nil {
		f.Warn(0, "no vocabulary lies beside it (vocab.txt or %s.vocab), so words are shown as numbers", f.PlainName())
	}
	return b
}

func (b *bagReader) emit(r format.Record, bag []wordCount) error {
	var total int64
	for _, e := range bag {
		if total += int64(e.count); b.words != nil && int(e.word) >= len(b.words) {
			return b.Reject(r.Line, fmt.Errorf("has a word beyond the %d of the vocabulary", len(b.words)))
		}
	}
	if total > maxBagWords {
		r.Err = errBagSize
		return b.Emit(r)
	}
	r.Terms = make([]string, 0, total)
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
			r.Terms = append(r.Terms, word)
		}
	}
	r.Text = strings.Join(distinct, " ")
	return b.Emit(r)
}

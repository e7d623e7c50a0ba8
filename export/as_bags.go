package export

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// asLDAC writes a line for each input document: the number of distinct words,
// then id:count with ids from 0.
func asLDAC(m *hdptopics.Model) ([]File, error) {
	return bagFiles(m, "corpus.ldac", func(w *bufio.Writer) error {
		for _, bag := range bags(m) {
			line := strconv.AppendInt(w.AvailableBuffer(), int64(len(bag)), 10)
			for _, e := range bag {
				line = appendInts(append(line, ' '), ':', e.word, e.count)
			}
			if _, err := w.Write(append(line, '\n')); err != nil {
				return err
			}
		}
		return nil
	})
}

// asMatrixMarket writes a row for each input document, with rows and words
// counted from 1.
func asMatrixMarket(m *hdptopics.Model) ([]File, error) {
	return bagFiles(m, "corpus.mm", func(w *bufio.Writer) error {
		entries := 0
		for _, bag := range bags(m) {
			entries += len(bag)
		}
		w.WriteString("%%MatrixMarket matrix coordinate real general\n")
		fmt.Fprintln(w, m.Rows(), m.Totals().Vocabulary, entries)
		for row, bag := range bags(m) {
			for _, e := range bag {
				if _, err := w.Write(append(appendInts(w.AvailableBuffer(), ' ', row+1, e.word+1, e.count), '\n')); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// bagFiles returns a file of word counts, and the names of its columns and rows.
func bagFiles(m *hdptopics.Model, name string, write func(*bufio.Writer) error) ([]File, error) {
	if m.Rows() == 0 {
		return nil, fmt.Errorf("cannot write %s: this model holds topics but no documents", name)
	}
	buffered := func(name string, write func(*bufio.Writer) error) File {
		return File{name, func(w io.Writer) error {
			b := bufio.NewWriter(w)
			if err := write(b); err != nil {
				return err
			}
			return b.Flush()
		}}
	}
	return []File{
		buffered(name, write),
		buffered(name+".vocab", func(w *bufio.Writer) error {
			for _, word := range uniqueWords(m.Vocabulary()) {
				fmt.Fprintln(w, word)
			}
			return nil
		}),
		buffered(name+".ids", func(w *bufio.Writer) error {
			for _, d := range m.Documents() {
				fmt.Fprintln(w, prose.Tidy(d.ID))
			}
			return nil
		}),
	}, nil
}

type bagEntry struct{ word, count int }

// bags yields each row's words in order of id. The slice is reused.
func bags(m *hdptopics.Model) iter.Seq2[int, []bagEntry] {
	return func(yield func(int, []bagEntry) bool) {
		var tokens []hdptopics.Token
		var bag []bagEntry
		for row := range m.Rows() {
			tokens, bag = m.AppendTokens(tokens[:0], row), bag[:0]
			slices.SortFunc(tokens, func(a, b hdptopics.Token) int { return a.Word - b.Word })
			for i, t := range tokens {
				if i == 0 || t.Word != tokens[i-1].Word {
					bag = append(bag, bagEntry{word: t.Word})
				}
				bag[len(bag)-1].count++
			}
			if !yield(row, bag) {
				return
			}
		}
	}
}

func appendInts(dst []byte, separator byte, values ...int) []byte {
	for _, v := range values {
		dst = append(strconv.AppendInt(dst, int64(v), 10), separator)
	}
	return dst[:len(dst)-1]
}

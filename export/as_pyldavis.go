package export

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"strconv"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
)

// asPyLDAvis gives the arguments of pyLDAvis.prepare. The matrices are
// dense, so they are written a row at a time.
func asPyLDAvis(m *hdptopics.Model) ([]File, error) {
	if len(m.Topics()) < 2 {
		return nil, errors.New("pyLDAvis needs at least two topics, and this model has one")
	}
	return []File{{"pyldavis.json", func(w io.Writer) error {
		b := bufio.NewWriter(w)
		b.WriteString(`{"topic_term_dists":`)
		err := writeMatrix(b, func(yield func([]float64) bool) {
			for id := 1; id <= len(m.Topics()) && yield(m.Distribution(id)); id++ {
			}
		})
		if err != nil {
			return err
		}

		var lengths []int
		b.WriteString(",\n\"doc_topic_dists\":")
		err = writeMatrix(b, func(yield func([]float64) bool) {
			shares := make([]float64, len(m.Topics()))
			for d := range fittedOrPooled(m) {
				clear(shares)
				for _, c := range d.Topics {
					shares[c.Topic-1] = float64(c.Count) / float64(d.Tokens)
				}
				if lengths = append(lengths, d.Tokens); !yield(shares) {
					return
				}
			}
		})
		if err != nil {
			return err
		}

		terms := m.Vocabulary()
		counts := make([]int, len(terms))
		for i, t := range terms {
			counts[i] = t.Count
		}
		arguments := map[string]any{"doc_lengths": lengths, "vocab": uniqueWords(terms), "term_frequency": counts}
		if !shrinking(m.Topics()) {
			arguments["sort_topics"] = false
		}
		rest, err := json.Marshal(arguments)
		if err != nil {
			return err
		}
		b.WriteString(",\n")
		b.Write(rest[len("{"):])
		b.WriteByte('\n')
		return b.Flush()
	}}}, nil
}

// shrinking reports whether each topic is smaller than the last. If not, as
// after an update, pyLDAvis would number them anew by size.
func shrinking(topics []hdptopics.Topic) bool {
	for i := 1; i < len(topics); i++ {
		if topics[i].Tokens >= topics[i-1].Tokens {
			return false
		}
	}
	return true
}

// fittedOrPooled yields the fitted documents. If the model doesn't list them
// all, it yields one for each topic instead: pyLDAvis uses documents only to
// size the topics.
func fittedOrPooled(m *hdptopics.Model) iter.Seq[hdptopics.Document] {
	return func(yield func(hdptopics.Document) bool) {
		if m.Rows() < m.Totals().Rows() || m.Rows() == 0 {
			for _, t := range m.Topics() {
				if !yield(hdptopics.Document{Tokens: t.Tokens, Topics: []hdptopics.TopicCount{{Topic: t.ID, Count: t.Tokens}}}) {
					return
				}
			}
			return
		}
		for _, d := range m.Documents() {
			if d.Status == corpus.OK && d.Tokens > 0 && !yield(d) {
				return
			}
		}
	}
}

// writeMatrix writes JSON with the digits of a float32, on which CPUs agree.
func writeMatrix(w io.Writer, rows iter.Seq[[]float64]) error {
	line := []byte("[\n")
	for row := range rows {
		line = append(line, '[')
		for i, x := range row {
			if i > 0 {
				line = append(line, ',')
			}
			if x == 0 {
				line = append(line, '0')
			} else {
				const tiniest = 1e-30 // a probability must not round to 0
				line = strconv.AppendFloat(line, max(x, tiniest), 'g', -1, 32)
			}
		}
		if _, err := w.Write(append(line, ']')); err != nil {
			return err
		}
		line = append(line[:0], ",\n"...)
	}
	_, err := io.WriteString(w, "]")
	return err
}

package report

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/gzip"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/fulltext"
)

// A listing has a list for each field of the documents, which compresses better
// than an object for each document. They are by topic, most typical first.
type listing struct {
	IDs        []string   `json:"ids"`
	Sources    []string   `json:"sources"` // only of a document that is cut, and if it is not the id
	Held       []int32    `json:"held"`
	Copies     []int32    `json:"copies"` // 1 for a duplicate
	Topics     []int32    `json:"topics"`
	Themes     []int32    `json:"themes"`
	Uses       [][][2]int `json:"uses"`   // the minor topics, each with its tokens
	Times      []*int64   `json:"times"`  // in seconds, on each document's own clock
	Groups     []int32    `json:"groups"` // in GroupNames
	GroupNames []string   `json:"groupNames"`
	Values     [][]int    `json:"values"`  // by column: each document's index in its values, or -1
	Numbers    [][]figure `json:"numbers"` // by column, if it has scores

	// A document that is cut has further words, which are not in its excerpt.
	Vocabulary []string `json:"vocabulary"`
	WordBytes  []int    `json:"wordBytes"` // how much of documents.Words is each one's
}

// How much of a document the page has.
const (
	wholeText   = iota
	allWords    // and an excerpt
	fittedWords // and an excerpt, since the model has no more
)

func newListing(n int) *listing {
	numbers := func() []int32 { return make([]int32, 0, n) }
	return &listing{
		IDs: make([]string, 0, n), Sources: make([]string, 0, n), Held: numbers(), Copies: numbers(), Topics: numbers(), Themes: numbers(),
		Uses: make([][][2]int, 0, n), Times: make([]*int64, 0, n), Groups: numbers(),
	}
}

func pack(m Model, rows []int, minor map[int]bool) *documents {
	l, texts := newListing(len(rows)), make([]string, 0, len(rows))
	d, groups, further := &documents{Kept: len(rows)}, map[string]int32{}, newWordLists()
	terms := m.Vocabulary()
	rows = byTopic(m, rows)
	for _, c := range m.Columns() {
		l.addColumn(c, rows)
	}
	for _, row := range rows {
		e, _ := m.Document(row)
		text, held, source := m.Text(row), wholeText, ""
		if text.Cut && text.Words == nil {
			held, d.ByFittedWords = fittedWords, d.ByFittedWords+1
			for _, t := range m.AppendTokens(nil, row) {
				text.Words = append(text.Words, terms[t.Word].Word)
			}
		} else if text.Cut {
			held, d.ByWords = allWords, d.ByWords+1
		}
		if text.Cut && e.Source != e.ID {
			source = clip(e.Source, excerptBytes)
		}
		further.add(text)
		l.IDs, l.Sources = append(l.IDs, clip(e.ID, excerptBytes)), append(l.Sources, source)
		texts, l.Held = append(texts, text.Text), append(l.Held, int32(held))

		var uses [][2]int
		for _, t := range e.Topics {
			if minor[t.Topic] {
				uses = append(uses, [2]int{t.Topic, t.Count})
			}
		}
		l.Topics, l.Themes, l.Uses = append(l.Topics, int32(e.Topic)), append(l.Themes, int32(e.Theme)), append(l.Uses, uses)
		if l.Copies = append(l.Copies, 0); e.Status == corpus.Duplicate {
			l.Copies[len(l.Copies)-1] = 1
		}

		var seconds *int64
		if year := e.Time.Year(); !e.Time.IsZero() && year >= 1 && year <= 9999 {
			seconds = new(e.Time.Add(e.Offset).Unix())
		}
		if _, known := groups[e.Group]; !known {
			groups[e.Group], l.GroupNames = int32(len(groups)), append(l.GroupNames, clip(e.Group, nameBytes))
		}
		l.Times, l.Groups = append(l.Times, seconds), append(l.Groups, groups[e.Group])
	}
	d.Words = zipped(func(w io.Writer) { l.Vocabulary, l.WordBytes = further.write(w) })
	d.Packed = zipped(func(w io.Writer) {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		// The texts are encoded one by one, since an encoder holds all of a value in memory. Nothing here can fail.
		io.WriteString(w, "[")
		encoder.Encode(l)
		for i := range texts {
			io.WriteString(w, ",")
			encoder.Encode(&texts[i])
		}
		io.WriteString(w, "]")
	})
	return d
}

func (l *listing) addColumn(c hdptopics.Column, rows []int) {
	var values []int
	var numbers []figure
	for _, row := range rows {
		if values = append(values, c.Value(row)); c.Scores != nil {
			numbers = append(numbers, figure(c.Number(row)))
		}
	}
	l.Values, l.Numbers = append(l.Values, values), append(l.Numbers, numbers)
}

func zipped(write func(io.Writer)) []byte {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	buffer := bufio.NewWriter(zip)
	write(buffer)
	buffer.Flush()
	zip.Close()
	return packed.Bytes()
}

// wordLists gathers each document's further words.
type wordLists struct {
	ids   map[string]int
	words []listedWord // by id
	lists []byte       // of ids as varints, end to end
	ends  []int
}

type listedWord struct {
	text      string
	documents int
	lastList  int // that has it or needs it not, counted from 1
}

func newWordLists() *wordLists { return &wordLists{ids: map[string]int{}} }

func (w *wordLists) add(text hdptopics.Text) {
	list := len(w.ends) + 1
	isNew := func(word string) (id int, fresh bool) {
		id, known := w.ids[word]
		if !known {
			id = len(w.words)
			w.ids[word], w.words = id, append(w.words, listedWord{text: word})
		}
		fresh, w.words[id].lastList = w.words[id].lastList != list, list
		return id, fresh
	}
	if text.Cut {
		for word := range fulltext.Words(text.Text) {
			isNew(string(word))
		}
	}
	for _, word := range text.Words {
		if id, fresh := isNew(word); fresh {
			w.lists = binary.AppendUvarint(w.lists, uint64(id))
			w.words[id].documents++
		}
	}
	w.ends = append(w.ends, len(w.lists))
}

// write numbers the words from the commonest down, which makes most steps
// between them small, and writes the lists. It returns their lengths too.
func (w *wordLists) write(out io.Writer) (vocabulary []string, lengths []int) {
	slices.SortFunc(w.words, func(a, b listedWord) int { return cmp.Or(b.documents-a.documents, cmp.Compare(a.text, b.text)) })
	ranks := make([]int, len(w.words))
	for rank, word := range w.words {
		if ranks[w.ids[word.text]] = rank; word.documents > 0 {
			vocabulary = append(vocabulary, word.text)
		}
	}
	var packed []byte
	var found []int
	at := 0
	for _, end := range w.ends {
		for found = found[:0]; at < end; {
			id, length := binary.Uvarint(w.lists[at:])
			found, at = append(found, ranks[id]), at+length
		}
		slices.Sort(found)
		packed = fulltext.AppendIDs(packed[:0], found)
		out.Write(packed)
		lengths = append(lengths, len(packed))
	}
	return vocabulary, lengths
}

// byTopic returns some rows by the topics of their documents, most typical first.
func byTopic(m Model, rows []int) []int {
	const depth = 200
	type entry struct{ row, topic, score int }
	entries := make([]entry, len(rows))
	for i, row := range slices.Sorted(slices.Values(rows)) {
		d, _ := m.Document(row)
		entries[i] = entry{row: row, topic: d.Topic}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return a.topic - b.topic })
	var tokens []hdptopics.Token
	var words []hdptopics.Word
	probabilities := make([]float64, len(m.Vocabulary()))
	for i := range entries {
		e := &entries[i]
		if e.topic != 0 && (i == 0 || e.topic != entries[i-1].topic) {
			for _, w := range words {
				probabilities[w.ID] = 0
			}
			words = m.Words(e.topic, depth)
			for _, w := range words {
				probabilities[w.ID] = w.Probability
			}
		}
		tokens = m.AppendTokens(tokens[:0], e.row)
		e.score = typicality(tokens, probabilities)
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(a.topic-b.topic, b.score-a.score, a.row-b.row) })
	rows = make([]int, len(entries))
	for i, e := range entries {
		rows[i] = e.row
	}
	return rows
}

// typicality scores a document by how much of its topic it holds, as the
// Bhattacharyya coefficient Σ √(p q) of their words, in millionths.
func typicality(tokens []hdptopics.Token, topic []float64) (score int) {
	const short = 4 // words added to each document, so that one word alone is not the most typical
	length := float64(len(tokens) + short)
	tokens = slices.DeleteFunc(tokens, func(t hdptopics.Token) bool { return topic[t.Word] == 0 })
	slices.SortFunc(tokens, func(a, b hdptopics.Token) int { return a.Word - b.Word })
	for i, first := 0, 0; i < len(tokens); i++ {
		if i+1 == len(tokens) || tokens[i+1].Word != tokens[i].Word {
			score += int(1e6 * math.Sqrt(topic[tokens[i].Word]*float64(i+1-first)/length))
			first = i + 1
		}
	}
	return score
}

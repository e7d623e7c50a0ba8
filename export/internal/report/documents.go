package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
)

// documents are the fitted documents that the page has room for.
type documents struct {
	Packed []byte `json:"packed"` // columns, in gzip
	All    int    `json:"all"`
	Kept   int    `json:"-"`
	Cut    bool   `json:"-"` // whether some are longer than their excerpts
}

// columns lists documents by topic, most typical first.
type columns struct {
	IDs        []string `json:"ids"`
	Texts      []string `json:"texts"`
	Topics     []int    `json:"topics"`
	Themes     []int    `json:"themes"`
	Times      []*int64 `json:"times"`  // in seconds, on each document's own clock
	Groups     []int    `json:"groups"` // in GroupNames
	GroupNames []string `json:"groupNames"`

	// The telling words of each long document, as steps through Vocabulary.
	Words      [][]int  `json:"words"`
	Vocabulary []string `json:"vocabulary"`
}

// newDocuments packs as many documents as fit in a number of bytes.
func newDocuments(m Model, terms []hdptopics.Term, cited evidence, budget int) *documents {
	const (
		trial = 1000    // documents, which show how many will fit
		most  = 100_000 // that a browser searches as fast as one types
	)
	rows := byPriority(m, cited)
	if len(rows) == 0 {
		return nil
	}
	d := pack(m, terms, rows[:min(len(rows), trial)])
	if d.Kept < len(rows) && len(d.Packed) < budget {
		// A longer list packs about a fifth better, and it is worth a try to hold them all.
		room := d.fitting(budget)
		if room*13/10 >= len(rows) {
			room = len(rows)
		}
		d = pack(m, terms, rows[:min(room, most)])
	}
	for len(d.Packed) > budget && d.Kept > 1 {
		d = pack(m, terms, rows[:max(1, d.fitting(budget)*97/100)])
	}
	d.All = len(rows)
	return d
}

// fitting returns how many such documents would fill a number of bytes.
func (d *documents) fitting(budget int) int {
	return int(int64(d.Kept) * int64(budget) / int64(len(d.Packed)))
}

// evidence is what the page's findings and charts point to.
type evidence struct {
	events   []hdptopics.Event
	findings []hdptopics.Finding
	unit     string
	periods  []hdptopics.Slice
}

// byPriority returns the rows of the fitted documents in a random order, but
// with a few ahead for each topic, event and finding, and for each theme in each period.
func byPriority(m Model, cited evidence) []int {
	const perClaim, perPeriod = 20, 3
	type claim struct {
		topic, theme, part int
		group              string
	}
	events, contrasts := map[int][]hdptopics.Event{}, map[claim]bool{}
	for _, e := range cited.events {
		events[e.Topic] = append(events[e.Topic], e)
	}
	for _, f := range cited.findings {
		contrasts[claim{theme: f.Theme, group: f.Group}] = f.Group != ""
	}

	var turns [perClaim + 1][]int
	taken := map[claim]int{}
	for _, row := range rand.New(rand.NewPCG(1, 1)).Perm(m.Rows()) {
		d, _ := m.Document(row)
		if d.Status != corpus.OK {
			continue
		}
		turn, when := perClaim, d.Time.Add(d.Offset)
		take := func(c claim, most int) {
			if n := taken[c]; n < most {
				turn, taken[c] = min(turn, n*perClaim/most), n+1
			}
		}
		take(claim{topic: d.Topic}, perClaim)
		for i, e := range events[d.Topic] {
			if !when.Before(e.Start) && when.Before(e.End) {
				take(claim{topic: d.Topic, part: i + 1}, perClaim)
			}
		}
		if c := (claim{theme: d.Theme, group: d.Group}); contrasts[c] {
			take(c, perClaim)
		}
		if len(cited.periods) > 0 && !d.Time.IsZero() {
			period, _ := slices.BinarySearchFunc(cited.periods, when.Unix()+1, func(s hdptopics.Slice, t int64) int { return cmp.Compare(s.Start.Unix(), t) })
			take(claim{theme: d.Theme, part: period}, perPeriod)
		}
		turns[turn] = append(turns[turn], row)
	}
	return slices.Concat(turns[:]...)
}

type entry struct {
	*hdptopics.Document
	row, score int
}

// byTopic returns the documents in some rows by topic, most typical first.
func byTopic(m Model, rows []int) []entry {
	const depth = 200
	entries, topics := make([]entry, len(rows)), map[int]map[int]float64{}
	var tokens []hdptopics.Token
	for i, row := range rows {
		d, _ := m.Document(row)
		if topics[d.Topic] == nil {
			topics[d.Topic] = map[int]float64{}
			for _, w := range m.Words(d.Topic, depth) {
				topics[d.Topic][w.ID] = w.Probability
			}
		}
		tokens = m.AppendTokens(tokens[:0], row)
		entries[i] = entry{&d, row, typicality(tokens, topics[d.Topic])}
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(a.Topic-b.Topic, b.score-a.score, a.row-b.row) })
	return entries
}

func pack(m Model, terms []hdptopics.Term, rows []int) *documents {
	var c columns
	groups, words := map[string]int{}, map[int]int{}
	for _, e := range byTopic(m, rows) {
		var seconds *int64
		if year := e.Time.Year(); !e.Time.IsZero() && year >= 1 && year <= 9999 {
			seconds = new(e.Time.Add(e.Offset).Unix())
		}
		if _, known := groups[e.Group]; !known {
			groups[e.Group], c.GroupNames = len(groups), append(c.GroupNames, clip(e.Group, nameBytes))
		}
		var steps []int
		if cut(e.Document) {
			for _, w := range tellingWords(m, terms, e.row) {
				if _, known := words[w]; !known {
					words[w], c.Vocabulary = len(words), append(c.Vocabulary, clip(terms[w].Word, nameBytes))
				}
				steps = append(steps, words[w])
			}
			slices.Sort(steps)
			for i := len(steps) - 1; i > 0; i-- {
				steps[i] -= steps[i-1]
			}
		}
		c.IDs, c.Texts = append(c.IDs, clip(e.ID, nameBytes)), append(c.Texts, clip(shortenLinks(e.Excerpt), excerptBytes))
		c.Topics, c.Themes, c.Times = append(c.Topics, e.Topic), append(c.Themes, e.Theme), append(c.Times, seconds)
		c.Groups, c.Words = append(c.Groups, groups[e.Group]), append(c.Words, steps)
	}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_ = json.NewEncoder(zip).Encode(c) // holds nothing that can fail
	zip.Close()
	return &documents{Packed: packed.Bytes(), Kept: len(rows), Cut: len(words) > 0}
}

// cut reports whether a document goes on past its excerpt. A short post may end in an ellipsis of its own.
func cut(d *hdptopics.Document) bool {
	return strings.HasSuffix(d.Excerpt, "…") && (utf8.RuneCountInString(d.Excerpt) > 200 || d.Tokens > strings.Count(d.Excerpt, " ")+1)
}

// typicality scores a document by how much of its topic it holds, as the
// Bhattacharyya coefficient Σ √(p q) of their words, in millionths.
func typicality(tokens []hdptopics.Token, topic map[int]float64) (score int) {
	slices.SortFunc(tokens, func(a, b hdptopics.Token) int { return a.Word - b.Word })
	for i, first := 0, 0; i < len(tokens); i++ {
		if i+1 == len(tokens) || tokens[i+1].Word != tokens[i].Word {
			const short = 4 // words added to each document, so that one word alone is not the most typical
			score += int(1e6 * math.Sqrt(topic[tokens[i].Word]*float64(i+1-first)/float64(len(tokens)+short)))
			first = i + 1
		}
	}
	return score
}

// tellingWords returns the words of a document that are highest in tf-idf.
func tellingWords(m Model, terms []hdptopics.Term, row int) []int {
	const most = 200
	uses := map[int]int{}
	for _, t := range m.AppendTokens(nil, row) {
		uses[t.Word]++
	}
	type scored struct {
		word  int
		score float32
	}
	all, tokens := make([]scored, 0, len(uses)), float64(m.Totals().Tokens)
	for w, n := range uses {
		all = append(all, scored{w, float32(float64(n) * math.Log(tokens/float64(terms[w].Count)))})
	}
	slices.SortFunc(all, func(a, b scored) int { return cmp.Or(cmp.Compare(b.score, a.score), a.word-b.word) })
	words := make([]int, min(len(all), most))
	for i := range words {
		words[i] = all[i].word
	}
	return words
}

// shortenLinks keeps only the hosts of links, whose paths would take a third of the room of tweets.
func shortenLinks(text string) string {
	if !strings.Contains(text, "://") {
		return text
	}
	words := strings.Split(text, " ")
	for i, word := range words {
		scheme, rest, _ := strings.Cut(word, "://")
		host, path, _ := strings.Cut(rest, "/")
		if (scheme == "http" || scheme == "https") && path != "" && len(path) == utf8.RuneCountInString(path) { // else it may run into text without spaces
			words[i] = host + "/…"
		}
	}
	return strings.Join(words, " ")
}

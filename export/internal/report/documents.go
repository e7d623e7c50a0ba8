package report

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/fulltext"
)

// documents are those that the page has room for.
type documents struct {
	Packed []byte `json:"packed"` // an array of a listing and then each text, in gzip
	Words  []byte `json:"words"`  // its further words, in gzip
	All    int    `json:"all"`

	Kept          int `json:"-"`
	ByWords       int `json:"-"` // of those, how many are held as allWords
	ByFittedWords int `json:"-"`
}

// newDocuments packs as many documents as fit in a number of bytes.
func newDocuments(m Model, cited evidence, budget int) *documents {
	const (
		trial = 500     // documents, which show how many will fit
		most  = 100_000 // that a browser searches as fast as one types
	)
	minor := minorTopics(m)
	rows := byPriority(m, cited, minor)
	if len(rows) == 0 {
		return nil
	}
	first := func(n int) *documents { return pack(m, rows[:min(n, len(rows), most)], minor) }
	d := first(trial)
	if d.Kept < len(rows) && d.bytes() < budget {
		// A longer list packs better. A second trial shows by how much, where the list is long.
		short, room := d, d.fitting(budget)
		if min(room, len(rows)) > 40*trial {
			d = first(8 * trial)
			more := int64(d.Kept-short.Kept) * int64(budget-d.bytes()) / int64(max(d.bytes()-short.bytes(), 1))
			room = d.Kept + int(min(max(more, 0), most))*13/12
		} else if room*3/2 >= len(rows) { // it is worth a try to hold them all
			room = len(rows)
		}
		d = first(room)
	}
	for d.bytes() > budget && d.Kept > 1 {
		d = first(max(1, d.fitting(budget)*97/100))
	}
	d.All = len(rows)
	return d
}

func (d *documents) bytes() int { return len(d.Packed) + len(d.Words) }

// minorTopics returns the topics that are no document's main one, or whose
// theme is none's. The page lists the documents that use them instead.
func minorTopics(m Model) map[int]bool {
	minor, themes := map[int]bool{}, m.Themes()
	for _, t := range m.TopicsBySize() {
		if t.Documents == 0 || themes[t.Theme-1].Documents == 0 {
			minor[t.ID] = true
		}
	}
	return minor
}

// fitting returns how many such documents would fill a number of bytes.
func (d *documents) fitting(budget int) int {
	return int(int64(d.Kept) * int64(budget) / int64(d.bytes()))
}

// evidence is what the page's findings and charts point to.
type evidence struct {
	events   []hdptopics.Event
	findings []hdptopics.Finding
	columns  []hdptopics.Column
	unit     string
	periods  []hdptopics.Slice
}

// byPriority returns the rows of the readable documents in a random order, but
// with a few ahead for each topic, event and finding, and for each theme in each period.
func byPriority(m Model, cited evidence, minor map[int]bool) []int {
	const perClaim, perPeriod = 20, 3
	type claim struct {
		topic, theme, column, part int
		group                      string
	}
	events, contrasts := map[int][]hdptopics.Event{}, map[claim]bool{}
	for _, e := range cited.events {
		events[e.Topic] = append(events[e.Topic], e)
	}
	for _, f := range cited.findings {
		contrasts[claim{theme: f.Theme, group: f.Group}] = f.Group != ""
	}
	for i, c := range cited.columns {
		for _, f := range c.Findings {
			value := slices.IndexFunc(c.Values, func(v hdptopics.Value) bool { return v.Name == f.Group })
			contrasts[claim{theme: f.Theme, column: i + 1, part: value}] = true
		}
	}

	var turns [perClaim + 1][]int
	taken := map[claim]int{}
	for _, row := range byRank(m.Rows()) {
		d, _ := m.Document(row)
		if d.Status != corpus.OK {
			if d.Status != corpus.Unreadable {
				turns[perClaim] = append(turns[perClaim], row)
			}
			continue
		}
		turn, when := perClaim, d.Time.Add(d.Offset)
		take := func(c claim, most int) {
			if n := taken[c]; n < most {
				turn, taken[c] = min(turn, n*perClaim/most), n+1
			}
		}
		take(claim{topic: d.Topic}, perClaim)
		for _, t := range d.Topics {
			if minor[t.Topic] && t.Topic != d.Topic {
				take(claim{topic: t.Topic, part: -1}, perClaim)
			}
		}
		for i, e := range events[d.Topic] {
			if !when.Before(e.Start) && when.Before(e.End) {
				take(claim{topic: d.Topic, part: i + 1}, perClaim)
			}
		}
		if c := (claim{theme: d.Theme, group: d.Group}); contrasts[c] {
			take(c, perClaim)
		}
		for i, c := range cited.columns {
			if c := (claim{theme: d.Theme, column: i + 1, part: c.Value(row)}); contrasts[c] {
				take(c, perClaim)
			}
		}
		if len(cited.periods) > 0 && !d.Time.IsZero() {
			period, _ := slices.BinarySearchFunc(cited.periods, when.Unix()+1, func(s hdptopics.Slice, t int64) int { return cmp.Compare(s.Start.Unix(), t) })
			take(claim{theme: d.Theme, part: period}, perPeriod)
		}
		turns[turn] = append(turns[turn], row)
	}
	return slices.Concat(turns[:]...)
}

// byRank returns the rows in the random order in which the model samples texts, where it cannot keep all.
func byRank(rows int) []int {
	keys := make([]uint64, rows)
	for row := range keys {
		keys[row] = uint64(fulltext.Rank(row))<<32 | uint64(row)
	}
	slices.Sort(keys)
	order := make([]int, rows)
	for i, key := range keys {
		order[i] = int(uint32(key))
	}
	return order
}

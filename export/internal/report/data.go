package report

import (
	"cmp"
	"encoding/json"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
)

// data is what the script reads. Lists of words are arrays, not objects, to
// keep the page small.
type data struct {
	Tokens    int        `json:"tokens"`
	Main      int        `json:"main"`
	Topics    []topic    `json:"topics"` // largest first
	CloudSize [2]int     `json:"cloudSize"`
	Listed    int        `json:"listed"` // words in a topic's table
	Time      *breakdown `json:"time"`
	Groups    *breakdown `json:"groups"`
	Traces    []trace    `json:"traces"`
}

type topic struct {
	ID        int         `json:"id"`
	Label     string      `json:"label"`
	Tokens    int         `json:"tokens"`
	Documents int         `json:"documents"`
	Stability *int        `json:"stability,omitempty"` // in percent
	New       bool        `json:"new,omitempty"`
	Words     [][3]any    `json:"words,omitempty"`    // text, count here, count in all topics
	Rare      []string    `json:"rare,omitempty"`     // other words that are commonest here, for search
	Cloud     [][6]any    `json:"cloud,omitempty"`    // the fields of cloud.Text
	Examples  [][2]string `json:"examples,omitempty"` // id, text
	Near      [][2]int    `json:"near,omitempty"`     // id, overlap in thousandths
	Time      []int       `json:"time,omitempty"`     // tokens by period
	Groups    []int       `json:"groups,omitempty"`   // tokens by group
	Trimmed   bool        `json:"trimmed,omitempty"`
}

// A breakdown is the periods, or the largest groups.
type breakdown struct {
	Unit      string   `json:"unit"`
	All       int      `json:"all"` // with those not shown
	Names     []string `json:"names"`
	Documents []int    `json:"documents"`
	Tokens    []int    `json:"tokens"`
}

// A trace is a chain's history, thinned to what a chart can show.
type trace struct {
	Kept     bool      `json:"kept"`
	Sweeps   []int     `json:"sweeps"`
	Topics   []int     `json:"topics"`
	LogJoint []float32 `json:"logJoint"`
}

const (
	listedWords  = 15
	listedGroups = 24
	topicBudget  = 4_200_000 // bytes for all topics, which leaves room for the rest in 5 MB
)

func newData(m Model, topics []hdptopics.Topic, layout func(hdptopics.Topic) []cloud.Text) *data {
	d := &data{
		Tokens: m.Totals().Tokens, Main: Main(topics), Topics: make([]topic, len(topics)),
		CloudSize: [2]int{cloud.Width, cloud.Height}, Listed: listedWords, Traces: traces(m.Run()),
	}
	terms := m.Vocabulary()
	words := make([][]hdptopics.Word, len(topics))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, t := range topics {
		group.Go(func() error {
			words[i] = m.Words(t.ID, -1)
			d.Topics[i] = newTopic(t, contenders(words[i], terms), layout(t), terms)
			return nil
		})
	}
	group.Wait()
	for i, near := range nearest(words, len(terms)) {
		for _, n := range near {
			d.Topics[i].Near = append(d.Topics[i].Near, [2]int{topics[n.topic].ID, n.overlap})
		}
	}
	for i, rare := range rareWords(words, terms) {
		d.Topics[i].Rare = rare
	}

	byID := make([]*topic, len(topics)+1)
	for i := range d.Topics {
		byID[d.Topics[i].ID] = &d.Topics[i]
	}
	if unit, periods := m.ByTime(); periods != nil {
		d.Time = tabulate(unit, periods, len(periods), func(id int) *[]int { return &byID[id].Time })
	}
	if groups := m.ByGroup(); groups != nil {
		slices.SortStableFunc(groups, func(a, b hdptopics.Slice) int { return cmp.Compare(b.Documents, a.Documents) })
		d.Groups = tabulate("group", groups, listedGroups, func(id int) *[]int { return &byID[id].Groups })
	}
	trim(d.Topics, topicBudget)
	return d
}

func newTopic(t hdptopics.Topic, words []hdptopics.Word, placed []cloud.Text, terms []hdptopics.Term) topic {
	out := topic{ID: t.ID, Label: clip(t.Label, nameBytes), Tokens: t.Tokens, Documents: t.Documents, New: t.New}
	if t.Stability != nil {
		out.Stability = new(wholePercent(*t.Stability))
	}
	for _, w := range words {
		out.Words = append(out.Words, [3]any{clip(w.Word, nameBytes), w.Count, terms[w.ID].Count})
	}
	for _, p := range placed {
		out.Cloud = append(out.Cloud, [6]any{p.Text, p.X, p.Y, p.Size, p.Width, p.Colour})
	}
	for _, e := range t.Examples {
		out.Examples = append(out.Examples, [2]string{clip(e.ID, nameBytes), clip(e.Text, excerptBytes)})
	}
	return out
}

// tabulate keeps the first few slices, and fills each topic's series with its
// tokens in them.
func tabulate(unit string, all []hdptopics.Slice, limit int, series func(id int) *[]int) *breakdown {
	b := &breakdown{Unit: unit, All: len(all)}
	shown := all[:min(len(all), limit)]
	for i, s := range shown {
		b.Names, b.Documents, b.Tokens = append(b.Names, clip(s.Name, nameBytes)), append(b.Documents, s.Documents), append(b.Tokens, s.Tokens)
		for _, t := range s.Topics {
			tokens := series(t.Topic)
			if *tokens == nil {
				*tokens = make([]int, len(shown))
			}
			(*tokens)[i] = t.Tokens
		}
	}
	return b
}

func traces(run hdptopics.Run) (all []trace) {
	const points, others = 150, 8
	for i, c := range run.Chains {
		t := trace{Kept: i == run.Kept}
		if len(c.Trace) < 2 || i >= others && !t.Kept {
			continue
		}
		n := min(len(c.Trace), points)
		for j := range n {
			step := c.Trace[j*(len(c.Trace)-1)/(n-1)]
			t.Sweeps, t.Topics, t.LogJoint = append(t.Sweeps, step.Sweep), append(t.Topics, step.Topics), append(t.LogJoint, float32(step.LogJoint))
		}
		all = append(all, t)
	}
	return all
}

// trim takes detail from the smallest topics until all fit in the budget. Every
// topic keeps its label and size.
func trim(topics []topic, budget int) {
	for i := range topics {
		budget -= topics[i].bytes()
	}
	for _, cut := range []func(*topic){
		func(t *topic) { t.Examples, t.Rare = t.Examples[:min(len(t.Examples), 2)], nil },
		func(t *topic) {
			t.Examples, t.Words, t.Cloud = t.Examples[:min(len(t.Examples), 1)], t.Words[:min(len(t.Words), listedWords)], nil
		},
		func(t *topic) { t.Examples, t.Words, t.Near, t.Time, t.Groups = nil, nil, nil, nil, nil },
	} {
		for i := len(topics) - 1; i >= 0 && budget < 0; i-- {
			t := &topics[i]
			budget += t.bytes()
			cut(t)
			t.Trimmed = true
			budget -= t.bytes()
		}
	}
}

// bytes is the topic's part of the page: its JSON and its line in the list.
func (t *topic) bytes() int {
	const line = 220
	text, _ := json.Marshal(t) // holds nothing that can fail
	label, _ := json.Marshal(t.Label)
	return len(text) + len(label) + line
}

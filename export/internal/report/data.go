package report

import (
	"encoding/json"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
)

// data is what the script reads. Lists of words are arrays, not objects, to
// keep the page small.
type data struct {
	Tokens    int        `json:"tokens"`
	Fitted    int        `json:"fitted"` // documents
	Themes    []theme    `json:"themes"`
	Topics    []topic    `json:"topics"` // largest first
	CloudSize [2]int     `json:"cloudSize"`
	Inks      []string   `json:"inks"`   // of the clouds
	Listed    int        `json:"listed"` // words in a topic's table
	Time      *breakdown `json:"time"`
	Groups    *breakdown `json:"groups"`
	Codebook  book       `json:"codebook"`
	Columns   []column   `json:"columns"`
	Traces    []trace    `json:"traces"`
	Documents *documents `json:"documents"`
}

type theme struct {
	ID        int                 `json:"id"`
	Label     string              `json:"label"`
	Name      string              `json:"name,omitempty"`
	NamedBy   string              `json:"namedBy,omitempty"`
	Summary   string              `json:"summary,omitempty"`
	Tokens    int                 `json:"tokens"`
	Documents int                 `json:"documents"`
	Cloud     placed              `json:"cloud,omitempty"`
	Time      []int               `json:"time,omitempty"`
	Groups    []int               `json:"groups,omitempty"`
	Intervals map[string][][2]int `json:"intervals,omitempty"` // of "time" and "groups", in ten-thousandths
	Stability *int                `json:"stability,omitempty"` // in percent
	Unstable  bool                `json:"unstable,omitempty"`
	Noise     bool                `json:"noise,omitempty"`
	Words     []string            `json:"words,omitempty"` // its commonest
	Example   string              `json:"example,omitempty"`
	Apart     []int               `json:"apart,omitempty"` // the groups that it sets apart
}

type topic struct {
	ID        int         `json:"id"`
	Label     string      `json:"label"`
	Name      string      `json:"name,omitempty"`
	NamedBy   string      `json:"namedBy,omitempty"`
	Summary   string      `json:"summary,omitempty"`
	Theme     int         `json:"theme"`
	Parts     []int       `json:"parts,omitempty"` // its numbers in the codebook
	Vague     bool        `json:"vague,omitempty"`
	Tokens    int         `json:"tokens"`
	Documents int         `json:"documents"`
	Stability *int        `json:"stability,omitempty"` // in percent
	New       bool        `json:"new,omitempty"`
	Words     [][3]any    `json:"words,omitempty"` // text, count here, count in all topics
	Rare      []string    `json:"rare,omitempty"`  // other words that are commonest here, for search
	Cloud     placed      `json:"cloud,omitempty"`
	Examples  [][2]string `json:"examples,omitempty"` // id, text; one, if the page lists documents
	Near      [][2]int    `json:"near,omitempty"`     // id, overlap in thousandths
	Time      []int       `json:"time,omitempty"`     // tokens by period
	Groups    []int       `json:"groups,omitempty"`   // tokens by group
	Trimmed   bool        `json:"trimmed,omitempty"`
}

// A trace is a chain's history, thinned to what a chart can show.
type trace struct {
	Kept     bool      `json:"kept"`
	Sweeps   []int     `json:"sweeps"`
	Topics   []int     `json:"topics"`
	LogJoint []float32 `json:"logJoint"`
}

const (
	listedWords    = 15
	detailedThemes = 100

	// In bytes. The documents get what the themes and topics leave, and the rest of the page fits in 10 MB, which mail servers accept.
	topicBudget, dataBudget = 3_200_000, 9_600_000
)

func newData(m Model, topics []hdptopics.Topic, cited evidence, layout Layout) *data {
	d := &data{
		Tokens: m.Totals().Tokens, Fitted: m.Totals().Documents, Themes: make([]theme, len(m.Themes())), Topics: make([]topic, len(topics)),
		CloudSize: [2]int{cloud.Width, cloud.Height}, Listed: listedWords, Traces: traces(m.Run()), Codebook: newBook(m, topics),
	}
	for _, ink := range cloud.Palette {
		d.Inks = append(d.Inks, cloud.Hex(ink))
	}
	terms := m.Vocabulary()
	words := make([][]hdptopics.Word, len(topics))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, t := range topics {
		group.Go(func() error {
			words[i] = m.Words(t.ID, -1)
			d.Topics[i] = newTopic(t, contenders(words[i], terms), layout(t.ID, words[i]), terms)
			if m.Rows() > 0 {
				d.Topics[i].Examples = d.Topics[i].Examples[:min(len(t.Examples), 1)]
			}
			return nil
		})
	}
	for i, t := range m.Themes() {
		d.Themes[i] = theme{
			ID: t.ID, Label: t.Label, Name: t.Name, NamedBy: t.NamedBy, Summary: clip(t.Summary, excerptBytes),
			Tokens: t.Tokens, Documents: t.Documents, Noise: t.Noise,
		}
		if t.Tokens > 0 && !t.Noise {
			d.Themes[i].Stability, d.Themes[i].Unstable = new(wholePercent(t.Stability)), t.Unstable()
		}
		if i < detailedThemes {
			if len(t.Examples) > 0 {
				d.Themes[i].Example = clip(shortenLinks(t.Examples[0].Text), excerptBytes)
			}
			d.Themes[i].Intervals = map[string][][2]int{}
			group.Go(func() error {
				words := m.ThemeWords(t.ID, 50)
				d.Themes[i].Cloud = layout(t.ID, words)
				for _, w := range words[:min(len(words), listedWords)] {
					d.Themes[i].Words = append(d.Themes[i].Words, clip(w.Word, nameBytes))
				}
				return nil
			})
		}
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

	d.addTime(cited.unit, cited.periods)
	d.addGroups(m.ByGroup(), cited.findings)
	for _, c := range cited.columns {
		d.Columns = append(d.Columns, newColumn(c, len(d.Themes)))
	}
	used := size(d.Codebook) + size(d.Columns) + size(d.Themes) + len(d.Themes)*themeLine
	used += trim(d.Topics, topicBudget-used)
	d.Documents = newDocuments(m, cited, max(dataBudget-used, dataBudget-topicBudget)*3/4) // base64 takes 4 bytes for 3
	return d
}

func newTopic(t hdptopics.Topic, words []hdptopics.Word, cloud placed, terms []hdptopics.Term) topic {
	out := topic{
		ID: t.ID, Label: t.Label, Name: t.Name, Theme: t.Theme, Parts: t.Parts, Vague: t.Vague, Cloud: cloud,
		Tokens: t.Tokens, Documents: t.Documents, New: t.New, NamedBy: t.NamedBy, Summary: clip(t.Summary, excerptBytes),
	}
	if t.Stability != nil {
		out.Stability = new(wholePercent(*t.Stability))
	}
	for _, w := range words {
		out.Words = append(out.Words, [3]any{clip(w.Word, nameBytes), w.Count, terms[w.ID].Count})
	}
	for _, e := range t.Examples {
		out.Examples = append(out.Examples, [2]string{clip(e.ID, nameBytes), clip(e.Text, excerptBytes)})
	}
	return out
}

// placed are the words of a cloud.
type placed []cloud.Text

func (words placed) MarshalJSON() ([]byte, error) {
	fields := make([][6]any, len(words))
	for i, w := range words {
		fields[i] = [6]any{w.Text, w.X, w.Y, w.Size, w.Width, w.Colour}
	}
	return json.Marshal(fields)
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
// topic keeps its label and size. It returns the bytes that they then take.
func trim(topics []topic, budget int) (used int) {
	for i := range topics {
		used += size(&topics[i])
	}
	for _, cut := range []func(*topic){
		func(t *topic) { t.Examples, t.Rare = t.Examples[:min(len(t.Examples), 2)], nil },
		func(t *topic) {
			t.Examples, t.Words, t.Cloud = t.Examples[:min(len(t.Examples), 1)], t.Words[:min(len(t.Words), listedWords)], nil
		},
		func(t *topic) { t.Examples, t.Words, t.Near, t.Time, t.Groups = nil, nil, nil, nil, nil },
	} {
		for i := len(topics) - 1; i >= 0 && used > budget; i-- {
			t := &topics[i]
			used -= size(t)
			cut(t)
			t.Trimmed = true
			used += size(t)
		}
	}
	return used
}

// themeLine is about the bytes of a theme's line in the page's own list.
const themeLine = 160

func size(value any) int {
	text, _ := json.Marshal(value) // holds nothing that can fail
	return len(text)
}

package report

import (
	"cmp"
	"fmt"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// An account says what was read, what was skipped and how the fit went.
type account struct {
	Title          string
	Span           string // of the documents' times
	Warning        string
	Totals         hdptopics.Totals
	Themes, Topics int
	Seeded         int // themes
	Unstable       int // themes
	Embedded       bool
	Named          bool // by a language model
	Edited         bool
	Update         string // what the latest one did to the topics
	Vague          bool   // whether any topic is
	Notes          []string
	Unreadable     []failure // the first few
	Run            hdptopics.Run
	Chains         []chain // nil for a lone chain
	Agree          bool    // whether the chains do
}

type failure struct{ Source, Cause string }

type chain struct {
	Number, Sweeps, Topics int
	Settled, Kept          bool
	Behind                 float64 // the kept chain's log posterior, less this one's
}

func newAccount(m Model, topics []hdptopics.Topic, periods []hdptopics.Slice) account {
	const listedFailures, listedNotes = 10, 100
	run := m.Run()
	title := cmp.Or(clip(m.Name(), nameBytes), prose.Count(m.Totals().Rows(), "document"))
	a := account{Title: title, Totals: m.Totals(), Warning: m.Weak(), Embedded: m.Embedded(), Topics: len(topics), Run: run}
	if periods != nil {
		a.Span = periodName(periods[0]) + " to " + periodName(periods[len(periods)-1])
	}
	for _, t := range m.Themes() {
		if !t.Noise {
			a.Themes++
		}
		if !t.Noise && t.Unstable() {
			a.Unstable++
		}
		a.Named = a.Named || t.NamedBy == "namer"
		if !t.Noise && t.NamedBy == "seed" && t.Tokens > 0 {
			a.Seeded++
		}
	}
	unmerged, fresh := 0, 0
	for _, t := range topics {
		unmerged += max(len(t.Parts), 1)
		a.Edited = a.Edited || t.Parts != nil
		a.Vague = a.Vague || t.Vague
		if t.New {
			fresh++
		}
	}
	a.Update = updateSentence(fresh, run.TopicsBefore, unmerged)
	for _, note := range m.Notes()[:min(len(m.Notes()), listedNotes)] {
		a.Notes = append(a.Notes, clip(note, excerptBytes))
	}
	for row := 0; row < m.Rows() && len(a.Unreadable) < min(a.Totals.Unreadable, listedFailures); row++ {
		if d, _ := m.Document(row); d.Status == corpus.Unreadable {
			a.Unreadable = append(a.Unreadable, failure{clip(d.Source, excerptBytes), clip(d.Excerpt, excerptBytes)})
		}
	}
	if len(run.Chains) < 2 {
		return a
	}
	best := run.Chains[run.Kept].LogPosterior
	for i, c := range run.Chains {
		a.Chains = append(a.Chains, chain{
			Number: i + 1, Sweeps: len(c.Trace), Topics: c.Last().Topics,
			Settled: c.Settled, Kept: i == run.Kept, Behind: best - c.LogPosterior,
		})
	}
	a.Agree = max(run.LogJoint.RHat, run.Topics.RHat) < 1.1
	return a
}

// updateSentence accounts for the topics that are marked as new. They may be more
// than the count rose by, since a new one can take the place of an old one.
func updateSentence(fresh, before, after int) string {
	switch added := after - before; {
	case fresh == 0:
		return ""
	case added == fresh:
		return fmt.Sprintf("The latest update added %s.", prose.Count(added, "topic"))
	case before > 0 && added >= 0 && added < fresh:
		return fmt.Sprintf("The latest update added %s, and replaced %s that had few words.", prose.Count(added, "topic"), prose.Number(fresh-added))
	}
	return fmt.Sprintf("The latest update found %s; a new one may replace one that had few words.", prose.Count(fresh, "new topic"))
}

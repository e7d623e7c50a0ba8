package export

import (
	"encoding/json"
	"io"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

const (
	topicsFormat  = 1
	themesFormat  = 1
	wordsPerTopic = 50
)

// Fractions are float32 where that is to keep them short.
type (
	topicsJSON struct {
		Format int         `json:"format"`
		Corpus corpusJSON  `json:"corpus"`
		Fit    fitJSON     `json:"fit"`
		Topics []topicJSON `json:"topics"`
	}
	corpusJSON struct {
		Documents  int      `json:"documents"`
		Tokens     int      `json:"tokens"`
		Vocabulary int      `json:"vocabulary"`
		Empty      int      `json:"empty"`
		Duplicates int      `json:"duplicates"`
		Unreadable int      `json:"unreadable"`
		Notes      []string `json:"notes"`
	}
	fitJSON struct {
		Sampler     string           `json:"sampler"`
		Base        string           `json:"base"`
		Seed        uint64           `json:"seed"`
		Sweeps      int              `json:"sweeps"`
		Settled     bool             `json:"settled"`
		Shards      int              `json:"shards"`
		Alpha       float32          `json:"alpha"`
		Gamma       float32          `json:"gamma"`
		Eta         float32          `json:"eta"`
		Target      int              `json:"target_topics,omitempty"`
		Updates     int              `json:"updates,omitempty"`
		Chains      []chainJSON      `json:"chains,omitempty"`
		Convergence *convergenceJSON `json:"convergence,omitempty"`
	}
	chainJSON struct {
		Chain        int     `json:"chain"`
		Sweeps       int     `json:"sweeps"`
		Topics       int     `json:"topics"`
		Settled      bool    `json:"settled"`
		LogPosterior float64 `json:"log_posterior"`
		Kept         bool    `json:"kept"`
	}
	convergenceJSON struct {
		LogJoint agreementJSON `json:"log_joint"`
		Topics   agreementJSON `json:"topics"`
	}
	agreementJSON struct {
		RHat          float64 `json:"r_hat"`
		EffectiveSize float64 `json:"effective_size"`
	}
	topicJSON struct {
		ID        int           `json:"id"`
		Label     string        `json:"label"`
		Tokens    int           `json:"tokens"`
		Documents int           `json:"documents"`
		Share     float32       `json:"share"`
		Stability *float64      `json:"stability,omitempty"`
		New       bool          `json:"new,omitempty"`
		Words     []wordJSON    `json:"words"`
		Examples  []exampleJSON `json:"examples"`
		Theme     int           `json:"theme"`
		Name      string        `json:"name,omitempty"`
		Vague     bool          `json:"vague,omitempty"`
		Parts     []int         `json:"parts,omitempty"`
		NPMI      *float64      `json:"npmi,omitempty"`
		namingJSON
	}
	themesJSON struct {
		Format  int         `json:"format"`
		Warning string      `json:"warning,omitempty"`
		Themes  []themeJSON `json:"themes"`
	}
	themeJSON struct {
		ID        int           `json:"id"`
		Label     string        `json:"label"`
		Name      string        `json:"name,omitempty"`
		Topics    []int         `json:"topics"`
		Tokens    int           `json:"tokens"`
		Documents int           `json:"documents"`
		Share     float32       `json:"share"`
		Words     []wordJSON    `json:"words"`
		Examples  []exampleJSON `json:"examples"`
		Noise     bool          `json:"noise,omitempty"`
		Stability float64       `json:"stability"`
		Unstable  bool          `json:"unstable,omitempty"`
		namingJSON
	}
	namingJSON struct {
		Summary string `json:"summary,omitempty"`
		NamedBy string `json:"named_by,omitempty"`
	}
	wordJSON struct {
		Word        string  `json:"word"`
		Stem        string  `json:"stem"`
		Count       int     `json:"count"`
		Probability float32 `json:"probability"`
	}
	exampleJSON struct {
		ID   string `json:"id"`
		Text string `json:"text"`
	}
	assignmentsJSON struct {
		ID     string      `json:"id"`
		Status string      `json:"status"`
		Words  []tokenJSON `json:"words"`
	}
	tokenJSON struct {
		Word  string `json:"word"`
		Stem  string `json:"stem"`
		Topic int    `json:"topic"`
	}
)

func indented(w io.Writer) *json.Encoder {
	e := prose.JSON(w)
	e.SetIndent("", " ")
	return e
}

func topicsFile(m *hdptopics.Model) File {
	return File{topicsName, func(w io.Writer) error {
		t := m.Totals()
		all := topicsJSON{
			Format: topicsFormat,
			Corpus: corpusJSON{t.Documents, t.Tokens, t.Vocabulary, t.Empty, t.Duplicates, t.Unreadable, append([]string{}, m.Notes()...)},
			Fit:    newFitJSON(m.Run()),
		}
		for _, t := range m.Topics() {
			all.Topics = append(all.Topics, topicJSON{
				t.ID, t.Label, t.Tokens, t.Documents, float32(t.Share), t.Stability, t.New,
				wordsJSON(m.Words(t.ID, wordsPerTopic)), examplesJSON(t.Examples), t.Theme, t.Name, t.Vague, parts(t), nil,
				namingJSON{t.Summary, t.NamedBy},
			})
		}
		for i, npmi := range m.Coherence() {
			all.Topics[i].NPMI = &npmi
		}
		return indented(w).Encode(all)
	}}
}

// parts returns the numbers that a topic has in the codebook, unless that is just its id.
func parts(t hdptopics.Topic) []int {
	if len(t.Parts) == 1 && t.Parts[0] == t.ID {
		return nil
	}
	return t.Parts
}

func themesFile(m *hdptopics.Model) File {
	return File{"themes.json", func(w io.Writer) error {
		all := themesJSON{themesFormat, m.Weak(), []themeJSON{}}
		for _, t := range m.Themes() {
			all.Themes = append(all.Themes, themeJSON{
				t.ID, t.Label, t.Name, append([]int{}, t.Topics...), t.Tokens, t.Documents, float32(t.Share),
				wordsJSON(m.ThemeWords(t.ID, wordsPerTopic)), examplesJSON(t.Examples), t.Noise, t.Stability, t.Unstable(),
				namingJSON{t.Summary, t.NamedBy},
			})
		}
		return indented(w).Encode(all)
	}}
}

func wordsJSON(words []hdptopics.Word) []wordJSON {
	list := []wordJSON{}
	for _, w := range words {
		list = append(list, wordJSON{w.Word, w.Stem, w.Count, float32(w.Probability)})
	}
	return list
}

func examplesJSON(examples []hdptopics.Example) []exampleJSON {
	list := []exampleJSON{}
	for _, e := range examples {
		list = append(list, exampleJSON(e))
	}
	return list
}

func newFitJSON(r hdptopics.Run) fitJSON {
	o := r.Options
	fit := fitJSON{
		Sampler: o.Sampler.String(), Base: o.Base.String(), Seed: o.Seed, Sweeps: r.Sweeps, Settled: r.Settled, Shards: o.Shards,
		Alpha: float32(r.Alpha), Gamma: float32(r.Gamma), Eta: float32(r.Eta), Target: o.Topics, Updates: r.Updates,
	}
	if len(r.Chains) > 1 {
		for i, c := range r.Chains {
			fit.Chains = append(fit.Chains, chainJSON{i + 1, len(c.Trace), c.Last().Topics, c.Settled, c.LogPosterior, i == r.Kept})
		}
	}
	if r.LogJoint != (hdptopics.Convergence{}) {
		fit.Convergence = &convergenceJSON{agreementJSON(r.LogJoint), agreementJSON(r.Topics)}
	}
	return fit
}

// Assignments returns assignments.jsonl: a line for each document, with the
// topic of each of its words.
func Assignments(m *hdptopics.Model) File {
	return File{"assignments.jsonl", func(w io.Writer) error {
		e, terms := prose.JSON(w), m.Vocabulary()
		var tokens []hdptopics.Token
		words := []tokenJSON{}
		for row, d := range m.Documents() {
			tokens, words = m.AppendTokens(tokens[:0], row), words[:0]
			for _, t := range tokens {
				words = append(words, tokenJSON{terms[t.Word].Word, terms[t.Word].Stem, t.Topic})
			}
			if err := e.Encode(assignmentsJSON{d.ID, d.Status.String(), words}); err != nil {
				return err
			}
		}
		return nil
	}}
}

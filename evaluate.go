package hdptopics

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/score"
)

// EvaluateOptions says what a model is measured against.
type EvaluateOptions struct {
	// HeldOut, if set, are documents that the model has not seen. Their groups,
	// where they have any, are their labels.
	HeldOut iter.Seq2[corpus.Document, error]

	// Labels, if set, has a label for each of the model's rows, or "" for none.
	// The default is the rows' groups.
	Labels []string

	Threads int // default: all; never changes a result
}

// An Evaluation holds a model's scores, to four decimals. Those that could not
// be measured are nil.
type Evaluation struct {
	Topics          int     `json:"topics"`
	EffectiveTopics float64 `json:"effective"` // exp of the entropy of the topics' shares
	Diversity       float64 `json:"diversity"` // the share of the topics' ten top words that are different

	// NPMI, from -1 to 1, is the mean of [Model.Coherence], weighted by the topics' shares.
	NPMI *float64 `json:"npmi,omitempty"`

	// Agreement compares the fitted documents' main topics with their labels.
	*Agreement

	// Perplexity is that of half of each held-out document, given the other
	// half. Lower is better. Words outside the vocabulary are not scored.
	Perplexity *float64 `json:"perplexity,omitempty"`
	HeldOut    *HeldOut `json:"held_out,omitempty"`

	Themes  int        `json:"themes"`
	ByTheme *Agreement `json:"by_theme,omitempty"` // as Agreement, for main themes
}

// HeldOut describes the documents that a perplexity was measured on.
type HeldOut struct {
	Documents int `json:"documents"` // with a known word
	Scored    int `json:"scored_tokens"`
	Seen      int `json:"seen"` // documents that were fitted too, which flatter the scores

	// Agreement compares their inferred main topics with their groups.
	*Agreement
	ByTheme *Agreement `json:"by_theme,omitempty"`
}

// An Agreement compares documents' main topics with their labels.
type Agreement struct {
	Labelled int     `json:"labelled"` // documents with both
	NMI      float64 `json:"nmi"`      // normalised mutual information, by the geometric mean
	ARI      float64 `json:"ari"`      // adjusted Rand index
	AMI      float64 `json:"ami"`      // adjusted mutual information, which does not reward many small topics
}

// Coherence returns the NPMI of each topic, in order of id, or nil if the model does not list
// its documents. From -1 to 1, it says how much the topic's ten top words are used together.
func (m *Model) Coherence() []float64 {
	if !m.counts.ListsAll() {
		return nil
	}
	byTopic := score.Coherence(m.counts, score.Heads(m.counts))
	for i, npmi := range byTopic {
		byTopic[i] = round.Places(npmi, 4)
	}
	return byTopic
}

// Evaluate scores the model.
func (m *Model) Evaluate(ctx context.Context, o EvaluateOptions) (*Evaluation, error) {
	if o.Labels != nil && len(o.Labels) != len(m.counts.Rows) {
		return nil, fmt.Errorf("there are %d labels for the model's %d documents", len(o.Labels), len(m.counts.Rows))
	}
	entropy := 0.0
	for _, t := range m.topics {
		entropy -= t.Share * math.Log(t.Share)
	}
	heads := score.Heads(m.counts)
	e := &Evaluation{Topics: len(m.topics), EffectiveTopics: round.Places(math.Exp(entropy), 4), Diversity: round.Places(score.Diversity(heads), 4)}
	if m.counts.ListsAll() {
		e.NPMI = new(round.Places(score.ByShare(m.counts, score.Coherence(m.counts, heads)), 4))
	}
	var own score.Labelling
	for i := range m.counts.Rows {
		if r := &m.counts.Rows[i]; r.Bag >= 0 {
			label := r.Group
			if o.Labels != nil {
				label = o.Labels[i]
			}
			own.Add(label, m.counts.Seating.Main(r.Bag), int(m.grouping.BagThemes()[r.Bag]))
		}
	}
	e.Themes = len(m.themes)
	e.Agreement, e.ByTheme = agreements(&own)
	if o.HeldOut == nil {
		return e, nil
	}
	h, err := score.Test(ctx, m.counts, o.HeldOut, o.Threads, func(d corpus.Document) (int, int, error) {
		found, err := m.place(ctx, d)
		return found.Topic, found.Theme, err
	})
	if err != nil {
		return nil, err
	}
	e.Perplexity, e.HeldOut = new(round.Places(h.Perplexity, 4)), &HeldOut{Documents: h.Documents, Scored: h.Scored, Seen: h.Seen}
	e.HeldOut.Agreement, e.HeldOut.ByTheme = agreements(&h.Labelling)
	return e, nil
}

func agreements(l *score.Labelling) (byTopic, byTheme *Agreement) {
	topics, themes := l.Agreements()
	return (*Agreement)(topics), (*Agreement)(themes)
}

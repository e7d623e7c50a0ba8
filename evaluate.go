package hdptopics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/score"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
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

	// NPMI, from -1 to 1, says how much each topic's ten top words keep company
	// in the fitted documents. It needs a model that lists them.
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

// Evaluate scores the model.
func (m *Model) Evaluate(ctx context.Context, o EvaluateOptions) (*Evaluation, error) {
	if o.Labels != nil && len(o.Labels) != len(m.counts.Rows) {
		return nil, fmt.Errorf("there are %d labels for the model's %d documents", len(o.Labels), len(m.counts.Rows))
	}
	entropy := 0.0
	for _, t := range m.topics {
		entropy -= t.Share * math.Log(t.Share)
	}
	heads := score.Heads(&m.counts)
	e := &Evaluation{Topics: len(m.topics), EffectiveTopics: round.Places(math.Exp(entropy), 4), Diversity: round.Places(score.Diversity(heads), 4)}
	if m.counts.Seating.Bags() == m.totals.Documents && len(m.counts.Rows) > 0 {
		e.NPMI = new(round.Places(score.Coherence(&m.counts, heads), 4))
	}
	var own labelling
	for i := range m.counts.Rows {
		if r := &m.counts.Rows[i]; r.Bag >= 0 {
			label := r.Group
			if o.Labels != nil {
				label = o.Labels[i]
			}
			own.add(label, m.counts.Seating.Main(r.Bag), int(m.bagThemes()[r.Bag]))
		}
	}
	e.Themes, e.Agreement, e.ByTheme = len(m.themes), own.agreement(own.topics), own.agreement(own.themes)
	if o.HeldOut != nil {
		if err := m.test(ctx, o, e); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// test adds the scores of the held-out documents to e.
func (m *Model) test(ctx context.Context, o EvaluateOptions, e *Evaluation) error {
	e.HeldOut = new(HeldOut)
	known := m.counts.Recogniser()
	var bags [][]int32
	var groups []string
	var texts []string   // only for an encoder
	var unreadable error // the first
	for d, err := range o.HeldOut {
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if d.Err != nil && unreadable == nil {
			unreadable = fmt.Errorf("%s could not be read: %w", cmp.Or(d.Source, d.ID, "one"), d.Err)
		}
		if bag := m.counts.Lexicon.Bag(d); len(bag) > 0 {
			bags, groups = append(bags, bag), append(groups, d.Group)
			if texts = append(texts, ""); m.Embedded() && d.Group != "" {
				texts[len(texts)-1] = meaning.Text(d)
			}
			if known.Original(d) != nil {
				e.HeldOut.Seen++
			}
		}
	}
	found, errs := make([]Document, len(bags)), make([]error, len(bags))
	parallel.For(len(bags), parallel.Workers(o.Threads), func(i int) {
		if groups[i] != "" && ctx.Err() == nil {
			var landmarks []int32
			landmarks, errs[i] = m.landmarks(ctx, corpus.Document{Text: texts[i]})
			m.infer(&found[i], slices.Clone(bags[i]), landmarks)
		}
	})
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	var inferred labelling
	for i, d := range found {
		inferred.add(groups[i], d.Topic, d.Theme)
	}
	perplexity, scored, err := score.Perplexity(ctx, &m.counts, bags, parallel.Workers(o.Threads))
	if err != nil {
		return err
	}
	if scored == 0 {
		const unscored = "no held-out document has two words that the model knows"
		if unreadable != nil {
			return fmt.Errorf("%s; %w", unscored, unreadable)
		}
		return errors.New(unscored)
	}
	e.Perplexity = new(round.Places(perplexity, 4))
	e.HeldOut.Documents, e.HeldOut.Scored = len(bags), scored
	e.HeldOut.Agreement, e.HeldOut.ByTheme = inferred.agreement(inferred.topics), inferred.agreement(inferred.themes)
	return nil
}

// A labelling pairs documents' labels with their main topics and themes.
type labelling struct {
	numbers                map[string]int
	labels, topics, themes []int
}

func (l *labelling) add(label string, topic, theme int) {
	if label == "" {
		return
	}
	if l.numbers == nil {
		l.numbers = map[string]int{}
	}
	if _, ok := l.numbers[label]; !ok {
		l.numbers[label] = len(l.numbers)
	}
	l.labels, l.topics, l.themes = append(l.labels, l.numbers[label]), append(l.topics, topic), append(l.themes, theme)
}

func (l *labelling) agreement(found []int) *Agreement {
	if len(l.numbers) < 2 {
		return nil
	}
	by := func(measure func(a, b []int) float64) float64 { return round.Places(measure(l.labels, found), 4) }
	return &Agreement{len(l.labels), by(summary.NMI), by(summary.ARI), by(score.AMI)}
}

package main

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/sampling"
)

// tunings returns those that the default was chosen from: a middle one, and each number lower and higher.
func tunings() (all []grouping.Tuning) {
	for _, n := range [][4]float32{
		{5, 0.5, 0.6, 0.33}, {3, 0.5, 0.6, 0.33}, {12, 0.5, 0.6, 0.33}, {5, 0.3, 0.6, 0.33}, {5, 0.7, 0.6, 0.33},
		{5, 0.5, 0.45, 0.33}, {5, 0.5, 0.75, 0.33}, {5, 0.5, 0.6, 0.28}, {5, 0.5, 0.6, 0.4},
	} {
		all = append(all, grouping.Tuning{Cosine: n[0], Retention: n[1], Agreement: n[2], MaxShare: n[3]})
	}
	return all
}

// leaveOut scores each corpus with the tuning that agrees best with the labels of
// all the others, with and without a sentence model. A sample of a corpus, such as
// crisis500, is left out with it.
func (b bench) leaveOut() error {
	all := tunings()
	answers := map[string][][][]answer{} // by corpus, options, tuning and seed
	scores := map[string][]float64{}     // by corpus and tuning
	for _, name := range b.names {
		scores[name] = make([]float64, len(all))
		for _, o := range b.options {
			byTuning := make([][]answer, len(all))
			for seed := range b.seeds {
				o.Sampler = crf.Options{Seed: uint64(seed + 1)}
				c, labels, err := b.counts(name, o)
				if err != nil {
					return fmt.Errorf("%s: %w", name, err)
				}
				for i, tuning := range all {
					byTuning[i] = append(byTuning[i], grouped(c, tuning, labels))
				}
			}
			for i := range all {
				scores[name][i] += accuracy(byTuning[i])
			}
			answers[name] = append(answers[name], byTuning)
		}
	}
	choice := func(without string) int {
		sums := make([]float64, len(all))
		for _, name := range b.names {
			if !slices.Contains([]string{name, name + "500"}, without) && name != without+"500" {
				floats.Add(sums, scores[name])
			}
		}
		return floats.MaxIdx(sums)
	}
	fmt.Printf("all corpora choose %+v; the default is %+v\n", all[choice("")], grouping.Tuned)
	for _, name := range b.names {
		fmt.Printf("without %s: %+v\n", name, all[choice(name)])
	}
	for i, o := range b.options {
		t := newTable(title(o))
		for _, name := range b.names {
			t.add(name, answers[name][i][choice(name)])
		}
		t.finish()
	}
	return nil
}

// counts runs the stages of a fit that come before the grouping.
func (b bench) counts(name string, o hdptopics.Options) (*fitted.Counts, []string, error) {
	ctx := context.Background()
	input, labels, err := b.open(name)
	if err != nil {
		return nil, nil, err
	}
	texts, err := meaning.Collect(ctx, (*meaning.Request)(o.Embed), nil, nil, o.Sampler)
	if err != nil {
		return nil, nil, err
	}
	read, err := corpus.Build(ctx, texts.Watch(input.Documents(ctx)), o.Text)
	if err != nil {
		return nil, nil, err
	}
	atlas, _, _, err := texts.Atlas(ctx, read)
	if err != nil {
		return nil, nil, err
	}
	c, _, err := sampling.Job{Corpus: read, Atlas: atlas, Sampler: o.Sampler, Chains: o.Chains}.Counts(ctx)
	return c, labels, err
}

func grouped(c *fitted.Counts, tuning grouping.Tuning, labels []string) (a answer) {
	g := tuning.New(c, c, nil)
	for row, r := range c.Rows {
		if labels != nil {
			r.Group = labels[row]
		}
		if r.Bag >= 0 {
			a.add(r.Group, c.Seating.Main(r.Bag), int(g.BagThemes()[r.Bag]))
		}
	}
	for _, t := range g.Themes {
		a.stability = append(a.stability, t.Stability)
	}
	return a
}

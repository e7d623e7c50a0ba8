package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/crf"
)

// A trial is one fit with seeds, each named as the label that it aims at.
// The words are model-written.
type trial struct {
	corpus string
	seeds  []string
}

var trials = []trial{
	{"bbc", []string{"sport: football, match, coach", "business: market, shares, economy", "politics: election, government, minister"}},
	{"bbc", []string{"tech: software, computer, internet", "entertainment: film, music, actor", "sport: football, rugby, tennis"}},
	{"crisis", []string{"2013_Russia_meteor: meteor, russia, meteorite", "2013_Singapore_haze: haze, singapore, psi",
		"2013_Glasgow_helicopter_crash: glasgow, helicopter, pub"}},
	{"crisis", []string{"2013_Savar_building_collapse: bangladesh, factory, collapse", "2013_LA_airport_shootings: lax, airport, shooting",
		"2013_Boston_bombings: boston, marathon, bombing"}},
	{"crisis", []string{"2013_Australia_bushfire: bushfire, australia, nsw", "2013_Colorado_floods: colorado, flood, boulder",
		"2012_Costa_Rica_earthquake: costa rica, earthquake, sismo"}},
}

// steer prints the F1 of each seeded theme's documents against its label.
func steer(data string, fits int) error {
	for _, t := range trials {
		var seeds []hdptopics.Seed
		for _, line := range t.seeds {
			name, words, _ := strings.Cut(line, ": ")
			seeds = append(seeds, hdptopics.Seed{Name: name, Words: strings.Split(words, ", ")})
		}
		path, labels, err := locate(data, t.corpus)
		if err != nil {
			return err
		}
		scores := make([]float64, len(seeds))
		for fit := range fits {
			ctx := context.Background()
			input, err := source.Open([]string{path}, source.Options{})
			if err != nil {
				return err
			}
			m, err := hdptopics.Fit(ctx, input.Documents(ctx), hdptopics.Options{Seeds: seeds, Sampler: crf.Options{Seed: uint64(fit + 1)}})
			if err != nil {
				return err
			}
			for i, seed := range seeds {
				scores[i] += f1(m, labels, seed.Name) / float64(fits)
			}
		}
		for i, line := range t.seeds {
			fmt.Printf("%.2f  %s\n", scores[i], line)
		}
	}
	return nil
}

func f1(m *hdptopics.Model, labels []string, name string) float64 {
	both, either := 0, 0
	for row, d := range m.Documents() {
		if labels != nil {
			d.Group = labels[row]
		}
		found := d.Theme > 0 && m.Themes()[d.Theme-1].Name == name
		if found && d.Group == name {
			both++
		}
		if found || d.Group == name {
			either++
		}
	}
	return float64(2*both) / float64(both+either)
}

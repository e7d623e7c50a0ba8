package hdptopics_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// stories fits 120 days of posts on four subjects, a to d. The writer chooses each post's.
func stories(t *testing.T, extra []corpus.Document, writer func(rng *rand.Rand, day int, group string) byte) *hdptopics.Model {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 1))
	docs := func(yield func(corpus.Document, error) bool) {
		for i := range 1800 {
			d := corpus.Document{Time: day(i / 15), Group: []string{"north", "south"}[rng.IntN(2)]}
			subject := writer(rng, i/15, d.Group)
			for range 10 {
				d.Terms = append(d.Terms, fmt.Sprintf("%c%d", subject, rng.IntN(12)))
			}
			yield(d, nil)
		}
		for _, d := range extra {
			yield(d, nil)
		}
	}
	m, err := hdptopics.Fit(t.Context(), docs, hdptopics.Options{Text: corpus.Options{KeepDuplicates: true}})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func day(i int) time.Time { return time.Date(2024, 1, 1+i, 0, 0, 0, 0, time.UTC) }

func TestPlantedFindingsAreFound(t *testing.T) {
	m := stories(t, nil, func(rng *rand.Rand, day int, group string) byte {
		switch x := rng.Float64(); {
		case day >= 50 && day < 54 && x < 0.9, x < 0.04:
			return 'a'
		case x < 0.1+float64(day)/600:
			return 'b'
		case group == "south" && x > 0.6, x > 0.9:
			return 'c'
		}
		return 'd'
	})
	if events := m.Events(); len(events) == 0 || m.Words(events[0].Topic, 1)[0].Word[0] != 'a' || events[0].Start != day(50) || events[0].End != day(54) {
		t.Errorf("events %+v", events)
	}
	var found []string
	for _, f := range m.Findings() {
		found = append(found, fmt.Sprintf("%c %s %t", m.ThemeWords(f.Theme, 1)[0].Word[0], f.Group, f.Share > f.Base))
	}
	if slices.Sort(found); strings.Join(found, ", ") != "b  true, c south true, d  false, d north true" {
		t.Errorf("findings %q", found)
	}
}

func TestRetweetsAloneAreNoEvent(t *testing.T) {
	copies := slices.Repeat([]corpus.Document{{Time: day(60), Terms: strings.Fields("a1 a2 a3 a4")}}, 100)
	if events := stories(t, copies, func(rng *rand.Rand, _ int, _ string) byte { return "abcd"[rng.IntN(4)] }).Events(); events != nil {
		t.Errorf("events %+v", events)
	}
}

func TestEventsOfHealthTweets(t *testing.T) {
	if testing.Short() {
		t.Skip("fits 63,000 tweets")
	}
	r, err := source.Open([]string{testenv.Shared(t, "data/raw/health-tweets")}, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var docs []corpus.Document
	for d, err := range r.Documents(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		docs = append(docs, d)
	}
	fit := func() *hdptopics.Model {
		m, err := hdptopics.Fit(t.Context(), func(yield func(corpus.Document, error) bool) {
			for i := 0; i < len(docs) && yield(docs[i], nil); i++ {
			}
		}, hdptopics.Options{Sampler: crf.Options{Sweeps: 15}})
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	m, october := fit(), time.Date(2014, 10, 15, 0, 0, 0, 0, time.UTC)
	if e := m.Events()[0]; m.Words(e.Topic, 1)[0].Stem != "ebola" || e.Start.After(october) || e.End.Before(october) {
		t.Errorf("the strongest event is %+v, of %s", e, m.Topics()[e.Topic-1].Label)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(docs), func(i, j int) { docs[i].Time, docs[j].Time = docs[j].Time, docs[i].Time })
	if events := fit().Events(); events != nil {
		t.Errorf("with the dates shuffled: %+v", events)
	}
}

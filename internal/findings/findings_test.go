package findings

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
)

// tilted returns shares in which one theme has gained some points from the others.
func tilted(theme int, gain float64) []float64 {
	mixture := slices.Clone(shares)
	for i := range mixture {
		mixture[i] *= 1 - gain/(1-shares[theme])
	}
	mixture[theme] = shares[theme] + gain
	return mixture
}

func (b *corpusBuilder) write(rng *rand.Rand, d corpus.Document, mixture []float64) int {
	main, tokens := text(rng, mixture)
	return b.add(d, main, tokens)
}

func TestALoneSpeechNeverStandsOut(t *testing.T) {
	for _, unit := range []string{"", "speech"} {
		rng, b := rand.New(rand.NewPCG(1, 1)), new(corpusBuilder)
		for i := range 600 {
			b.write(rng, corpus.Document{Group: "others", Time: time.Date(1950+i/15, 1, 1, 0, 0, 0, 0, time.UTC)}, shares)
		}
		for range 60 {
			b.write(rng, corpus.Document{Group: "lone", Unit: unit, Time: time.Date(1975, 1, 1, 0, 0, 0, 0, time.UTC)}, tilted(5, 0.9))
		}
		s := b.survey(t)
		if lone := s.ByGroup()[0].Themes[5]; anyFinding(s) != (unit == "") || (lone.Low < 0.5) != (unit != "") {
			t.Errorf("as the unit %q: %+v, %+v", unit, s.Contrasts(), lone)
		}
	}
}

func TestCopiesCountAndDoNotNarrowAnInterval(t *testing.T) {
	rng, b := rand.New(rand.NewPCG(2, 2)), new(corpusBuilder)
	for range 100 {
		bag := b.write(rng, corpus.Document{Group: "first"}, shares)
		for range 4 {
			b.file(corpus.Document{Group: "second"}, bag)
		}
	}
	groups := b.survey(t).ByGroup()
	first, second := groups[0].Themes[0], groups[1].Themes[0]
	if groups[1].Documents != 400 || second.Tokens != 4*first.Tokens || fmt.Sprintf("%.6f", second.High-second.Low) != fmt.Sprintf("%.6f", first.High-first.Low) {
		t.Errorf("%+v", groups)
	}
}

func TestATreatmentThatARegressionFindsStandsOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var found rate
	for range 100 {
		b := new(corpusBuilder)
		for i := range 341 {
			d := corpus.Document{Columns: []string{"treatment", "party"}, Values: []string{fmt.Sprint(i % 2), fmt.Sprint(rng.IntN(7))}}
			b.write(rng, d, tilted(1, 0.16*float64(i%2)))
		}
		if e := b.survey(t, "treatment").Columns()[0].Effects[1]; e.Change/e.SE > 3.72 { // p < .0002
			found.add(slices.ContainsFunc(b.survey(t).Columns()[0].Findings, func(f Finding) bool { return f.Theme == 2 && f.Group == "1" }))
		}
	}
	if t.Logf("found in %.0f of %.0f", found.yes, found.all); found.all < 20 || found.yes < found.all {
		t.Errorf("found in %.0f of %.0f", found.yes, found.all)
	}
}

func TestAuthorsOnBothSidesAreComparedWithThemselves(t *testing.T) {
	rng, b := rand.New(rand.NewPCG(4, 4)), new(corpusBuilder)
	for author := range 40 {
		mixture := taste(rng, 0.5)
		for i := range 60 {
			d := corpus.Document{Unit: fmt.Sprint(author), Group: []string{"before", "after"}[i%2]}
			if i%2 == 1 && rng.Float64() < 0.15 {
				b.write(rng, d, tilted(2, 0.85))
			} else {
				b.write(rng, d, mixture)
			}
		}
	}
	if found := b.survey(t).Contrasts(); !slices.ContainsFunc(found, func(f Finding) bool { return f.Theme == 3 && f.Group == "after" }) {
		t.Errorf("%+v", found)
	}
}

func TestOnlyTheTrueCauseHasAnEffect(t *testing.T) {
	rng, b := rand.New(rand.NewPCG(5, 5)), new(corpusBuilder)
	for i := range 3000 {
		cause, late := rng.IntN(2), i/1500
		along := func(x int) string { return []string{"no", "yes"}[x^rng.IntN(5)/4] }
		d := corpus.Document{Time: time.Date(2020+late, 1, 1, 0, 0, 0, 0, time.UTC), Columns: []string{"cause", "echo", "recent", "twin", "year"}}
		d.Values = []string{[]string{"a", "b"}[cause], along(cause), along(late), fmt.Sprint(cause), fmt.Sprint(2020 + late)}
		b.write(rng, d, tilted(2, 0.2*float64(cause)+0.2*float64(late)))
	}
	significant := func(by ...string) (names []string) {
		for _, c := range b.survey(t, by...).Columns() {
			if c.Effects != nil && c.Effects[2].P < 0.05 {
				names = append(names, c.Name)
			}
		}
		return names
	}
	for want, by := range map[string][]string{"[cause]": {"cause", "echo", "recent"}, "[echo]": {"echo"}, "[]": {"cause", "twin"}, "[cause year]": {"cause", "year"}} {
		if got := fmt.Sprint(significant(by...)); got != want {
			t.Errorf("by %v: %s, want %s", by, got, want)
		}
	}
	if e := b.survey(t, "cause", "echo").Columns()[0].Effects[2]; e.Low > 0.2 || e.High < 0.2 || e.Value != "b" || e.Against != "a" {
		t.Errorf("%+v", e)
	}
}

func TestScores(t *testing.T) {
	b := new(corpusBuilder)
	for i, stars := range []string{"1", "2", "5", "5", "4", "NA", "1", "2"} {
		b.add(corpus.Document{Columns: []string{"stars"}, Values: []string{stars}}, []int{0, 0, 1, 1, 1, 1, 0, 2}[i], []int{0})
	}
	scores := b.survey(t).Columns()[0].Scores
	if s := scores[0]; len(scores) != 3 || s.Documents != 3 || s.Mean != 1.333333 || s.Impact != -1.142857 || s.Low != 1 || s.High < 2 { // 20/7 − 16/4
		t.Errorf("%+v", scores)
	}
}

func TestChosenPeriods(t *testing.T) {
	first, last := time.Date(1959, 11, 5, 0, 0, 0, 0, time.UTC), time.Date(1961, 4, 1, 0, 0, 0, 0, time.UTC)
	for name, want := range map[string]string{"quarter": "7 1959-Q4 1961-Q2 1961-07-01", "decade": "2 1950s 1960s 1970-01-01", "week": "74 1959-11-02 1961-03-27 1961-04-03"} {
		_, p := Periods(first, last, 0, name)
		if got := fmt.Sprint(len(p), " ", p[0].Name, " ", p[len(p)-1].Name, " ", p[len(p)-1].End.Format(time.DateOnly)); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

package hdptopics

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/namer"
)

type namerFunc func(namer.Subject) (namer.Answer, error)

func (f namerFunc) Name(_ context.Context, s namer.Subject) (namer.Answer, error) { return f(s) }

// byTopWord names a subject after its commonest word.
var byTopWord namerFunc = func(s namer.Subject) (namer.Answer, error) {
	return namer.Answer{Name: "About " + s.Words[0], Summary: "It is about " + s.Words[0] + "."}, nil
}

func mustName(t *testing.T, m *Model, n namerFunc, source string) *Model {
	t.Helper()
	named, err := m.WithNames(t.Context(), n, source)
	if err != nil {
		t.Fatal(err)
	}
	return named
}

func TestNamesAreKeptAndAskedOnce(t *testing.T) {
	plain := mustFit(t, each(drawn(300, 0, 1, 2)), Options{})
	m, err := Decode(bytes.NewReader(encoded(t, mustName(t, plain, byTopWord, "a"))))
	if err != nil {
		t.Fatal(err)
	}
	for i, theme := range m.Themes() {
		word := m.ThemeWords(theme.ID, 1)[0].Word
		if theme.Name != "About "+word || theme.NamedBy != "namer" || theme.Summary != "It is about "+word+"." || plain.Themes()[i].Name != "" {
			t.Errorf("theme %+v", theme)
		}
	}
	never := namerFunc(func(s namer.Subject) (namer.Answer, error) { return namer.Answer{}, errors.New("asked again") })
	mustName(t, m, never, "a")
	if kept, err := m.WithNames(t.Context(), never, "b"); err == nil || !reflect.DeepEqual(kept.Themes(), m.Themes()) {
		t.Errorf("a new namer that fails gives %+v and %v", kept.Themes(), err)
	}

	one, _ := m.WithThemes(1)
	back, _ := one.WithThemes(len(m.Themes()))
	if one.Themes()[0].Name != "" || back.Themes()[0].Name != m.Themes()[0].Name {
		t.Errorf("all topics together are %q, and the first theme is then %q", one.Themes()[0].Name, back.Themes()[0].Name)
	}

	later := drawn(200, 0, 3)
	for i := range later {
		later[i].ID += " later"
	}
	updated, err := m.Update(t.Context(), each(later), Options{})
	if err != nil || len(updated.Topics()) <= len(m.Topics()) {
		t.Fatal("no new topic", err)
	}
	for i, theme := range m.Themes() {
		if got := updated.Themes()[i].Name; got != theme.Name {
			t.Errorf("the update turns %q into %q", theme.Name, got)
		}
	}
	if added := updated.Topics()[len(m.Topics())]; added.Name != "" {
		t.Errorf("the new topic is %q", added.Name)
	}
}

func TestEqualAnswersMergeNothingAndYieldToUsersAndSeeds(t *testing.T) {
	plain := mustFit(t, each(drawn(400, 0, 1, 2, 3)), Options{Seeds: []Seed{{Name: "Fruit", Words: []string{"apple", "pear"}}}})
	for _, answer := range []string{"Same", "fruit", "Mine", "Noise", "**Same**\x1b\n"} {
		m := mustName(t, plain, func(namer.Subject) (namer.Answer, error) { return namer.Answer{Name: answer}, nil }, "")
		codes := m.Codebook()
		mine := m.Themes()[0]
		if mine.Name == "Fruit" {
			mine = m.Themes()[1]
		}
		for _, id := range mine.Topics {
			codes[id-1].Theme = "My own"
		}
		m, err := m.Edit(codes)
		if err != nil {
			t.Fatal(err)
		}
		m = mustName(t, m, func(namer.Subject) (namer.Answer, error) {
			return namer.Answer{Name: strings.Replace(answer, "Mine", "my own", 1)}, nil
		}, "again")
		titles := map[string]bool{}
		for _, theme := range m.Themes() {
			want := map[string]string{"Fruit": "seed", "My own": "user"}[theme.Name]
			if titles[strings.ToLower(theme.Name)] = true; theme.Noise || theme.NamedBy != want && (want != "" || theme.NamedBy != "namer") || strings.ContainsAny(theme.Name, "*\x1b\n") {
				t.Errorf("%q: theme %+v", answer, theme)
			}
		}
		for _, topic := range m.Topics() {
			titles["topic "+strings.ToLower(topic.Title())] = true
		}
		if len(titles) != len(plain.Themes())+len(plain.Topics()) || !titles["fruit"] || !titles["my own"] {
			t.Errorf("%q: the titles are %v", answer, titles)
		}
	}
}

func TestAFailingNamerLosesNoAnswer(t *testing.T) {
	plain := mustFit(t, each(drawn(400, 0, 1, 2, 3)), Options{})
	for failure, wantAsked := range map[error]int{errors.New("down"): 3, fmt.Errorf("odd: %w", namer.ErrNoName): len(plain.Themes())} {
		asked := 0
		m, err := plain.WithNames(t.Context(), namerFunc(func(s namer.Subject) (namer.Answer, error) {
			if asked++; asked > 1 {
				return namer.Answer{}, failure
			}
			return byTopWord(s)
		}), "")
		if !errors.Is(err, failure) || asked != wantAsked || m.Themes()[0].Name == "" || m.Themes()[1].Name != "" {
			t.Errorf("%v: asked %d times, with the error %v and the themes %+v", failure, asked, err, m.Themes())
		}
	}
}

package label_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// fit finds a topic for each subject, whose model-written texts are parted by "|".
func fit(t *testing.T, language string, subjects ...string) *hdptopics.Model {
	t.Helper()
	docs := func(yield func(corpus.Document, error) bool) {
		for turn := range 8 {
			for i, subject := range subjects {
				for j, text := range strings.Split(subject, "|") {
					if !yield(corpus.Document{ID: fmt.Sprint(turn, i, j), Text: text}, nil) {
						return
					}
				}
			}
		}
	}
	m, err := hdptopics.Fit(t.Context(), docs, hdptopics.Options{
		Text: corpus.Options{Language: language, KeepDuplicates: true, MaxShare: 1}, Chains: 1, Sampler: crf.Options{Topics: len(subjects), Sweeps: 60},
	})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const (
	rates = "What is the exchange rate for euros?|The exchange rate was wrong.|I dislike your exchange rate for euros|Is the exchange rate wrong?"
	hold  = "I am waiting on hold again|Still waiting on hold!|We were waiting on hold for ages|Why am I waiting on hold for ages?"
	bags  = "You lost my bag|Where is my luggage? You lost it|I checked a bag and you lost it|The bags are lost|I checked my luggage and the bag"
)

func TestLabelsArePhrasesWithTheirSmallWordsAndCapitals(t *testing.T) {
	for _, c := range []struct {
		language       string
		subjects, want []string
	}{
		{"en", []string{rates, hold, bags}, []string{"Bags", "Exchange rate", "Waiting on hold"}},
		{"en", []string{
			"they broke my iPhone|why is the iPhone so slow?|I love the iPhone, though it broke",
			"we worry about the cost of living|the cost of living is rising|I worry that the cost of living is up",
			"we met at the Boston Marathon|I ran in the Boston Marathon|they ran the Boston Marathon and met us",
		}, []string{"Boston Marathon", "Cost of living", "iPhone"}},
		{"de", []string{
			"Der Zug hat wieder Verspätung|Wegen der Verspätung steht der Zug|Ich hasse die Verspätung|Die Verspätung nervt",
			"Wir kochen eine Suppe|Die Suppe schmeckt lecker|Ich finde die Suppe lecker|Sie kochen oft Suppe",
		}, []string{"Suppe", "Verspätung"}},
		{"es", []string{
			"Perdí mi tarjeta de crédito|La tarjeta de crédito no funciona|No funciona mi tarjeta de crédito",
			"Me preocupa el cambio climático|El cambio climático es grave|Es grave lo del cambio climático",
		}, []string{"Cambio climático", "Tarjeta de crédito"}},
		{"zh", []string{
			"股票市场下跌了|我担心股票市场|股票市场会下跌吗",
			"我喜欢足球比赛|足球比赛很精彩|精彩的足球比赛",
		}, []string{"股票市场", "足球比赛"}},
	} {
		var got []string
		for _, topic := range fit(t, c.language, c.subjects...).Topics() {
			got = append(got, topic.Label)
		}
		if slices.Sort(got); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestAThemeOfTwoSubjectsNamesBoth(t *testing.T) {
	full := fit(t, "en", rates, bags)
	m, err := full.WithThemes(1)
	if err != nil {
		t.Fatal(err)
	}
	if label := strings.ToLower(m.Themes()[0].Label); label != "exchange rate and bags" && label != "bags and exchange rate" {
		t.Errorf("the label is %q", label)
	}
}

func TestKeywordsGetLists(t *testing.T) {
	for _, language := range []string{"en", "none"} {
		for _, topic := range fit(t, language, "apple pear plum|plum apple pear", "golf judo rugby|judo rugby golf").Topics() {
			if strings.Count(topic.Label, ", ") == 0 {
				t.Errorf("%s: the label is %q", language, topic.Label)
			}
		}
	}
}

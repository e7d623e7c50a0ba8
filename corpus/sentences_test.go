package corpus

import "testing"

func TestSentencesLackWhatTheWordsLack(t *testing.T) {
	const post = "RT @United: I'm NOT flying Delta's jets &amp; more 😡 http://t.co/x (ask ada@example.org or＠bob) #late"
	for _, c := range []struct {
		options    Options
		text, want string
	}{
		{Options{}, post, "I'm NOT flying Delta's jets & more (ask or ) #late"},
		{Options{KeepMentions: true, KeepEmoji: true}, post, "@United: I'm NOT flying Delta's jets & more 😡 (ask or@bob) #late"},
		{Options{StopWords: []string{"delta", "jet"}}, post, "I'm NOT flying & more (ask or ) #late"},
		{Options{StopWords: []string{"sent from my phone"}}, "My phone broke. Sent from my phone", "My phone broke."},
		{Options{}, "@ada @bob www.example.org", ""},
		{Options{}, "5 @ $3, 東京は雨@ada です", "5 @ $3, 東京は雨 です"},
	} {
		c.options.Language = "en"
		equal(t, build(t, c.options, texts("some words")).Lexicon.Sentences(c.text), c.want)
	}
}

func TestFind(t *testing.T) {
	docs := append(withPhrases(), texts("the telescope and the television were there", "#PrayForBoston is what they said",
		"el sismo y los terremotos de la costa", "hubo un sismo en el sur de la ciudad")...)
	l := build(t, Options{Language: "en,es", MinDocs: 1}, docs).Lexicon
	for word, want := range map[string][]string{
		"Sismo": {"sismo"}, "terremoto": {"terremotos"}, "telescopes": {"telescope"}, "tele": nil, "*": nil, "the": nil,
		"Tele*": {"television", "telescope"}, "boston": {"prayforboston"}, "york": {"new york"}, "yorks": {"new york"}, "new yo*": {"new york"}, "New York": {"new york"},
	} {
		got, wanted := map[string]bool{}, map[string]bool{}
		for _, id := range l.Find(word) {
			got[l.Word(int(id))] = true
		}
		for _, w := range want {
			wanted[w] = true
		}
		equal(t, got, wanted)
	}
}

package corpus

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func stream(docs []Document) iter.Seq2[Document, error] {
	return func(yield func(Document, error) bool) {
		for _, d := range docs {
			if !yield(d, nil) {
				return
			}
		}
	}
}

func texts(lines ...string) []Document {
	docs := make([]Document, len(lines))
	for i, line := range lines {
		docs[i].Text = line
	}
	return docs
}

func tokens(lines ...string) []Document {
	docs := texts(lines...)
	for i := range docs {
		docs[i].Terms = append([]string{}, strings.Fields(docs[i].Text)...)
	}
	return docs
}

// build makes a corpus and checks what must hold for every one.
func build(t testing.TB, o Options, docs []Document) *Corpus {
	t.Helper()
	c, err := Build(t.Context(), stream(docs), o)
	if err != nil {
		t.Fatal(err)
	}
	check(t, c, docs, 0)
	return c
}

func check(t testing.TB, c *Corpus, docs []Document, oldWords int) {
	t.Helper()
	s := c.Summary
	if len(c.Rows) != len(docs) || s.OK+s.Empty+s.Duplicates+s.Unreadable != len(docs) || s.OK != len(c.Bags) {
		t.Fatalf("%d documents give %d rows, %d bags and %+v", len(docs), len(c.Rows), len(c.Bags), s)
	}
	data, _ := c.Lexicon.MarshalBinary()
	var loaded Lexicon
	if err := loaded.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
	ids, used := map[string]bool{}, make([]bool, c.Lexicon.Len())
	for i, row := range c.Rows {
		if ids[row.ID] || (row.Bag >= 0) != (row.Status == OK || row.Status == Duplicate) {
			t.Fatalf("row %d has a repeated id or the wrong bag: %+v", i, row)
		}
		if ids[row.ID] = true; row.Status != OK {
			continue
		}
		bag := c.Bags[row.Bag]
		if len(bag) == 0 || !slices.Equal(c.Lexicon.Bag(docs[i]), bag) || !slices.Equal(loaded.Bag(docs[i]), bag) {
			t.Fatalf("%.80q has the bag %v, but Bag gives %v, and after loading %v", docs[i].Text, bag, c.Lexicon.Bag(docs[i]), loaded.Bag(docs[i]))
		}
		for _, id := range bag {
			used[id] = true
		}
	}
	if i := slices.Index(used[oldWords:], false); i >= 0 {
		t.Fatalf("no bag has %q", c.Lexicon.Word(oldWords+i))
	}
	if words := vocabulary(c.Lexicon); len(slices.Compact(words)) != c.Lexicon.Len() {
		t.Fatal("two ids have the same word")
	}
}

func vocabulary(l *Lexicon) []string { return slices.Sorted(slices.Values(l.words)) }

// spell returns the words of a text's bag.
func spell(l *Lexicon, text string) string {
	var words []string
	for _, id := range l.Bag(Document{Text: text}) {
		words = append(words, l.Word(int(id)))
	}
	return strings.Join(words, "|")
}

func statuses(c *Corpus) string {
	var all []string
	for _, row := range c.Rows {
		all = append(all, fmt.Sprint(row.Status, row.Bag))
	}
	return strings.Join(all, ", ")
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %.300s\nwant %.300s", fmt.Sprint(got), fmt.Sprint(want))
	}
}

var lists = [][]string{
	strings.Fields("apple banana cherry grape lemon mango melon peach pear plum"),
	strings.Fields("tennis soccer rugby golf hockey cricket boxing rowing skiing judo"),
	strings.Fields("piano violin guitar flute drum cello harp trumpet oboe banjo"),
	strings.Fields("tiger lion zebra otter camel horse sheep goat rabbit wolf"),
	strings.Fields("iron copper zinc silver gold nickel tin cobalt steel brass"),
	strings.Fields("red green blue yellow purple pink brown black white grey"),
}

// fromLists draws n texts of the given length, each from one list in turn.
func fromLists(seed uint64, n, length int, lists ...[]string) []Document {
	rng, docs := rand.New(rand.NewPCG(seed, 0)), make([]Document, n)
	for i := range docs {
		for list, j := lists[i%len(lists)], 0; j < length; j++ {
			docs[i].Text += list[rng.IntN(len(list))] + " "
		}
	}
	return docs
}

func TestDisjointListsComeThroughWhole(t *testing.T) {
	for _, c := range []struct{ lists, length int }{{1, 12}, {2, 12}, {3, 12}, {6, 12}, {3, 200}} {
		if testing.Short() && c.lists != 6 {
			continue
		}
		for seed := range uint64(3) {
			corpus := build(t, Options{}, fromLists(seed, 300, c.length, lists[:c.lists]...))
			equal(t, vocabulary(corpus.Lexicon), slices.Sorted(slices.Values(slices.Concat(lists[:c.lists]...))))
			equal(t, corpus.Summary.Tokens, 300*c.length)
		}
	}
}

func TestUbiquitousWordsArePruned(t *testing.T) {
	docs := fromLists(1, 300, 12, lists[:3]...)
	for i := range docs {
		docs[i].Text = "daily update report item " + docs[i].Text + "#news"
	}
	c := build(t, Options{}, docs)
	equal(t, c.Summary.Common, []string{"daily", "item", "news", "report", "update"})
	equal(t, c.Lexicon.Len(), 30)
	equal(t, c.Summary.Tokens, 3600)
	equal(t, c.Summary.Notes(), []string{"language: English; dropped 5 words in over 50% of documents (daily, item, news, report, update)"})
	equal(t, spell(build(t, Options{MaxShare: 1}, docs).Lexicon, "news"), "news")
}

func TestRareWordsArePruned(t *testing.T) {
	docs := append(fromLists(1, 300, 12, lists[:3]...), texts("quince quince apple", "medlar", "medlar pear")...)
	for minDocs, want := range []string{"medlar", "quince|medlar", "medlar", ""} {
		equal(t, spell(build(t, Options{MinDocs: minDocs}, docs).Lexicon, "quince medlar"), want)
	}
}

func TestEveryDocumentKeepsItsRow(t *testing.T) {
	docs := texts("apples", "the and of", "https://example.org", "", "lost", "Apples!", "the and of")
	docs[4].Err = errors.New("line 5 is cut off")
	c := build(t, Options{}, docs)
	equal(t, statuses(c), "ok 0, empty -1, empty -1, empty -1, unreadable -1, duplicate 0, empty -1")
	equal(t, c.Rows[4].Excerpt, "line 5 is cut off")
	equal(t, spell(c.Lexicon, "zzz qqq"), "")
}

func TestTinyCorpora(t *testing.T) {
	equal(t, statuses(build(t, Options{}, nil)), "")
	equal(t, build(t, Options{}, texts("", "the")).Lexicon.Len(), 0)
	equal(t, build(t, Options{}, texts("word")).Bags, [][]int32{{0}})
	same := texts(slices.Repeat([]string{"the whale swam out"}, 100)...)
	equal(t, build(t, Options{}, same).Bags, [][]int32{{1, 0}})
	equal(t, len(build(t, Options{KeepDuplicates: true}, same).Bags), 100)
}

func TestLongDocument(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds under the race detector")
	}
	text := fromLists(1, 1, 1000, lists[0])[0].Text
	c := build(t, Options{}, texts(strings.Repeat(text, 300)))
	equal(t, len(c.Bags[0]), 300_000)
	if excerpt := c.Rows[0].Excerpt; utf8.RuneCountInString(excerpt) > maxExcerpt+1 || !strings.HasPrefix(text, strings.TrimSuffix(excerpt, "…")+" ") {
		t.Errorf("the excerpt is %q", excerpt)
	}
}

func TestExcerpt(t *testing.T) {
	equal(t, Document{Text: " one\r\n\ttwo\u2028\x1b\xff "}.Excerpt(), "one two \ufffd")
	equal(t, Document{Terms: []string{"a", "b"}}.Excerpt(), "a b")
	equal(t, Document{Terms: slices.Repeat([]string{"whale"}, 99)}.Excerpt(), strings.Repeat("whale ", 12)+"whale…")
	equal(t, Document{Text: strings.Repeat("猫", 300)}.Excerpt(), strings.Repeat("猫", 280)+"…")
}

func TestRepeatedIDs(t *testing.T) {
	docs := []Document{{ID: "7"}, {ID: "7"}, {ID: "7#2"}, {ID: "7"}, {Source: "a.txt"}, {}}
	c := build(t, Options{}, docs)
	var ids []string
	for _, row := range c.Rows {
		ids = append(ids, row.ID)
	}
	equal(t, ids, []string{"7", "7#3", "7#2", "7#4", "a.txt", "6"})
	equal(t, c.Summary.RepeatedIDs, 2)
}

func TestCopies(t *testing.T) {
	const post = "Rescue crews evacuated two hundred homes along the flooded river valley during heavy overnight rain"
	docs := texts(post,
		"RT @desk: "+strings.ToUpper(post)+" https://t.co/a1",
		post+" #flood",
		"Breaking: "+post,
		"RT @desk: Rescue crews evacuated two hundred homes along the flooded river valley during…",
		"Rescue crews evacuated a school, and the river flooded a hundred homes in the valley",
		"whale spotted", "RT @desk: Whale spotted!", "no whale spotted")
	equal(t, statuses(build(t, Options{}, docs)), "ok 0, duplicate 0, duplicate 0, duplicate 0, duplicate 0, ok 1, ok 2, duplicate 2, ok 3")
	equal(t, len(build(t, Options{KeepDuplicates: true}, docs).Bags), len(docs))

	docs = fromLists(1, 300, 12, lists[:3]...)
	for i := range 500 {
		docs = append(docs, Document{Text: fmt.Sprintf("RT @u%d: %s #tag%d http://t.co/%d", i, post, i, i)})
	}
	equal(t, build(t, Options{MinDocs: 1}, docs).Summary.Duplicates, 499)
	equal(t, build(t, Options{}, docs).Lexicon.Len(), 30)
}

func TestAnOppositeIsNoCopy(t *testing.T) {
	const plan = " the new council housing plan for the harbour district, its school, library and market square"
	for _, pair := range [][2]string{
		{"I support" + plan, "I do not support" + plan},
		{"We're for" + plan, "We're against" + plan},
		{"Happy with" + plan, "Unhappy with" + plan},
		{"I support" + plan, "I don't support" + plan + " at any price"},
		{"Ich will den neuen Plan der Stadt für Hafen und Schule", "Ich will den neuen Plan der Stadt für Hafen und Schule nicht"},
	} {
		equal(t, statuses(build(t, Options{Language: "en,de"}, texts(pair[0], pair[1], "Oh, "+pair[1]))), "ok 0, ok 1, duplicate 1")
	}
}

func TestALongSignatureMakesNoCopies(t *testing.T) {
	var signature strings.Builder
	for i := range 200 {
		fmt.Fprintf(&signature, " clause%d", i)
	}
	docs := fromLists(1, 200, 20, slices.Concat(lists...))
	for i := range docs {
		docs[i].Text += signature.String()
	}
	c := build(t, Options{}, docs)
	equal(t, c.Summary.OK, len(docs))
	equal(t, c.Lexicon.Len(), 60)
}

func TestSpellings(t *testing.T) {
	l := build(t, Options{}, texts("studies of café", "a study of cafe\u0301 studies", "हिन्दी")).Lexicon
	equal(t, spell(l, "studying CAFÉ हिन्दी"), "studies|café|हिन्दी")
	equal(t, l.Stem(0), "studi")
}

func TestOptions(t *testing.T) {
	docs := texts("RT @Ada the studies, a study 😀")
	for want, o := range map[string]Options{
		"study|study":       {},
		"@ada|study|study":  {KeepMentions: true},
		"study|study|😀":     {KeepEmoji: true},
		"studies|study":     {NoStems: true},
		"the|studies|study": {Language: "none"},
		"😀":                 {KeepEmoji: true, KeepMentions: true, StopWords: []string{"Studying", "@ada", ""}},
	} {
		equal(t, spell(build(t, o, docs).Lexicon, docs[0].Text), want)
	}
	for _, o := range []Options{{Language: "en,elvish"}, {MinDocs: -1}, {MaxShare: math.NaN()}, {MaxShare: 2}, {Threads: -1}} {
		if _, err := Build(t.Context(), stream(docs), o); err == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
}

func withPhrases() []Document {
	docs := fromLists(1, 300, 12, lists[:3]...)
	for i := range 60 {
		docs[i].Text += []string{"in New York", "in New York", "in New York City", "on health insurance", "and new, or insurance", "or city"}[i%6]
	}
	return docs
}

func TestPhrases(t *testing.T) {
	const text = "New York, health insurers; new. York, health of insurers"
	equal(t, spell(build(t, Options{}, withPhrases()).Lexicon, text), "new york|insurance|health insurance|new|insurance")
	equal(t, spell(build(t, Options{NoPhrases: true}, withPhrases()).Lexicon, "new york"), "new|york")
	equal(t, spell(build(t, Options{StopWords: []string{"New York"}}, withPhrases()).Lexicon, "new york city, new"), "city|new")
}

func TestStopPhrases(t *testing.T) {
	o := Options{StopWords: []string{"sent from my pocket phone", "river valley", "river valley evening courier"}}
	const text = "Otters. Sent from my\npocket phones. River Valley Evening Courier: a river, valley pockets sent, river valleys"
	equal(t, spell(build(t, o, texts(text)).Lexicon, text), "otters|river|valley|pockets|sent")
}

func TestOverlappingPhrases(t *testing.T) {
	for _, c := range []struct{ ids, want []int32 }{
		{[]int32{1, 2, 3}, []int32{1, 3}}, {[]int32{3, 2, 1}, []int32{3, 1}}, {[]int32{2, 1, 3}, []int32{100, 1, 103}},
	} {
		doc := []token{newToken(0, false), newToken(1, true), newToken(2, true), newToken(3, true)}
		equal(t, (&Lexicon{details: make([]detail, 4)}).joinPhrases(nil, doc,
			func(t token) int32 { return 100 + indexOf(t) },
			func(a, _ token) (int32, bool) { return c.ids[indexOf(a)], true }), c.want)
	}
}

var mixed = texts(
	"The war is over and the children are back in their houses",
	"Many of them would die without the boats, he said on Twitter",
	"She has been reading about the flood all night",
	"Die Kinder sind wieder in ihren Häusern, und der Krieg war vorbei",
	"Das Haus ist nicht mehr zu retten, schreibt er auf Twitter")

func TestMixedLanguages(t *testing.T) {
	c := build(t, Options{}, mixed)
	equal(t, c.Summary.Notes(), []string{"language: English 60%, German 40%"})
	equal(t, spell(c.Lexicon, "they die in the war on Twitter"), "die|war|twitter")
	equal(t, spell(c.Lexicon, "die Häuser und der Krieg war auf Twitter"), "haus|krieg|twitter")
	equal(t, build(t, Options{Language: "de"}, mixed).Summary.Languages, []LanguageCount{{"German", 5}})
}

func TestEnglishHeadlinesAmongGerman(t *testing.T) {
	headlines := []string{"War veterans die waiting", "Man loses hat overboard", "Bin collectors strike again", "Trade war hurts barley farmers"}
	for _, languages := range []string{"en,de", "de,en"} {
		l := build(t, Options{Language: languages}, append(texts(headlines...), mixed...)).Lexicon
		equal(t, spell(l, headlines[0]), "war|veterans|die|waiting")
		equal(t, spell(l, headlines[1]), "man|loses|hat|overboard")
		equal(t, spell(l, "Die Kinder in schönen Häusern"), "kinder|haus")
	}
}

func TestHinglish(t *testing.T) {
	c := build(t, Options{}, append(texts("Metro ka ticket mehnga hai", "Train late hai aur bus bhi nahi", "Chai mein sugar bahut hai", "The main road is shut"), mixed[:1]...))
	equal(t, c.Summary.Languages, []LanguageCount{{"Hinglish", 3}, {"English", 2}})
	equal(t, spell(c.Lexicon, "main train mein hoon, and the chai is late"), "train|chai|late")
	equal(t, spell(c.Lexicon, "the main road"), "main|road")
}

func TestAccentsLeftOffCapitals(t *testing.T) {
	l := build(t, Options{Language: "fr"}, texts("Eoliennes : ETRE pour la SECURITE", "Eoliennes et sécurité", "des éoliennes", "la côte, la cote")).Lexicon
	equal(t, vocabulary(l), []string{"cote", "côte", "sécurité", "éoliennes"})
	equal(t, spell(l, "SECURITE des Eoliennes"), "sécurité|éoliennes")
}

func TestChinesePhrasesHaveNoSpace(t *testing.T) {
	docs := fromLists(1, 300, 12, lists[:3]...)
	for i := range 20 {
		docs[i].Text += "区块链"
	}
	equal(t, spell(build(t, Options{}, docs).Lexicon, "区块链"), "区块链")
}

func TestUnspacedScriptsShareTerms(t *testing.T) {
	for want, pair := range map[string][]string{
		"地震":      {"昨日、東京で大きな地震がありました。", "地震のあとで電車が止まった。"},
		"经济":      {"今年的经济增长很快。", "专家担心经济放缓。"},
		"น้ำท่วม": {"วันนี้น้ำท่วมที่กรุงเทพ", "ชาวบ้านหนีน้ำท่วมใหญ่"},
	} {
		equal(t, vocabulary(build(t, Options{MinDocs: 2}, texts(pair...)).Lexicon), []string{want})
	}
}

func TestTermsAreTakenAsTheyAre(t *testing.T) {
	c := build(t, Options{MinDocs: 5, StopWords: []string{"the"}}, tokens("the Cat 7 the", "", "the Cat 7 the", "@a cat \xff"))
	equal(t, c.Bags, [][]int32{{0, 1, 2, 0}, {0, 1, 2, 0}, {3, 4, 5}})
	equal(t, c.Lexicon.words, []string{"the", "Cat", "7", "@a", "cat", "\xff"})
	equal(t, statuses(c), "ok 0, empty -1, ok 1, ok 2")
	equal(t, spell(c.Lexicon, "Cat CAT, dog 7"), "Cat|cat|7")

	both := build(t, Options{}, append(texts("the cats purr"), tokens("the cat")...))
	equal(t, both.Bags, [][]int32{{1, 2}, {0, 1}})
}

func TestSameAtAnyThreadCount(t *testing.T) {
	docs := slices.Concat(withPhrases(), fromLists(2, 5000, 5, lists...), tokens("x y", "y z"))
	for i := range 3000 {
		docs = append(docs, Document{Text: fmt.Sprintf("%s w%d v%d", mixed[i%5].Text, i%700, i%11)})
	}
	want := build(t, Options{Threads: 1}, docs)
	wantBytes, _ := want.Lexicon.MarshalBinary()
	for _, threads := range []int{2, 8} {
		got := build(t, Options{Threads: threads}, docs)
		gotBytes, _ := got.Lexicon.MarshalBinary()
		equal(t, []any{got.Rows, got.Bags, got.Summary, gotBytes}, []any{want.Rows, want.Bags, want.Summary, wantBytes})
	}
}

func TestBuildStops(t *testing.T) {
	broken := errors.New("disk gone")
	_, err := Build(t.Context(), func(yield func(Document, error) bool) { yield(Document{}, broken) }, Options{})
	equal(t, err, broken)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = Build(ctx, func(yield func(Document, error) bool) {
		for i := 0; yield(Document{Text: "endless"}, nil); i++ {
			if i == 5000 {
				cancel()
			}
		}
	}, Options{})
	equal(t, err, context.Canceled)
}

func TestNoiseAndFillers(t *testing.T) {
	for language, want := range map[string][]string{"de": {"wal"}, "none": {"lol", "the", "wal"}} {
		l := build(t, Options{Language: language}, texts("RT lol the Wal nbsp")).Lexicon
		equal(t, l.words, want)
	}
}

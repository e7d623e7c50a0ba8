package corpus

import (
	"bytes"
	"encoding"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/hdptopics/hdptopics/tokenize"
)

func extend(t *testing.T, l *Lexicon, docs []Document) *Corpus {
	t.Helper()
	before, _ := l.MarshalBinary()
	c, err := l.Extend(t.Context(), stream(docs), 0)
	if err != nil {
		t.Fatal(err)
	}
	check(t, c, docs, l.Len())
	after, _ := l.MarshalBinary()
	equal(t, after, before)
	equal(t, c.Lexicon.stems[:l.Len()], l.stems)
	equal(t, c.Lexicon.words[:l.Len()], l.words)
	return c
}

func TestExtend(t *testing.T) {
	old, later := fromLists(1, 200, 12, lists[:2]...), fromLists(2, 100, 12, lists[2])
	for i := range old {
		old[i].Text += "#news"
	}
	later[0].Text, later[1].Text = "apples news", "news piano"
	c := extend(t, build(t, Options{}, old).Lexicon, later)
	equal(t, c.Lexicon.Len(), 30)
	equal(t, spell(c.Lexicon, "apples news piano"), "apple|piano")
	equal(t, extend(t, c.Lexicon, nil).Lexicon.Len(), 30)
}

func TestExtendLearnsLanguagesAndPhrases(t *testing.T) {
	l := extend(t, build(t, Options{}, mixed[:3]).Lexicon, mixed[3:]).Lexicon
	equal(t, spell(l, "und der Krieg war auf Twitter"), "krieg|twitter")
	equal(t, spell(extend(t, l, withPhrases()).Lexicon, "new york"), "new york")
}

func TestExtendTerms(t *testing.T) {
	c := extend(t, build(t, Options{}, tokens("a b")).Lexicon, append(tokens("c a"), texts("b the")...))
	equal(t, c.Bags, [][]int32{{2, 0}, {1, 3}})
}

func TestBagConcurrently(t *testing.T) {
	docs := withPhrases()
	c := build(t, Options{}, docs)
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for i, doc := range docs {
				equal(t, c.Lexicon.Bag(doc), c.Bags[i])
			}
		})
	}
	wg.Wait()
}

// countParts counts each part on its own, sends it as bytes and merges it.
func countParts(t *testing.T, docs []Document, size int) *Lexicon {
	t.Helper()
	var total Census
	for part := range slices.Chunk(docs, size) {
		counted, err := Count(t.Context(), stream(part), Options{})
		if err != nil {
			t.Fatal(err)
		}
		data, _ := counted.MarshalBinary()
		var received Census
		if err := received.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		if err := total.Merge(&received); err != nil {
			t.Fatal(err)
		}
	}
	l, _ := total.Lexicon()
	return l
}

func TestCensusOfTermsGivesTheIDsOfBuild(t *testing.T) {
	docs := fromLists(1, 100, 3, lists...)
	for i := range docs {
		docs[i].Terms = strings.Fields(docs[i].Text)
	}
	want, _ := build(t, Options{NoPassages: true}, docs).Lexicon.MarshalBinary()
	for _, size := range []int{1, 7, 100} {
		got, _ := countParts(t, docs, size).MarshalBinary()
		equal(t, got, want)
	}
}

func TestCensusOfText(t *testing.T) {
	docs := withPhrases()
	built, merged := build(t, Options{}, docs).Lexicon, countParts(t, docs, 30)
	for _, doc := range docs {
		equal(t, spell(merged, doc.Text), spell(built, doc.Text))
	}
}

func TestMergeRefusesOtherOptions(t *testing.T) {
	a, _ := Count(t.Context(), stream(mixed), Options{Threads: 1})
	b, _ := Count(t.Context(), stream(mixed), Options{Threads: 2})
	c, _ := Count(t.Context(), stream(mixed), Options{NoStems: true})
	if a.Merge(b) != nil || a.Merge(new(Census)) != nil || a.Merge(c) == nil {
		t.Error("censuses must merge if and only if their options agree")
	}
}

// The bytes of version 1 must open for ever.
func TestLexiconVersion1(t *testing.T) {
	const data = "\tlexicon 1\x00\x01\x03cat\x02\x00\x010\x07\x01\x02en\x02\x05studi\x07studies\x08new york\x08new york\x01\x04news\x00"
	var l Lexicon
	if err := l.UnmarshalBinary([]byte(data)); err != nil {
		t.Fatal(err)
	}
	equal(t, spell(&l, "New York news: a study"), "new york|studies")
	equal(t, l.options, Options{StopWords: []string{"cat"}, KeepEmoji: true, NoPassages: true, rules: tokenize.Rules1})
	again, _ := l.MarshalBinary()
	equal(t, string(again), data)
}

// Each line of rules1.tsv has a text, and the words that the release with
// lexicons of version 1 gave it. That release also wrote rules1.lexicon.
func TestLexiconVersion1KeepsItsRules(t *testing.T) {
	stored, err := os.ReadFile("testdata/rules1.lexicon")
	lines, err2 := os.ReadFile("testdata/rules1.tsv")
	var l Lexicon
	if err := errors.Join(err, err2, l.UnmarshalBinary(stored)); err != nil {
		t.Fatal(err)
	}
	var docs []Document
	for line := range strings.Lines(string(lines)) {
		quoted, want, _ := strings.Cut(strings.TrimSpace(line), "\t")
		text, _ := strconv.Unquote(quoted)
		equal(t, spell(&l, text), want)
		docs = append(docs, Document{Text: text})
	}
	again, _ := build(t, l.options, docs).Lexicon.MarshalBinary()
	equal(t, again, stored)
}

func TestLexiconVersion1Options(t *testing.T) {
	switched := []Options{{KeepMentions: true}, {KeepEmoji: true}, {NoStems: true}, {NoPhrases: true}, {KeepDuplicates: true}}
	for bit, want := range switched {
		want.Language, want.StopWords, want.MinDocs, want.MaxShare = "de", []string{"via"}, 7, 0.25
		want.rules, want.NoPassages = tokenize.Rules1, true
		stored := fmt.Sprintf("\x09lexicon 1\x02de\x01\x03via%c\x07\x040.25\x00\x00\x00\x00", 1<<bit)
		var l Lexicon
		if err := l.UnmarshalBinary([]byte(stored)); err != nil {
			t.Fatal(err)
		}
		equal(t, l.options, want)
	}
}

func encodings(t testing.TB) (lexicon, census []byte) {
	o := Options{StopWords: []string{"night", "the boats"}, MaxShare: 0.3}
	docs := append(tokens("x y"), mixed...)
	lexicon, _ = build(t, o, docs).Lexicon.MarshalBinary()
	counted, _ := Count(t.Context(), stream(docs), o)
	census, _ = counted.MarshalBinary()
	return lexicon, census
}

func TestUnmarshalRefusesCutData(t *testing.T) {
	lexicon, census := encodings(t)
	for into, data := range map[encoding.BinaryUnmarshaler][]byte{new(Lexicon): lexicon, new(Census): census} {
		for n := range data {
			if into.UnmarshalBinary(data[:n]) == nil {
				t.Fatalf("%T accepts the first %d of %d bytes", into, n, len(data))
			}
		}
		if into.UnmarshalBinary(append(data, 0)) == nil || into.UnmarshalBinary(bytes.Replace(data, []byte(" 2"), []byte(" 3"), 1)) == nil {
			t.Errorf("%T accepts a trailing byte or another version", into)
		}
	}
}

// Whatever decodes must be safe to use.
func FuzzUnmarshal(f *testing.F) {
	lexicon, census := encodings(f)
	f.Add(lexicon)
	f.Add(census)
	f.Fuzz(func(t *testing.T, data []byte) {
		l, c := new(Lexicon), new(Census)
		if c.UnmarshalBinary(data) == nil {
			l, _ = c.Lexicon()
		} else if l.UnmarshalBinary(data) != nil {
			return
		}
		docs := append(tokens("x z"), mixed[1], mixed[4])
		for _, doc := range docs {
			for _, id := range l.Bag(doc) {
				l.Word(int(id))
			}
		}
		if _, err := l.Extend(t.Context(), stream(docs), 1); err != nil {
			t.Fatal(err)
		}
	})
}

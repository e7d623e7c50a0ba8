package fulltext

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

func TestWords(t *testing.T) {
	for text, want := range map[string]string{
		"(Lost) luggage,\r\n#FAIL can't… U.S. 50% --": "lost luggage #fail can't u.s 50%",
		"去北京，NBA赛 好":                                  "去北 北京 nba 赛 好",
	} {
		var got []string
		for word := range Words(text) {
			got = append(got, string(word))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
}

// longTexts have 100 words each. Every tenth is a short post that ends in an ellipsis.
func longTexts(n int) (docs []corpus.Document) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		text := fmt.Sprint("own", i)
		for j := 1; j < 100 && i%10 > 0; j++ {
			text += fmt.Sprint(" word", rng.IntN(500))
		}
		docs = append(docs, corpus.Document{Text: text + "…"})
	}
	return docs
}

func keep(earlier *Store, row int, docs []corpus.Document, textBytes, wordBytes int) *Keeper {
	k := NewKeeper(earlier, row)
	k.textBytes, k.wordBytes = textBytes, wordBytes
	for range k.Watch(func(yield func(corpus.Document, error) bool) {
		for i := 0; i < len(docs) && yield(docs[i], nil); i++ {
		}
	}) {
	}
	return k
}

func encoded(t *testing.T, s *Store) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := s.Encode(&b); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestAStoreKeepsTextsThenWordsThenASample(t *testing.T) {
	docs := longTexts(400)
	for _, c := range []struct {
		textBytes, wordBytes int
		whole, sampled       bool
	}{{1e6, 1e6, true, false}, {2e5, 1e5, false, false}, {2e5, 4e4, false, true}, {4e4, 1e5, true, true}} {
		s := keep(nil, 0, docs, c.textBytes, c.wordBytes).Store()
		file := encoded(t, s)
		if loaded, err := Decode(file, len(docs)); err != nil || !reflect.DeepEqual(loaded, s) || len(file) > c.wordBytes {
			t.Fatalf("%+v: %d bytes were not read back as they were: %v", c, len(file), err)
		}
		if sampled := len(s.entries) < len(docs); sampled != c.sampled || len(s.entries) < len(docs)/10 {
			t.Errorf("%+v: %d documents are kept", c, len(s.entries))
		}
		for row, d := range docs {
			text, words, known := s.Text(row, d.Excerpt())
			want := slices.Compact(slices.Sorted(strings.FieldsSeq(strings.TrimSuffix(d.Text, "…"))))
			switch slices.Sort(words); {
			case known != (Rank(row) <= s.cutoff):
				t.Fatalf("%+v: the sample is not the rows of lowest rank", c)
			case !known:
			case c.whole || row%10 == 0:
				if text != d.Text || words != nil {
					t.Fatalf("%+v: row %d is %q", c, row, text)
				}
			case text != d.Excerpt() || !slices.Equal(words, want):
				t.Fatalf("%+v: row %d has the words %q, want %q", c, row, words, want)
			}
		}

		for _, split := range []int{50, 350} {
			first := keep(nil, 0, docs[:split], c.textBytes, c.wordBytes).Store()
			before := encoded(t, first)
			both := keep(first, split, docs[split:], c.textBytes, c.wordBytes).Store()
			if !bytes.Equal(encoded(t, both), file) || !bytes.Equal(encoded(t, first), before) {
				t.Errorf("%+v: adding to a store of %d changed it, or gave another result", c, split)
			}
		}
	}
}

func TestShortPostsTakeNoRoom(t *testing.T) {
	docs := []corpus.Document{{Text: "a post"}, {Text: strings.Repeat("語", 280)}, {Terms: []string{"a", "b"}}}
	if s := keep(nil, 0, docs, 1e6, 1e6).Store(); s != nil {
		t.Errorf("kept %v", s.entries)
	}
}

func TestDamagedBytesAreRefusedOrUsable(t *testing.T) {
	const rows = 100
	file, rng := encoded(t, keep(nil, 0, longTexts(rows), 60_000, 1e6).Store()), rand.New(rand.NewPCG(1, 2))
	if _, err := Decode(file, rows-1); err == nil {
		t.Error("a store of more rows than its model was read")
	}
	for range 500 {
		damaged := slices.Clone(file)
		damaged[rng.IntN(len(file))] = byte(rng.IntN(256))
		if s, err := Decode(damaged, rows); err == nil {
			for row := range rows {
				s.Text(row, "")
			}
		}
	}
}

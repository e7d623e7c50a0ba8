package meaning

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

// dial puts a number below 10,000 on a circle, and any other text off its plane.
type dial struct{ encoded *int }

func (d dial) Encode(_ context.Context, texts []string) (vectors [][]float32, _ error) {
	for _, text := range texts {
		n, err := strconv.Atoi(text)
		sin, cos := math.Sincos(2 * math.Pi * float64(n) / 10000)
		if vectors = append(vectors, []float32{float32(sin), float32(cos), 0}); err != nil {
			vectors[len(vectors)-1] = []float32{0, 0, 1}
		}
	}
	*d.encoded += len(texts)
	return vectors, nil
}

func survey(d dial, texts []string) Survey {
	return Survey{Wordless: make([]bool, len(texts)), Vectors: func(ctx context.Context, bags []int, width int) ([][]float32, error) {
		return directions(ctx, d, pick(texts, bags), width)
	}}
}

func around(t testing.TB, n int, d dial) (a *Atlas, texts []string) {
	for i := range n {
		texts = append(texts, strconv.Itoa(i*10000/n))
	}
	a, err := New(t.Context(), Source{Probe: []float32{0, 0, 1}}, survey(d, texts))
	if err != nil {
		t.Fatal(err)
	}
	return a, texts
}

func TestLandmarksAreNearAndFew(t *testing.T) {
	d := dial{new(int)}
	a, texts := around(t, 4000, d)
	if *d.encoded != 4000 || a.Landmarks() != maxLandmarks {
		t.Errorf("%d texts were encoded, and %d are landmarks", *d.encoded, a.Landmarks())
	}
	locate := func(text string, wordless bool) (near []int32) {
		vectors, _ := directions(t.Context(), d, []string{text}, 3)
		a.match(vectors, func(_ int, matches []match) { near = a.inReach(matches, wordless) })
		return near
	}
	direction := make([]float32, a.Width())
	for bag, text := range texts {
		own, _ := d.Encode(t.Context(), []string{text})
		if a.Direction(direction, bag); len(a.Near[bag]) > 0 && dot(own[0], direction) < 0.98 {
			t.Fatalf("the landmarks of %s point to %v", text, direction[:3])
		}
		if bag%50 == 0 && !slices.Equal(locate(text, false), a.Near[bag]) {
			t.Fatalf("%s has the landmarks %v, and as a new text %v", text, a.Near[bag], locate(text, false))
		}
	}
	if near, wordless := locate("far", false), locate("far", true); len(near) > 0 || len(wordless) != maxNeighbours {
		t.Errorf("a far text has the landmarks %v, and with no words %v", near, wordless)
	}
	before := a.Encode()
	more, err := a.Extend(t.Context(), survey(d, slices.Repeat([]string{"far"}, 1000)))
	if err != nil || more.Landmarks() != maxLandmarks*6/5 || slices.Min(more.Near[4500]) < maxLandmarks || !bytes.Equal(a.Encode(), before) {
		t.Errorf("an update leaves %d landmarks, and a new text has %v: %v", more.Landmarks(), more.Near[4500], err)
	}
}

func FuzzDecode(f *testing.F) {
	d := dial{new(int)}
	a, texts := around(f, 20, d)
	f.Add(a.Encode())
	f.Fuzz(func(t *testing.T, data []byte) {
		if a, err := Decode(data, 20); err == nil {
			if _, err := Decode(a.Encode(), 20); err != nil {
				t.Error(err)
			}
			_, _ = a.Extend(t.Context(), survey(d, texts)) // it may refuse, but must not panic
		}
	})
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		"fish &amp; chips\n https://t.co/x www.example.org now": "fish & chips now",
		"見て http://example.jp/a。次へ \xff":                        "見て 。次へ",
	} {
		if got := WithMentions.text(nil, text+" @ada"); got != want+" @ada" || AsWords.text(new(corpus.Lexicon), text+" @ada") != want {
			t.Errorf("%q becomes %q", text, got)
		}
	}
	if long := AsWords.text(new(corpus.Lexicon), strings.Repeat("é ", 1<<20)+strings.Repeat("z ", 1<<20)); len(long) > 17<<10 || !strings.HasSuffix(long, "z") {
		t.Errorf("%d bytes are kept of a long text", len(long))
	}
}

func TestForeignShare(t *testing.T) {
	mixed := []corpus.LanguageCount{{Language: "English", Documents: 30}, {Language: "Dutch", Documents: 10}}
	got := []float64{foreignShare(mixed, nil), foreignShare(nil, []string{"plain"}), foreignShare(nil, []string{"żółw"})}
	if !slices.Equal(got, []float64{0.25, 0, 1}) {
		t.Error(got)
	}
}

// subjects gives each text the axis of the number that ends it, moved by so many places if the text is Spanish.
type subjects int

func (s subjects) Encode(_ context.Context, texts []string) (vectors [][]float32, _ error) {
	for _, text := range texts {
		v, axis := make([]float32, 20), int(text[len(text)-1]-'0')
		if strings.Contains(text, "que") {
			axis += int(s)
		}
		v[axis] = 1
		vectors = append(vectors, v)
	}
	return vectors, nil
}

func TestTheMultilingualEncoderMustJoinTheLanguages(t *testing.T) {
	for spanishSubjects, want := range map[string]subjects{"012": 0, "789": 10} {
		var texts []string
		for i := range 30 {
			texts = append(texts, "the thing that they said was "+"012"[i%3:][:1], "lo que dicen los que son "+spanishSubjects[i%3:][:1])
		}
		c, err := corpus.Build(t.Context(), func(yield func(corpus.Document, error) bool) { yield(corpus.Document{Text: "some words"}, nil) }, corpus.Options{Language: "en,es"})
		if err != nil {
			t.Fatal(err)
		}
		if got, _, err := compare(t.Context(), subjects(10), subjects(0), c.Lexicon, texts); got != want || err != nil {
			t.Errorf("with Spanish texts on %s, got the encoder %v: %v", spanishSubjects, got, err)
		}
	}
}

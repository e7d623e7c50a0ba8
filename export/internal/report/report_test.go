package report

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export/internal/browsertest"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
)

// A large model has the shape of a fit to a million posts. It is made up, since
// a page's size depends on the topics, and not on how they were found.
type large struct {
	topics []hdptopics.Topic
	terms  []hdptopics.Term
	words  [][]hdptopics.Word
	tokens int
}

// newLarge builds every text from one letter.
func newLarge(topics int, letter string) *large {
	m := &large{terms: make([]hdptopics.Term, 100_000)}
	for i := range m.terms {
		m.terms[i].Word = fmt.Sprint(strings.Repeat(letter, 4), i)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for id := 1; id <= topics; id++ {
		t := hdptopics.Topic{ID: id, Documents: 1000, Stability: new(0.5)}
		var words []hdptopics.Word
		for rank := range 300 {
			w := hdptopics.Word{ID: rank*333 + rng.IntN(min(2+rank*rank, 333)), Count: 1 + 2_000_000/(id+20)/(rank+3)}
			w.Word = m.terms[w.ID].Word
			words, t.Tokens = append(words, w), t.Tokens+w.Count
			m.terms[w.ID].Count += w.Count
		}
		t.Label = words[2].Word + ", " + words[9].Word + ", " + words[20].Word
		for i := range 5 {
			t.Examples = append(t.Examples, hdptopics.Example{ID: fmt.Sprint(1221739807711232001 + i), Text: strings.Repeat(letter, 280)})
		}
		m.topics, m.words, m.tokens = append(m.topics, t), append(m.words, words), m.tokens+t.Tokens
	}
	for i := range m.topics {
		m.topics[i].Share = float64(m.topics[i].Tokens) / float64(m.tokens)
	}
	return m
}

func (m *large) Totals() hdptopics.Totals {
	return hdptopics.Totals{Documents: 1e6, Tokens: m.tokens, Vocabulary: len(m.terms)}
}

func (m *large) Run() hdptopics.Run {
	return hdptopics.Run{Chains: slices.Repeat([]hdptopics.Chain{{Trace: make([]crf.Step, 5000)}}, 64)}
}

func (m *large) slices(n int, format string) (all []hdptopics.Slice) {
	for i := range n {
		s := hdptopics.Slice{Name: fmt.Sprintf(format, 1900+i), Documents: 1e6 / n, Tokens: m.tokens / n}
		for _, t := range m.topics {
			s.Topics = append(s.Topics, hdptopics.Tally{Topic: t.ID, Tokens: t.Tokens / n})
		}
		all = append(all, s)
	}
	return all
}

func (m *large) ByTime() (string, []hdptopics.Slice) { return "year", m.slices(100, "%d") }
func (m *large) ByGroup() []hdptopics.Slice          { return m.slices(40, "group %d") }
func (m *large) Notes() []string                     { return nil }
func (m *large) TopicsBySize() []hdptopics.Topic     { return m.topics }
func (m *large) Vocabulary() []hdptopics.Term        { return m.terms }
func (m *large) Words(id, _ int) []hdptopics.Word    { return m.words[id-1] }
func (m *large) Name() string                        { return "" }

func (m *large) Documents() iter.Seq2[int, hdptopics.Document] {
	return slices.All([]hdptopics.Document{})
}

func (m *large) page(t *testing.T) []byte {
	t.Helper()
	var words []cloud.Word
	for _, w := range m.words[0][:50] {
		words = append(words, cloud.Word{Text: w.Word, Weight: w.Count})
	}
	placed := cloud.Layout(words, 1)
	var b bytes.Buffer
	if err := Write(&b, m, func(hdptopics.Topic) []cloud.Text { return placed }); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestAMillionPostsTakeUnder5MB(t *testing.T) {
	if testing.Short() {
		t.Skip("builds large models")
	}
	for _, c := range []struct {
		topics int
		letter string
	}{{1000, "語"}, {2000, "<"}} {
		page := newLarge(c.topics, c.letter).page(t)
		t.Logf("%d topics of %q: %d bytes", c.topics, c.letter, len(page))
		if len(page) >= 5e6 || bytes.Count(page, []byte(`<li><a href="#topic-`)) != c.topics {
			t.Errorf("%d topics of %q take %d bytes, or some are not listed", c.topics, c.letter, len(page))
		}
	}
}

func TestALargePageFoldsAndUnfolds(t *testing.T) {
	tab := browsertest.Start(t)
	tab.Open("report.html", newLarge(1000, "語").page(t), 390, 800)
	click := func(selector string) { tab.Do(chromedp.Click(chromedp.CSS(selector))) }
	visible := func(selector, count string) string {
		return fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).length %s`, selector, count)
	}
	tab.Expect(visible("#lists a", "=== 10"), visible("#multiples figure", "=== 8"), visible("#topic .cloud", "=== 1"))
	click("#multiples + button")
	click("#heat + button")
	click("#unfold")
	tab.Expect(visible("#multiples figure", "=== 16"), visible("#heat tbody tr", "=== 30"), visible("#lists a", "< 1000"))
	click("#tiny summary")
	tab.Expect(visible("#lists a", "=== 1000"))
	click(`#tiny [href="#topic-1000"]`)
	tab.Expect(`document.querySelector("#topic").textContent.includes("left out to keep the page small")`, visible("#words tr", "=== 15"))
}

func TestContendersHoldTheTableAtEverySliderSetting(t *testing.T) {
	m := newLarge(40, "a")
	for _, words := range m.words {
		kept := contenders(words, m.terms)
		for distinctive := 0.0; distinctive <= 0.9; distinctive += 0.15 {
			table := func(words []hdptopics.Word) (scores []float64) {
				for _, w := range words {
					scores = append(scores, math.Log(float64(w.Count))-distinctive*math.Log(float64(m.terms[w.ID].Count)))
				}
				slices.SortFunc(scores, func(a, b float64) int { return cmp.Compare(b, a) })
				return scores[:listedWords]
			}
			if !slices.Equal(table(kept), table(words)) {
				t.Fatalf("at %.2f a word is missing from the table", distinctive)
			}
		}
	}
}

func TestNearestIsTheBhattacharyyaCoefficient(t *testing.T) {
	got := nearest([][]hdptopics.Word{
		{{ID: 0, Count: 3}, {ID: 1, Count: 1}},
		{{ID: 1, Count: 5}},
		{{ID: 0, Count: 6}, {ID: 1, Count: 2}},
		{{ID: 2, Count: 9}},
	}, 3)
	if want := []neighbour{{2, 1000}, {1, 500}}; !slices.Equal(got[0], want) || got[3] != nil {
		t.Errorf("got %v, want %v first and nothing last", got, want)
	}
}

type rerun struct {
	*large
	run hdptopics.Run
}

func (m rerun) Run() hdptopics.Run { return m.run }

func TestTheKeptChainIsMarked(t *testing.T) {
	steps := make([]crf.Step, 3)
	m := rerun{newLarge(1, "a"), hdptopics.Run{Kept: 1, Chains: []hdptopics.Chain{{Trace: steps, LogPosterior: -9}, {Trace: steps, LogPosterior: -2}}}}
	want := []chain{{Number: 1, Sweeps: 3, Behind: 7}, {Number: 2, Sweeps: 3, Kept: true}}
	if got := newAccount(m, m.topics).Chains; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if lines := traces(m.run); lines[0].Kept || !lines[1].Kept {
		t.Error("the wrong line is drawn as kept")
	}
}

func TestOnlyASmallTailIsTiny(t *testing.T) {
	for want, shares := range map[int][]float64{
		1:   {1},
		2:   {0.9, 0.093, 0.004, 0.003},
		3:   {0.9, 0.094, 0.006},
		245: slices.Repeat([]float64{0.00399}, 250),
	} {
		topics := make([]hdptopics.Topic, len(shares))
		for i, share := range shares {
			topics[i].Share = share
		}
		if got := Main(topics); got != want {
			t.Errorf("%d of %d topics are main, want %d", got, len(shares), want)
		}
	}
}

package report

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export/internal/browsertest"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
)

// A large model has the shape of a fit to a million posts. It is made up, since
// a page's size does not depend on how the topics were found.
type large struct {
	topics []hdptopics.Topic
	terms  []hdptopics.Term
	words  [][]hdptopics.Word
	tokens int
	rows   int
}

const largeThemes = 30

// newLarge builds every text from one letter.
func newLarge(topics int, letter string) *large {
	m := &large{rows: 1e6, terms: make([]hdptopics.Term, 100_000)}
	for i := range m.terms {
		m.terms[i].Word = fmt.Sprint(strings.Repeat(letter, 4), i)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for id := 1; id <= topics; id++ {
		t := hdptopics.Topic{ID: id, Theme: 1 + id%largeThemes, Documents: 1000, Stability: new(0.5)}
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
		s := hdptopics.Slice{Name: fmt.Sprintf(format, 1900+i), Start: year(i), End: year(i + 1), Documents: 1e6 / n, Tokens: m.tokens / n}
		for _, t := range m.topics {
			s.Topics = append(s.Topics, hdptopics.Tally{Topic: t.ID, Tokens: t.Tokens / n})
		}
		for _, t := range m.Themes() {
			s.Themes = append(s.Themes, hdptopics.ThemeTally{Theme: t.ID, Tokens: t.Tokens / n, Low: 0.0123, High: 0.0456})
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

func (m *large) Codebook() []hdptopics.Code            { return nil }
func (m *large) Unedited() *hdptopics.Model            { return nil }
func (m *large) Embedded() bool                        { return false }
func (m *large) Weak() string                          { return "" }
func (m *large) Rows() int                             { return m.rows }
func (m *large) ThemeWords(id, _ int) []hdptopics.Word { return m.words[0] }

func year(i int) time.Time { return time.Date(1900+i, 1, 1, 0, 0, 0, 0, time.UTC) }

func (m *large) Themes() []hdptopics.Theme {
	themes := make([]hdptopics.Theme, largeThemes)
	for _, t := range m.topics {
		themes[t.Theme-1] = hdptopics.Theme{ID: t.Theme, Label: t.Label, Tokens: themes[t.Theme-1].Tokens + t.Tokens}
	}
	return themes
}

// Events has one so small that a random sample would miss it.
func (m *large) Events() []hdptopics.Event {
	return []hdptopics.Event{{Topic: 8, Start: year(0), End: year(0).AddDate(0, 0, 40), Documents: 2, Expected: 0.1}}
}

func (m *large) Columns() []hdptopics.Column   { return nil }
func (m *large) Findings() []hdptopics.Finding { return nil }

func (m *large) Document(row int) (hdptopics.Document, bool) {
	t := &m.topics[row%len(m.topics)]
	text := strconv.AppendInt(nil, int64(row), 10)
	for i := range uint64(12) {
		text = strconv.AppendUint(append(text, ' '), (uint64(row)*12+i)*0x9E3779B97F4A7C15>>50, 36)
	}
	return hdptopics.Document{
		ID: strconv.Itoa(row), Excerpt: string(text), Time: year(0).Add(time.Duration(row) * 52 * time.Minute), Tokens: 12, Topic: t.ID, Theme: t.Theme,
	}, true
}

func (m *large) Text(row int) hdptopics.Text {
	d, _ := m.Document(row)
	return hdptopics.Text{Text: d.Excerpt}
}

func (m *large) AppendTokens(dst []hdptopics.Token, _ int) []hdptopics.Token { return dst }

func pageOf(t *testing.T, m Model) []byte {
	t.Helper()
	var words []cloud.Word
	for _, w := range m.Words(1, -1)[:50] {
		words = append(words, cloud.Word{Text: w.Word, Weight: w.Count})
	}
	placed := cloud.Layout(words, 1)
	var b bytes.Buffer
	if err := Write(&b, m, func(int, []hdptopics.Word) []cloud.Text { return placed }); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestManyTopicsOfHostileTextTakeUnder10MB(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a large model")
	}
	m := newLarge(2000, "<")
	m.rows = 50_000
	if page := pageOf(t, m); len(page) >= 10e6 || bytes.Count(page, []byte(`"theme":`)) != 2000 {
		t.Errorf("the page takes %d bytes, or lacks some topics", len(page))
	}
}

var keep = flag.String("page", "", "write the report of a million made-up posts to this `file`")

func TestAMillionPostsAreSampledAndThePageSaysSo(t *testing.T) {
	tab := browsertest.Start(t)
	page := pageOf(t, newLarge(1000, "語"))
	if len(page) >= 10e6 {
		t.Errorf("the page takes %d bytes", len(page))
	}
	if *keep != "" {
		if err := os.WriteFile(*keep, page, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	tab.Open("report.html", page, 1280, 800)
	text := func(selector string) string { return fmt.Sprintf(`document.querySelector(%q)?.textContent`, selector) }
	t.Logf("%d bytes were ready after %.0f ms", len(page), browsertest.Eval[float64](tab, `performance.getEntriesByType("navigation")[0].domContentLoadedEventEnd`))
	tab.Expect(text("#holds")+`.includes("of the 1,000,000 documents")`, `document.querySelectorAll("#theme-list small").length === 30`)
	tab.Do(chromedp.Click(chromedp.CSS("#events a")), chromedp.Poll[chromedp.Void](text("#shown")))
	tab.Expect(text("#shown") + ` === "2 documents in this page’s sample"`)
	tab.Expect(`new Promise(done => { onpopstate = () => done(true); location.hash = "topic-1000" })`, text("#detail")+`.includes("left out to keep the page small")`)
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
	if got := newAccount(m, m.topics, nil).Chains; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if lines := traces(m.run); lines[0].Kept || !lines[1].Kept {
		t.Error("the wrong line is drawn as kept")
	}
}

func TestShortenLinks(t *testing.T) {
	const text = "see https://a.org/b?c=1 http://b.org ftp://c.org/d https://t.co/x東京へ"
	if got, want := shortenLinks(text), "see a.org/… http://b.org ftp://c.org/d https://t.co/x東京へ"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestSpanName(t *testing.T) {
	start := time.Date(2014, 9, 29, 0, 0, 0, 0, time.UTC)
	for hours, want := range map[time.Duration]string{
		3: "29 Sep 2014 00:00 to 29 Sep 03:00", 24: "29 Sep 2014", 48: "29 to 30 Sep 2014", 72: "29 Sep to 1 Oct 2014", 2400: "29 Sep 2014 to 6 Jan 2015",
	} {
		if got := spanName(start, start.Add(hours*time.Hour)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

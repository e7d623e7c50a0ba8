package report

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/export/internal/browsertest"
	"github.com/hdptopics/hdptopics/internal/text/fulltext"
)

// A shelf is a model of given texts. Every tenth is a copy, and every seventh has no topic.
type shelf struct {
	*large
	texts []string
	held  int // how much of each it has kept
}

func newShelf(texts []string, held int) shelf {
	m := newLarge(40, "a")
	m.rows, m.topics[39].Documents = len(texts), 0
	return shelf{m, texts, held}
}

func (m shelf) Document(row int) (hdptopics.Document, bool) {
	d := hdptopics.Document{ID: fmt.Sprint("politics/tweet", row), Source: "inbox.zip", Excerpt: corpus.Document{Text: m.texts[row]}.Excerpt()}
	if row%7 == 6 {
		d.Status = corpus.Empty
		return d, true
	} else if row%10 == 9 {
		d.Status = corpus.Duplicate
	}
	t := m.topics[row%39]
	d.Topic, d.Theme, d.Topics = t.ID, t.Theme, []hdptopics.TopicCount{{Topic: t.ID, Count: 9}}
	if row < 3 {
		d.Topics = append(d.Topics, hdptopics.TopicCount{Topic: 40, Count: row + 1})
	}
	return d, true
}

func (m shelf) Text(row int) hdptopics.Text {
	d, _ := m.Document(row)
	text := hdptopics.Text{Text: m.texts[row]}
	if m.held != wholeText && d.Excerpt != text.Text {
		text = hdptopics.Text{Text: d.Excerpt, Cut: true}
	}
	for word := range fulltext.Words(m.texts[row]) {
		if text.Cut && m.held == allWords {
			text.Words = append(text.Words, string(word))
		}
	}
	return text
}

// An answer is what the page shows after a search.
type answer struct {
	Count  int      `json:"count"`
	Limits string   `json:"limits"`
	Marks  []string `json:"marks"` // of the first document
}

func search(tab *browsertest.Tab, query string) answer {
	return browsertest.Eval[answer](tab, fmt.Sprintf(`(async box => {
		box.value = %q;
		box.dispatchEvent(new Event("input"));
		await new Promise(done => setTimeout(done));
		return {
			count: parseInt(document.querySelector("#shown").textContent), limits: document.querySelector("#limits").textContent,
			marks: [...document.querySelectorAll(".documents li:first-child mark")].map(mark => mark.textContent),
		};
	})(document.querySelector("#search"))`, query))
}

func TestSearchInABrowser(t *testing.T) {
	tab := browsertest.Start(t)
	open := func(texts []string, held int) {
		tab.Open("report.html#documents", pageOf(t, newShelf(texts, held)), 1280, 800)
	}
	for _, held := range []int{wholeText, allWords} {
		agreesWithAPlainScan(t, tab, open, held)
		ignoresSpelling(t, tab, open, held)
	}

	long := strings.Repeat("filler ", 100) + "Mandela"
	open([]string{long, long, long}, wholeText)
	tab.Do(chromedp.Click(chromedp.CSS(".opener")))
	tab.Expect(fmt.Sprintf(`document.querySelector("blockquote").textContent === %q`, long), `!document.querySelector(".cut")`)
	tab.Expect(`new Promise(done => { onpopstate = () => setTimeout(done, 0, true); location.hash = "topic-40" })`,
		`document.querySelector("#shown").textContent === "3 documents"`, `document.querySelector(".cite").textContent.includes("3 words in this topic")`)

	open([]string{long, "short"}, fittedWords)
	tab.Expect(`document.querySelector(".cut").textContent === "Cut short. The whole text is in inbox.zip."`)
	if got := search(tab, "Mandela"); got.Count != 0 || !strings.Contains(got.Limits, "Of 1 long document, only the start") {
		t.Errorf("a model without texts gave %+v", got)
	}
}

func agreesWithAPlainScan(t *testing.T, tab *browsertest.Tab, open func([]string, int), held int) {
	words := strings.Fields("lost Lost luggage luggages (retweet) Tweets companies, accompanies #fail fail can't e-mail 1,000 politics. 北京大学 东京")
	rng, texts := rand.New(rand.NewPCG(1, 2)), make([]string, 300)
	for i := range texts {
		for range 1 + rng.IntN(150) {
			if word := words[rng.IntN(len(words))]; rng.IntN(8) == 0 {
				texts[i] += word + "\n" + words[rng.IntN(len(words))] + " "
			} else {
				texts[i] += fmt.Sprint("w", rng.IntN(400), " ")
			}
		}
	}
	scan := func(patterns ...string) (n int) {
		var all []*regexp.Regexp
		for _, p := range patterns {
			all = append(all, regexp.MustCompile("(?i)"+p))
		}
		for _, text := range texts {
			if !slices.ContainsFunc(all, func(p *regexp.Regexp) bool { return !p.MatchString(text) }) {
				n++
			}
		}
		return n
	}
	open(texts, held)
	for query, want := range map[string]int{
		"tweet": scan(`\btweet`), "*tweet": scan("tweet"), "politics": scan("politics"), "COMPANIES": scan(`\bcompanies`), "#fail": scan("#fail"),
		"fail": scan("fail"), "can't": scan("can't"), "mail": scan("mail"), "1,000": scan("1,000"), `"luggage"`: scan(`luggage\b`), "京": scan("京"),
		"京大学": scan("京大学"), "lost, w39": scan("lost", `\bw39`), "id:tweet29": 11, "inbox": 0,
	} {
		if got := search(tab, query); got.Count != want || want > 0 && len(got.Marks) == 0 && !strings.HasPrefix(query, "id:") {
			t.Errorf("held as %d, %s gave %+v, want %d", held, query, got, want)
		}
	}
	if got, more := search(tab, "tweet"), scan("tweet")-scan(`\btweet`); !strings.Contains(got.Limits, fmt.Sprint(more, " more inside a longer word")) {
		t.Errorf("held as %d, the page says %q, and %d are left out", held, got.Limits, more)
	}
	got, want := search(tab, `"lost luggage"`), scan(`lost\s+luggage\b`)
	if doubts := strings.Contains(got.Limits, "may stand apart"); held == wholeText && (got.Count != want || doubts) || held == allWords && (got.Count < want || !doubts) {
		t.Errorf("held as %d, the phrase gave %+v, want %d", held, got, want)
	}
}

func ignoresSpelling(t *testing.T, tab *browsertest.Tab, open func([]string, int), held int) {
	cases := []struct{ text, query string }{
		{"can’t", "can't"}, {"won't", "won’t"}, {"Straße", "STRASSE"}, {"grosse", "große"}, {"cafe\u0301", "CAFÉ"}, {"ＮＢＡ", "nba"},
		{"مُسْتَشْفَى", "مستشفى"}, {"كتاب", "كِتَاب"}, {"שָׁלוֹם", "שלום"}, {"İstanbul", "istanbul"}, {"ΟΔΟΣ", "οδός"}, {"soft\u00adware", "software"},
		{"#fail", "#fail"}, {"😀", "😀"}, {"한국", "한국"}, {"上海", "上，海"},
	}
	var texts []string
	for _, c := range cases {
		texts = append(texts, strings.Repeat("filler ", 70)+c.text+" (end)")
	}
	open(texts, held)
	for _, c := range cases {
		if got := search(tab, c.query); got.Count != 1 || len(got.Marks) == 0 || held == wholeText && strings.Join(got.Marks, "") != c.text {
			t.Errorf("held as %d, %s gave %+v, want %s", held, c.query, got, c.text)
		}
	}
	if got := search(tab, "하"); got.Count != 0 {
		t.Errorf("a syllable was found as part of another: %+v", got)
	}
}

func TestUpdateSentenceAgreesWithTheCount(t *testing.T) {
	for counts, want := range map[[3]int]string{
		{0, 9, 9}: "", {2, 9, 11}: "added 2 topics.", {22, 100, 118}: "added 18 topics, and replaced 4 ", {22, 0, 118}: "found 22 new topics",
	} {
		if got := updateSentence(counts[0], counts[1], counts[2]); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%v gave %q, want %q", counts, got, want)
		}
	}
}

package export_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/export/internal/browsertest"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

var screenshot = flag.Bool("screenshot", false, "write the pictures in docs/images")

// posts is what "hdptopics fit corpora/posts" finds.
var posts = once(func(context.Context) (*hdptopics.Model, error) { return fitPosts() })

var fitPosts = sync.OnceValues(func() (*hdptopics.Model, error) {
	ctx := context.Background()
	r, err := source.Open([]string{filepath.Join("..", "corpora", "posts")}, source.Options{})
	if err != nil {
		return nil, err
	}
	return hdptopics.Fit(ctx, r.Documents(ctx), hdptopics.Options{Name: "posts"})
})

// A reportTab shows reports, and gives expressions a few short helpers.
type reportTab struct {
	*browsertest.Tab
	t *testing.T
}

func (r reportTab) show(m *hdptopics.Model, width int64) {
	r.t.Helper()
	r.Open("report.html", bytesOf(r.t, export.Report(m)), width, 900)
	r.addHelpers()
	r.Expect(`one("#theme-list small")`, `!one("#panel").open`, sound)
}

func (r reportTab) addHelpers() {
	r.t.Helper()
	r.Do(chromedp.Evaluate[chromedp.Void](`
		var all = s => [...document.querySelectorAll(s)], one = s => all(s)[0], text = s => one(s).textContent;`))
}

// sound says that nothing overflows sideways, and that no value is missing.
const sound = `document.documentElement.scrollWidth <= innerWidth && one("#pages").scrollWidth <= one("#pages").clientWidth &&
	!/NaN|undefined|null|Infinity|false</.test(one("main").innerHTML + one("#panel").innerHTML)`

// open follows a link into the panel, and waits for its documents.
func (r reportTab) open(selector string) {
	r.t.Helper()
	r.Expect(`!one("#shown")?.remove()`)
	r.click(selector)
	r.Do(chromedp.Poll[chromedp.Void](`!!one("#shown")`))
	r.Expect(`one("#panel").open`, sound)
}

func (r reportTab) click(selector string) { r.t.Helper(); r.Do(chromedp.Click(chromedp.CSS(selector))) }

func (r reportTab) press(keys ...string) {
	r.t.Helper()
	for _, key := range keys {
		r.Do(chromedp.KeyEvent(key))
	}
}

// slash is one event, as from a keyboard. KeyEvent would send the character
// separately, even after the page had taken the key as a shortcut.
func (r reportTab) slash() {
	r.t.Helper()
	r.Do(chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "/", Text: "/"})
		return err
	}))
}

func showing(kicker string) string { return fmt.Sprintf(`text(".kicker") === %q`, kicker) }

func listing(documents int) string { return fmt.Sprintf(`parseInt(text("#shown")) === %d`, documents) }

func TestReportInABrowser(t *testing.T) {
	r := reportTab{browsertest.Start(t), t}
	r.leadsFromThemesToDocuments()
	r.leadsFromFindingsToDocuments()
	r.worksByKeyboard()
	r.keepsFiltersAndTheSearch()
	r.suitsAPhone()
	r.comparesByColumns()
	r.savesPictures()
	r.copiesTables()
	r.keepsHostileTextAsText()
	r.copesWithOddModels()
}

// mapIsClear says that no two rings overlap, nor any two topics.
const mapIsClear = `[".ring circle", ".topic circle"].every(s => all(s).map(c => c.getBoundingClientRect()).every((a, i, boxes) => boxes.slice(0, i).every(b =>
	Math.hypot(a.left + a.right - b.left - b.right, a.top + a.bottom - b.top - b.bottom) >= a.width + b.width - 1)))`

// threeThemes has themes of several topics each.
var threeThemes = once(func(ctx context.Context) (*hdptopics.Model, error) {
	m, err := fitPosts()
	if err != nil {
		return nil, err
	}
	return m.WithThemes(3)
})

func (r reportTab) leadsFromThemesToDocuments() {
	m := threeThemes(r.t)
	theme := m.Themes()[0]
	topic := m.Topics()[theme.Topics[0]-1]
	for _, width := range []int64{340, 1280} {
		r.show(m, width)
		r.Expect(mapIsClear, `all("#theme-list a").length === 3`, fmt.Sprintf(`all("#map .topic").length === %d`, len(m.Topics())),
			`one("#theme-list li:last-child").getBoundingClientRect().bottom < innerHeight`, `all("#traces polyline.kept").length === 2`, `!one("#warning")`)
		r.open(`#theme-list strong`)
		r.Expect(showing("Theme 1"), `location.hash === "#theme-1"`, fmt.Sprintf(`text("#name") === %q`, theme.Label), listing(theme.Documents),
			fmt.Sprintf(`all("#members a").length === %d`, min(len(theme.Topics), 5+int(width/400))), `one("#detail polygon")`, `one("#detail .whisker")`)
		r.open(`#members a`)
		r.Expect(showing(fmt.Sprint("Topic ", topic.ID)), listing(topic.Documents), `one(".cloud text")`)
		r.Expect(`new Promise(done => { onpopstate = () => done(true); history.back() })`, showing("Theme 1"))
		r.click("#next")
		r.Expect(showing("Theme 2"))
		r.click("#close")
		r.Expect(`!one("#panel").open`, `location.hash === ""`)
	}
	r.open(`#theme-list .pill`)
	r.Expect(showing(fmt.Sprint("Topic ", topic.ID)))
	r.press(kb.Escape)
	r.open(`#map a[href="#topic-2"] circle`)
	r.Expect(showing("Topic 2"))
	r.press(kb.Escape)
	r.Expect(`text("#multiples figcaption").includes("%")`)
	r.click(`#measure [value=count] + span`)
	r.Expect(`text("#multiples figcaption").includes("word")`)
}

func (r reportTab) leadsFromFindingsToDocuments() {
	m := posts(r.t)
	r.show(m, 1280)
	event := m.Events()[0]
	r.open("#events a")
	r.Expect(showing(fmt.Sprint("Topic ", event.Topic)), listing(event.Documents), `one(".chart .within")`)
	r.open(".chip")
	r.Expect(listing(m.Topics()[event.Topic-1].Documents))
	r.click("#close")

	count := func(f hdptopics.Finding) (n int) {
		for _, d := range m.Documents() {
			if d.Theme == f.Theme && (f.Group != "" && d.Group == f.Group ||
				f.Group == "" && (f.Share > f.Base && !d.Time.Before(f.Late) || f.Share < f.Base && d.Time.Before(f.Early))) {
				n++
			}
		}
		return n
	}
	r.open("#changes a")
	r.Expect(listing(count(m.Findings()[0])))

	m = awkward(r.t)
	r.show(m, 1280)
	contrast := m.Findings()[slices.IndexFunc(m.Findings(), func(f hdptopics.Finding) bool { return f.Group != "" })]
	r.open("#contrasts a")
	r.Expect(listing(count(contrast)), fmt.Sprintf(`text(".chip").startsWith(%q)`, contrast.Group), `all("#heat .apart").length === 3`)
	r.click("#close")
	r.open("#events a") // whose documents were written at midnight, east of UTC
	r.Expect(listing(m.Events()[0].Documents))
}

func (r reportTab) worksByKeyboard() {
	m := posts(r.t)
	r.show(m, 1280)
	r.Do(chromedp.Focus(chromedp.CSS("#volume svg")))
	r.press(kb.ArrowLeft)
	r.Expect(`!text("#volume figcaption").includes("Peak")`, `window.wanted = parseInt(text("#volume figcaption"))`)
	r.press(kb.Enter)
	r.Do(chromedp.Poll[chromedp.Void](`parseInt(one("#shown")?.textContent) === wanted`))
	r.press(kb.Escape)

	r.Do(chromedp.Focus(chromedp.CSS("#theme-list a")))
	r.press(kb.Enter)
	r.Do(chromedp.Focus(chromedp.CSS("#members a")))
	r.press(kb.Enter)
	r.Do(chromedp.Focus(chromedp.CSS("#slider")))
	r.press(kb.Home)
	r.Expect(fmt.Sprintf(`text("#words th") === %q`, m.Words(m.Themes()[0].Topics[0], 1)[0].Word), `window.frequent = text("#words")`)
	r.press(kb.End)
	r.Expect(`text("#words") !== frequent`)

	r.show(awkward(r.t), 1280)
	cafes := 0
	for _, d := range awkward(r.t).Documents() {
		if d.Status == corpus.OK && strings.Contains(d.Excerpt, "café") {
			cafes++
		}
	}
	r.slash()
	r.press("CAFE")
	r.Do(chromedp.Poll[chromedp.Void](`!!one(".documents mark")`))
	r.Expect(`text("#found") === "1 topic found"`, listing(cafes), `text(".documents mark") === "café"`)
	r.open("#hits a")
	r.Expect(`text("#words mark") === "café"`, `text(".cloud .hit") === "café"`)
	r.slash()
	r.press(" zzz")
	r.Expect(listing(0))
	r.Expect(`(one("#search").value = "京", one("#search").dispatchEvent(new Event("input")))`)
	r.open("#trail a")
	r.click("#close")
	r.slash()
	r.Expect(`one("#search").value === ""`)
}

func (r reportTab) keepsHostileTextAsText() {
	for _, width := range []int64{340, 1280} {
		r.show(awkward(r.t), width)
		r.open(`#theme-list a[href="#theme-3"] strong`)
		r.Expect(`!window.pwned`, `all("script").length === 2`, `!one("img")`,
			`all(".cloud text").some(word => word.textContent === "</svg>")`, `text("#heat").includes("<script>")`,
			fmt.Sprintf(`["h1", "title", "blockquote", ".notes", "#unreadable"].every(s => text(s).includes(%q))`, attack))
	}
}

func (r reportTab) copesWithOddModels() {
	r.show(awkward(r.t), 1280)
	r.Expect(`all("#chains tr").length === 3`, `all("#chains .badge").length === 1`, `all("#traces polyline").length === 4`)
	r.open("#theme-list strong")
	r.Expect(`text("#members").includes("stability")`)

	r.show(oneTopic(r.t), 1280)
	r.Expect(`!one("#map, #time, #groups, #chains")`, `text(".status").includes("before it was seen to settle")`, `text("#warning").includes("weak")`)
	r.open("#theme-list strong")
	r.click("#aside")
	r.Expect(sound)
	r.click("#undo")

	r.show(rowless(r.t), 1280)
	r.open("#theme-list strong")
	r.Expect(`one("#map circle")`, `!one("#time, #groups, blockquote")`, `text("#holds").includes("lists no documents")`)

	r.show(updated(r.t), 1280)
	r.Expect(`text(".status").includes("The latest update added 1 topic")`)
	r.open("#find")
	r.open("#hits a:has(.badge)")
	r.Expect(`text("#name").includes("rain")`, `text("#trail .badge") === "new"`)
}

// With -screenshot, this makes the manual's pictures again.
func TestScreenshot(t *testing.T) {
	if !*screenshot {
		t.Skip("needs -screenshot")
	}
	r := reportTab{browsertest.Start(t), t}
	r.show(posts(t), 1280)
	r.Do(chromedp.EmulateViewport(1280, 800))
	front := browsertest.Run(r.Tab, chromedp.CaptureScreenshot())
	r.open("#leading a")
	clouds, _, err := export.Clouds(posts(t), export.CloudOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for name, picture := range map[string][]byte{
		"report.png":   front,
		"event.png":    browsertest.Run(r.Tab, chromedp.CaptureScreenshot()),
		"overview.png": bytesOf(t, clouds[1]),
	} {
		if len(picture) > 300_000 {
			t.Fatalf("%s takes %d bytes", name, len(picture))
		}
		if err := os.WriteFile(filepath.Join(testenv.Root(t), "docs", "images", name), picture, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestReportHoldsUserTextOnlyEscaped(t *testing.T) {
	page := bytesOf(t, export.Report(awkward(t)))
	for markup, want := range map[string]int{"<script": 2, "</script": 2, "</svg": 0, "<img": 0, "<!--": 0} {
		if got := bytes.Count(page, []byte(markup)); got != want {
			t.Errorf("the page has %q %d times, want %d", markup, got, want)
		}
	}
}

func TestOnlyAWeakReportSaysWeak(t *testing.T) {
	if page := bytesOf(t, export.Report(rowless(t))); bytes.Contains(bytes.ToLower(page), []byte("weak")) {
		t.Error("the page of a sound model has the word")
	}
}

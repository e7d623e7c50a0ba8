package export_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/export/internal/browsertest"
	"github.com/hdptopics/hdptopics/internal/testenv"
)

var screenshot = flag.Bool("screenshot", false, "write the pictures in docs/images")

// posts is what "hdptopics fit corpora/posts" finds.
var posts = once(func(ctx context.Context) (*hdptopics.Model, error) {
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
	r.Do(chromedp.Evaluate[chromedp.Void](`
		var all = s => [...document.querySelectorAll(s)], one = s => all(s)[0], text = s => one(s).textContent;
		var inView = s => (box => box.top >= 0 && box.top < innerHeight / 2)(one(s).getBoundingClientRect());`))
	r.Expect(`one("#topic .cloud text")`, `document.documentElement.scrollWidth <= innerWidth`,
		`!/NaN|undefined|null|Infinity/.test(one("main").innerHTML)`)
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

func showing(id int) string { return fmt.Sprintf(`parseInt(text(".kicker").slice(6)) === %d`, id) }

func TestReportInABrowser(t *testing.T) {
	r := reportTab{browsertest.Start(t), t}
	r.worksByMouse()
	r.worksByKeyboard()
	r.worksOnAPhone()
	r.keepsHostileTextAsText()
	r.copesWithOddModels()
}

// mapIsClear says that no circle or label on the map touches another topic's.
const mapIsClear = `all("#map a").map(a => a.getBBox()).every((a, i, boxes) => boxes.slice(0, i).every(b =>
	a.x >= b.x + b.width || b.x >= a.x + a.width || a.y >= b.y + b.height || b.y >= a.y + a.height))`

func (r reportTab) worksByMouse() {
	m := posts(r.t)
	r.show(m, 1280)
	r.Expect(showing(1), mapIsClear, fmt.Sprintf(`all("#all a").length === %d`, len(m.Topics())),
		`all("#traces polyline").length === 2`, `all("#heat td").length > 0`)

	r.click(`#list a[href="#topic-3"]`)
	r.Expect(showing(3), `location.hash === "#topic-3"`, fmt.Sprintf(`text("#topic h2") === %q`, m.Topics()[2].Label),
		fmt.Sprintf(`text("blockquote") === %q`, m.Topics()[2].Examples[0].Text))
	r.click("#next")
	r.Expect(showing(4))
	r.click(`#map a[href="#topic-2"] circle`)
	r.Expect(showing(2), `inView("#topic")`, `one("#map [aria-current]").getAttribute("href") === "#topic-2"`)
	r.Expect(`new Promise(done => { onpopstate = () => done(true); history.back() })`)
	r.Do(chromedp.Poll[chromedp.Void](showing(4)))

	r.Expect(`window.nearest = one("#near a").hash`)
	r.click("#near a")
	r.Expect(`location.hash === nearest`, `text("#multiples figcaption").includes("%")`)
	r.click(`#measure [value=count] + span`)
	r.Expect(`text("#multiples figcaption").includes("word")`)
}

func (r reportTab) worksByKeyboard() {
	m := posts(r.t)
	r.show(m, 1280)
	r.slash()
	r.press(kb.ArrowDown, kb.ArrowDown)
	r.Expect(showing(2), `document.activeElement.hash === "#topic-2"`)
	r.press(kb.Tab)
	r.Expect(`!document.activeElement.matches("#list a")`) // one press leaves the list

	r.Do(chromedp.Focus(chromedp.CSS("#slider")))
	r.press(kb.Home)
	r.Expect(fmt.Sprintf(`text("#words th") === %q`, m.Words(2, 1)[0].Word), `window.frequent = text("#words")`)
	r.press(kb.End)
	r.Expect(`text("#words") !== frequent`)

	r.Do(chromedp.Focus(chromedp.CSS("#volume svg")))
	r.press(kb.ArrowLeft)
	r.Expect(`one("#volume .chosen")`, `!text("#volume figcaption").includes("Peak")`)

	r.Do(chromedp.Focus(chromedp.CSS("#map a")))
	r.press(kb.ArrowRight, kb.ArrowRight, kb.Enter)
	r.Expect(showing(3), `document.activeElement.id === "topic"`)

	r.show(awkward(r.t), 1280)
	r.slash()
	r.press("CAFE")
	r.Expect(`text("#found") === "1 topic found"`, `text("#words mark") === "café"`, `text(".cloud .hit") === "café"`, `all("#map .missed").length === 2`)
	r.press(" zzz")
	r.Expect(`text("#found") === "0 topics found"`)
	r.press(kb.Escape)
	r.Expect(`!one("#all").hidden`, `!one("mark")`)
	r.Do(chromedp.Evaluate[chromedp.Void](`one("#search").value = "京"; one("#search").dispatchEvent(new Event("input"))`))
	r.Expect(`text("#hits small") === "東京"`)
}

func (r reportTab) worksOnAPhone() {
	r.show(posts(r.t), 340)
	r.Expect(mapIsClear)
	r.click(`#list a[href="#topic-2"]`)
	r.Expect(showing(2), `inView("#topic")`)
	r.click(".back")
	r.Expect(`inView("#search")`)
}

func (r reportTab) keepsHostileTextAsText() {
	for _, width := range []int64{340, 1280} {
		r.show(awkward(r.t), width)
		r.click(`#list a[href="#topic-3"]`)
		r.Expect(`!window.pwned`, `all("script").length === 2`, `!one("img")`, `document.documentElement.scrollWidth <= innerWidth`,
			`all(".cloud text").some(word => word.textContent === "</svg>")`, `text("#heat").includes("<script>")`,
			fmt.Sprintf(`["h1", "title", "blockquote", ".notes", "#unreadable"].every(s => text(s).includes(%q))`, attack))
	}
}

func (r reportTab) copesWithOddModels() {
	r.show(awkward(r.t), 1280)
	r.Expect(`text("#topic .status").includes("stability")`,
		`all("#chains tr").length === 3`, `all("#chains .badge").length === 1`, `all("#traces polyline").length === 4`)

	r.show(oneTopic(r.t), 1280)
	r.Expect(`!one("#map, #time, #groups, #near, #chains")`, `text(".status").includes("before it was seen to settle")`)

	r.show(rowless(r.t), 1280)
	r.Expect(`one("#map circle")`, `!one("#time, #groups, blockquote")`)

	r.show(updated(r.t), 1280)
	r.Expect(`text(".status").includes("The latest update added 1 topic")`, `all("#list .badge").length === 1`)
	r.click("#list a:has(.badge)")
	r.Expect(`text("#topic h2").includes("rain")`, `one("#topic .badge")`)
}

// With -screenshot, this makes the manual's pictures again.
func TestScreenshot(t *testing.T) {
	if !*screenshot {
		t.Skip("needs -screenshot")
	}
	r := reportTab{browsertest.Start(t), t}
	r.show(posts(t), 1280)
	r.Do(chromedp.EmulateViewport(1280, 1080))
	clouds, _, err := export.Clouds(posts(t), export.CloudOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for name, picture := range map[string][]byte{
		"report.png":   browsertest.Run(r.Tab, chromedp.CaptureScreenshot()),
		"overview.png": bytesOf(t, clouds[1]),
	} {
		if name == "report.png" && len(picture) > 300_000 {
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

package export_test

import (
	"encoding/xml"
	"fmt"
	"image/png"
	"os"
	"slices"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hdptopics/hdptopics/export/internal/browsertest"
)

func (r reportTab) keepsFiltersAndTheSearch() {
	m := threeThemes(r.t)
	group := m.ByGroup()[0].Name
	hasGroup := fmt.Sprintf(`all(".chip").some(chip => chip.textContent.startsWith(%q))`, group)
	r.show(m, 1280)
	r.open(fmt.Sprintf(`#heat a[href="#theme-1?group=%s"]`, group))
	r.open("#members a")
	r.Expect(hasGroup, `text(".kicker").startsWith("Topic")`)
	r.open("#detail .chart svg")
	r.Expect(hasGroup, `all(".chip").length === 2`)
	r.open(".chip:nth-of-type(2)")
	r.slash()
	r.press("th")
	r.Expect(hasGroup, `all(".chip").length === 1`, `location.hash.endsWith("&q=th")`)
	searched := fmt.Sprintf(`one("#search").value === "th" && one(".documents mark") && text("#shown") === %q`, browsertest.Eval[string](r.Tab, `text("#shown")`))

	r.Do(chromedp.Reload())
	r.addHelpers()
	r.Expect(hasGroup, searched) // at once, since the page has not loaded until its documents are there
	r.click("#close")
	r.Expect(`new Promise(done => { onpopstate = () => setTimeout(done, 0, true); history.back() })`, hasGroup, searched)
}

func (r reportTab) suitsAPhone() {
	r.show(posts(r.t), 340)
	r.open("#theme-list strong")
	r.Expect(`one(".documents li").getBoundingClientRect().top < 600`)
	r.Do(chromedp.Focus(chromedp.CSS("#found-documents .more")))
	r.press(kb.Enter)
	r.Expect(`document.activeElement === all(".documents li")[5]`,
		`(box => box.top >= 0 && box.bottom <= innerHeight + 1)(document.activeElement.getBoundingClientRect())`)
}

// savesPictures saves every figure of the page and of a panel, with hostile names in them.
func (r reportTab) savesPictures() {
	r.show(awkward(r.t), 1280)
	saved := func(selector string, i int, ending string) *os.File {
		f, err := os.Open(r.Download("*."+ending, func() { r.Expect(fmt.Sprintf(`!all("%s .%s")[%d].click()`, selector, ending, i)) }))
		if err != nil {
			r.t.Fatal(err)
		}
		r.t.Cleanup(func() { f.Close() })
		return f
	}
	check := func(selector string, wanted ...string) {
		var texts []string
		for i := range browsertest.Eval[int](r.Tab, fmt.Sprintf(`all("%s .svg").length`, selector)) {
			var picture struct {
				Title string   `xml:"title"`
				Texts []string `xml:"text"`
				All   string   `xml:",innerxml"`
			}
			if err := xml.NewDecoder(saved(selector, i, "svg")).Decode(&picture); err != nil || len(picture.Texts) < 4 {
				r.t.Fatalf("picture %d of %s has the texts %q: %v", i, selector, picture.Texts, err)
			}
			for _, fault := range []string{"NaN", "undefined", "var(", "oklch", "<script"} {
				if strings.Contains(picture.All, fault) {
					r.t.Errorf("the picture %q has %s", picture.Title, fault)
				}
			}
			texts = append(texts, picture.Texts...)
			r.Expect(`new Promise(done => setTimeout(done, 110, true))`) // Chromium drops an eleventh download in a second
		}
		for _, text := range wanted {
			if !slices.Contains(texts, text) {
				r.t.Errorf("no picture of %s says %q", selector, text)
			}
		}
		if c, err := png.DecodeConfig(saved(selector, 0, "png")); err != nil || c.Width != 3200 || c.Height != 1800 {
			r.t.Errorf("the PNG is %d by %d: %v", c.Width, c.Height, err)
		}
	}
	check("main", "Each theme’s share of all words", "Map of the topics", "Events", "95% interval", "Themes by group", "Other chains")
	r.open(`#theme-list a[href="#theme-3"] strong`)
	check("#panel", "The commonest words of topic 3", "Lines are 95% intervals.", "In this topic")
}

func (r reportTab) copiesTables() {
	m := awkward(r.t)
	r.show(m, 1280)
	copied := func(button string) (rows [][]string) {
		r.Expect(`(window.forms = {}, DataTransfer.prototype.setData = (type, text) => { forms[type] = text })`)
		r.click(button)
		r.Expect(fmt.Sprintf(`text(%q) === "Copied"`, button))
		for line := range strings.Lines(browsertest.Eval[string](r.Tab, `forms["text/plain"]`)) {
			rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
		}
		r.Expect(fmt.Sprintf(`(page => page.querySelectorAll("td, th").length === %d && !page.querySelector("script, img"))(
			new DOMParser().parseFromString(forms["text/html"], "text/html"))`, len(rows)*len(rows[0])))
		return rows
	}
	theme := m.Themes()[0]
	if rows := copied("#theme-tools .copy"); len(rows) != 4 || rows[1][0] != theme.Title() || rows[1][1] != fmt.Sprintf("%.2f%%", 100*theme.Share) {
		r.t.Errorf("the themes were copied as %q", rows)
	}
	if rows := copied("#heat .copy"); len(rows) != 4 || len(rows[0]) != 4 {
		r.t.Errorf("the groups were copied as %q", rows)
	}
	r.Expect(`one(".wide-hint").hidden`, `all("main table").every(table => table.closest("section").querySelector(".copy"))`)
	r.open(`#theme-list a[href="#theme-3"] strong`)
	if rows := copied("#filters .copy"); len(rows) != 101 || !strings.HasPrefix(rows[1][len(rows[1])-1], "'"+attack) {
		r.t.Errorf("%d documents were copied, the first as %q", len(rows)-1, rows[1])
	}
}

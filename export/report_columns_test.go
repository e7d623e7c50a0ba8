package export_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// reviews have a shop, a mood and stars. Fruit is mostly of the north shop, and sport is mostly angry.
func reviews() []corpus.Document {
	docs, rng := planted(fruit, sport, weather), rand.New(rand.NewPCG(3, 4))
	for i := range docs {
		shop, mood := []string{"north", "south & <east>"}[rng.IntN(2)], []string{"angry", "calm"}[rng.IntN(2)]
		if i%3 == 0 && rng.IntN(4) > 0 {
			shop = "north"
		} else if i%3 == 1 && rng.IntN(4) > 0 {
			mood = "angry"
		}
		docs[i].Group, docs[i].Time = "", time.Date(2024, 1, 1+rng.IntN(400), 0, 0, 0, 0, time.UTC)
		docs[i].Columns, docs[i].Values = []string{"shop", "mood", "stars"}, []string{shop, mood, fmt.Sprint(1 + i%3 + rng.IntN(3))}
	}
	return docs
}

var reviewed = once(func(ctx context.Context) (*hdptopics.Model, error) {
	return hdptopics.Fit(ctx, stream(reviews()), hdptopics.Options{By: []string{"shop", "mood", "stars"}, Period: "quarter", Sampler: crf.Options{Topics: 3}})
})

func (r reportTab) comparesByColumns() {
	m, docs := reviewed(r.t), reviews()
	count := func(values ...string) (n int) { // in theme 1
		for row, d := range m.Documents() {
			if d.Theme == 1 && !slices.ContainsFunc(values, func(v string) bool { return !slices.Contains(docs[row].Values, v) }) {
				n++
			}
		}
		return n
	}
	pick := func(selector, option string) {
		r.Expect(fmt.Sprintf(`(menu => {
			menu.selectedIndex = [...menu.options].findIndex(o => o.text === %q);
			return menu.selectedIndex >= 0 && menu.dispatchEvent(new Event("change", { bubbles: true }));
		})(one(%q))`, option, selector))
	}
	const shown = ".column:not([hidden])"
	shop := m.Columns()[0]
	effect, north := shop.Effects[0], `a[href="#theme-1?c.shop=north"]`
	for _, width := range []int64{340, 1280} {
		r.show(m, width)
		r.Expect(fmt.Sprintf(`text('%s .heat %s') === "%.0f"`, shown, north, math.Round(100*shop.Values[0].Themes[0].Share)),
			fmt.Sprintf(`all("%s .heat .apart").length === %d`, shown, len(shop.Findings)), `text("#leading").includes("shop: north stands out")`,
			fmt.Sprintf(`text("%s .estimates").includes("%+.1f (%+.1f to %+.1f)")`, shown, 100*effect.Change, 100*effect.Low, 100*effect.High),
			`text(".status").startsWith("Q1 2024 to ")`, `text("#volume .axis").startsWith("Q1 2024")`)
	}
	if printed := strings.Join(r.Print(), ""); !strings.Contains(printed, "mood: calm against angry") || !strings.Contains(printed, "Mean stars") {
		r.t.Errorf("not every compared column is printed:\n%s", printed)
	}

	pick("#compare-what", "Share whose mood is angry")
	crossed := shown + ` a[href="#theme-1?c.shop=north&c.mood=angry"]`
	r.Do(chromedp.Poll[chromedp.Void](fmt.Sprintf(`!!one('%s')`, crossed)))
	r.Expect(fmt.Sprintf(`one('%s').title === "%d of %d documents"`, crossed, count("north", "angry"), count("north")))
	r.open(crossed)
	r.Expect(listing(count("north", "angry")), `all(".chip").length === 2`)
	pick(`#menus [name="c.shop"]`, "shop: south & <east>")
	r.Expect(listing(count("south & <east>", "angry")))
	pick(`#menus [name="c.stars"]`, "stars: 2")
	r.Expect(listing(count("south & <east>", "angry", "2")))
	r.click("#close")

	pick("#compare-by", "stars")
	r.Expect(fmt.Sprintf(`text("%s .estimates").includes("%.3g (")`, shown, m.Columns()[2].Scores[0].Mean), sound)
}

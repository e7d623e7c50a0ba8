package report

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/browsertest"
)

// A busy model has more groups, events and differences than the screen shows at first.
type busy struct{ *large }

const busyGroups, busyEvents, busyDifferences = 24, 78, 31

func (m busy) ByGroup() []hdptopics.Slice { return m.slices(busyGroups, "outlet%d") }

// Themes has a first one that is unstable, and that a language model has named.
func (m busy) Themes() []hdptopics.Theme {
	themes := m.large.Themes()
	first := &themes[0]
	first.Topics, first.Stability = []int{30, 60}, 0.21
	first.Name, first.NamedBy, first.Summary = "<b>Delays</b>", "namer", "Flights *left* <i>late</i>."
	return themes
}

func (m busy) Events() (events []hdptopics.Event) {
	for i := range busyEvents {
		events = append(events, hdptopics.Event{Topic: 1 + i%len(m.topics), Start: year(i), End: year(i + 1), Documents: 700 + i, Expected: 0.1})
	}
	return events
}

func (m busy) Findings() (findings []hdptopics.Finding) {
	for i := range busyDifferences {
		findings = append(findings, hdptopics.Finding{Theme: 1 + i%largeThemes, Group: "outlet1900", Share: 0.601 + float64(i)/100, Base: 0.1, Unstable: i == 0})
	}
	return findings
}

func TestPrintGivesAWholeDocument(t *testing.T) {
	tab := browsertest.Start(t)
	m := busy{newLarge(60, "a")}
	m.rows = 3000
	page := pageOf(t, m)
	printed := func(wanted ...string) string {
		t.Helper()
		headings, sheets := browsertest.Eval[[]string](tab, `[...document.querySelectorAll("h2, h3")].map(h => h.textContent.toLowerCase())`), tab.Print()
		for i, sheet := range sheets {
			body := strings.TrimSpace(strings.Replace(sheet, fmt.Sprintf("%d of %d", i+1, len(sheets)), "", 1))
			for _, heading := range headings {
				if squeezed(body[strings.LastIndex(body, "\n")+1:]) == squeezed(heading) {
					t.Errorf("sheet %d ends in the heading %q", i+1, heading)
				}
			}
		}
		all := squeezed(strings.Join(sheets, ""))
		for _, text := range wanted {
			if !strings.Contains(all, squeezed(text)) {
				t.Errorf("%q is not printed", text)
			}
		}
		return all
	}

	tab.Open("report.html", page, 1280, 800)
	wanted := []string{"Share of words", "Method and settings", "<b>Delays</b> unstable", "Flights *left* <i>late</i>.", "stability 21%", "1 theme is unstable"}
	tab.Expect(`document.querySelector("#contrasts li").textContent.includes("the theme is unstable")`,
		`!document.querySelector("#leading").textContent.includes("60.1%")`,
		fmt.Sprintf(`document.querySelector("#theme-list .words").textContent.startsWith(%q)`, m.words[0][0].Word))
	for i := range busyGroups {
		wanted = append(wanted, fmt.Sprint("outlet", 1900+i))
	}
	for i := range busyEvents {
		wanted = append(wanted, fmt.Sprint(700+i, " documents"))
	}
	for i := range busyDifferences {
		wanted = append(wanted, fmt.Sprint(60+i, ".1% of its words"))
	}
	tab.Expect(`!addEventListener("beforeprint", () => window.mapWidth = document.querySelector("#map svg").viewBox.baseVal.width)`)
	if all := printed(wanted...); regexp.MustCompile("click|showall|copytable").MatchString(all) {
		t.Error("the page's controls are printed")
	}
	const paperWidth, labelPoints = 688, 7.5
	tab.Expect(fmt.Sprintf("%v * %v / mapWidth >= 6.5", labelPoints, paperWidth), `document.querySelector("#map svg").viewBox.baseVal.width > 1000`)

	tab.Expect(`!document.querySelector(".wide-hint").hidden`) // on the screen, so many groups must scroll

	tab.Open("report.html#theme-2", page, 1280, 800)
	first := browsertest.Eval[string](tab, `document.querySelector("blockquote").textContent`)
	all := printed("Share of each year’s words", "Peak:", "outlet1923", "100 documents", first, "These are the first 20 of 100.")
	if strings.Count(all, squeezed(first)) != 1 || strings.Contains(all, squeezed("Method and settings")) {
		t.Error("the theme is printed more than once, or with the page behind it")
	}
	tab.Expect(`document.querySelectorAll("#detail .bars tr").length === 8`)
}

// squeezed takes out the case and the spaces, which print changes.
func squeezed(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), "")) }

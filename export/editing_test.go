package export_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/export/internal/browsertest"
)

func TestEditingInABrowser(t *testing.T) {
	r := reportTab{browsertest.Start(t), t}
	r.keepsEditsForTheirModel()
	r.mergesOnlyOnPurpose()
	r.undoesWhatWasApplied()
	r.previewsWhatIsApplied()
}

// editable shows a model with no edits left from before, and gives expressions helpers that edit.
func (r reportTab) editable(m *hdptopics.Model) {
	r.t.Helper()
	r.Expect(`location.protocol !== "file:" || !localStorage.clear()`)
	r.reopen(m)
}

func (r reportTab) reopen(m *hdptopics.Model) {
	r.t.Helper()
	r.show(m, 1280)
	r.Do(chromedp.Evaluate[chromedp.Void](`
		var visit = hash => { history.pushState(null, "", hash); dispatchEvent(new Event("popstate")); return true; };
		var type = name => { one("#rename").click(); return document.execCommand(name ? "insertText" : "delete", false, name); };
		var rename = async name => { type(name); one("#name").dispatchEvent(new Event("blur")); await null; return true; };
		var choose = (id, option) => {
			const menu = one(id);
			menu.selectedIndex = typeof option === "number" ? option : [...menu.options].findIndex(o => o.text.includes(option));
			menu.dispatchEvent(new Event("change"));
			return menu.selectedIndex > 0 && !one(id + "-now").click();
		};
		var preview = () => all("#theme-list a").map(a => [a.hash, a.querySelector("strong").textContent, a.querySelector(".value").textContent])
			.map(([hash, name, share]) => {
				visit(hash);
				for (let more; (more = one("#members ~ .more:not([hidden])")); ) more.click();
				return [name, share, ...all("#members li").map(li => li.querySelector("bdi").textContent + li.querySelector(".value").textContent).sort()].join("|");
			}).sort().join("\n");`))
}

func (r reportTab) do(expression string, args ...any) {
	r.t.Helper()
	if expression = fmt.Sprintf(expression, args...); !browsertest.Eval[bool](r.Tab, "(async () => Boolean("+expression+"))()") {
		r.t.Fatalf("not true: %s", expression)
	}
}

// apply saves the page's codebook, and returns the model that it gives and its path.
func (r reportTab) apply(m *hdptopics.Model) (*hdptopics.Model, string) {
	r.t.Helper()
	path := r.Download("codebook.csv", func() { r.do(`!one("#save").click()`) })
	codes, err := export.ReadCodebook(r.t.Context(), m, path, source.Options{})
	if err == nil {
		m, err = m.Edit(codes)
	}
	if err != nil {
		r.t.Fatal(err)
	}
	return m, path
}

func (r reportTab) preview() string {
	r.t.Helper()
	return browsertest.Eval[string](r.Tab, "preview()")
}

func (r reportTab) load(path string) {
	r.t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		r.t.Fatal(err)
	}
	text, _ := json.Marshal(string(data))
	r.do(`await new Promise(done => {
		const transfer = new DataTransfer(), input = one("#codebook-file");
		transfer.items.add(new File([%s], "codebook.csv"));
		input.files = transfer.files;
		input.dispatchEvent(new Event("change"));
		const poll = () => (input.value ? setTimeout(poll) : done(true));
		poll();
	})`, text)
}

func (r reportTab) keepsEditsForTheirModel() {
	const name = `=Floods, "big" & 東京`
	m := threeThemes(r.t)
	r.editable(m)
	r.do(`one("#edits").hidden && visit("#theme-2") && await rename("Daily life") && visit("#topic-1") && type(%q)`, name)
	path := r.Download("codebook.csv", func() { r.click("#save") }) // without Enter
	if codes, err := export.ReadCodebook(r.t.Context(), m, path, source.Options{}); err != nil || codes[0].Name != name {
		r.t.Fatalf("the page saved %v, %v", codes, err)
	}
	edited := r.preview()
	if r.reopen(m); r.preview() != edited {
		r.t.Errorf("the page came back as\n%s\nnot\n%s", r.preview(), edited)
	}
	r.do(`text("#edit-count") === "Saved" && !one("#undo").click() && text("#theme-list").includes("Daily life") && !text("#theme-list").includes("東京")`)
	r.reopen(posts(r.t))
	r.do(`one("#edits").hidden && !text("#theme-list").includes("Daily life")`)

	r.editable(m)
	if r.load(path); r.preview() != edited {
		r.t.Errorf("the codebook loads as\n%s\nnot\n%s", r.preview(), edited)
	}
	r.editable(awkward(r.t))
	r.load(path)
	r.do(`text("#edit-problem").includes("Nothing was loaded") && text("#edit-count") === "No edits"`)
}

func (r reportTab) mergesOnlyOnPurpose() {
	m := threeThemes(r.t)
	r.editable(m)
	r.do(`visit("#theme-2") && await rename(%q) && text("#edit-problem").includes("another theme")`, m.Themes()[0].Label)
	r.do(`!one("#merge").focus()`)
	r.press(kb.ArrowDown)
	r.do(`all("#theme-list a").length === 3 && text("#edit-count") === "No edits"`)
	r.click("#merge-now")
	r.do(`all("#theme-list a").length === 2 && !one("#outdated").hidden && %s`, sound)
}

func (r reportTab) undoesWhatWasApplied() {
	m := threeThemes(r.t)
	host, guest, noise := m.Themes()[0].Topics[0], m.Themes()[1].Topics[0], m.Themes()[0].Topics[1]
	r.editable(m)
	r.do(`visit("#topic-%d") && await rename("Guest") && visit("#theme-2") && await rename("Second") && visit("#theme-3") && await rename("Third")`, guest)
	named, _ := r.apply(m)
	r.editable(named)
	before := r.preview()
	r.do(`visit("#topic-%d") && choose("#merge", %q) && visit("#topic-%d") && !one("#aside").click()`, guest, m.Topics()[host-1].Label, noise)
	r.do(`visit("#theme-3") && choose("#merge", %q)`, m.Themes()[0].Label)
	merged, _ := r.apply(named)

	r.editable(merged)
	heir := func(id int) int {
		return 1 + slices.IndexFunc(merged.Topics(), func(t hdptopics.Topic) bool { return slices.Contains(t.Parts, id) })
	}
	r.do(`visit("#topic-%d") && !one("#separate").click() && visit("#topic-%d") && !one("#restore").click()`, heir(guest), heir(noise))
	r.do(`visit("#theme-1") && choose("#return", "Third") && %s`, sound)
	undone := r.preview()
	restored, _ := r.apply(merged)
	if r.editable(restored); undone != before || r.preview() != before {
		r.t.Errorf("before:\n%s\nundone in the page:\n%s\napplied:\n%s", before, undone, r.preview())
	}
}

// previewsWhatIsApplied presses the page's controls at random, for several rounds.
func (r reportTab) previewsWhatIsApplied() {
	m, rng := threeThemes(r.t), rand.New(rand.NewPCG(28, 1))
	names := []string{"", "1", "2", "noise", "Noise", "?? unclear", "???", "#NAME?", "Money", "money", "Rest", `"3"`, "+x"}
	r.editable(m)
	for round := range *editRounds {
		var steps []string
		for range 8 {
			r.do(`visit((links => links[%d %% links.length].hash)(all("#theme-list a")))`, rng.IntN(100))
			if rng.IntN(3) > 0 {
				r.do(`visit((links => links[%d %% links.length].hash)(all("#members a")))`, rng.IntN(100))
			}
			steps = append(steps, browsertest.Eval[string](r.Tab, fmt.Sprintf(`(async () => {
				const controls = all(".controls > :not([hidden]), #undo"), control = controls[%d %% controls.length], said = text("#title h2") + ": " + control.id;
				if (control.id === "rename") await rename(%q);
				else if (control.options) choose("#" + control.id, 1 + %d %% (control.options.length - 1));
				else control.click();
				return said + " → " + text("#title h2");
			})()`, rng.IntN(100), names[rng.IntN(len(names))], rng.IntN(100))))
		}
		want := r.preview()
		next, path := r.apply(m)
		r.editable(m)
		if r.load(path); r.preview() != want {
			r.t.Fatalf("round %d, %q: the codebook loads as\n%s\nnot\n%s", round, steps, r.preview(), want)
		}
		if r.editable(next); r.preview() != want {
			r.t.Fatalf("round %d, %q, %q: the page showed\n%s\nand the result is\n%s", round, steps, next.Changes(), want, r.preview())
		}
		m = next
	}
}

var editRounds = flag.Int("edit-rounds", 3, "rounds of random edits in the browser")

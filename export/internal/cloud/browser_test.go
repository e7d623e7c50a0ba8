package cloud

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/hdptopics/hdptopics/export/internal/browsertest"
)

// overlapping has the browser draw each text of an SVG half transparent, and
// returns the pixels that are darker than one text can make them.
const overlapping = `async (source, family) => {
	const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
	if (family) svg.setAttribute("font-family", family);
	svg.querySelectorAll("rect").forEach(rect => rect.remove());
	svg.querySelectorAll("text").forEach(text => text.setAttribute("opacity", 0.4));
	const image = new Image();
	image.src = "data:image/svg+xml," + encodeURIComponent(new XMLSerializer().serializeToString(svg));
	await image.decode();
	const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
	context.drawImage(image, 0, 0);
	const pixels = context.getImageData(0, 0, image.width, image.height).data;
	const found = {inked: 0, shared: []};
	for (let i = 0; i < pixels.length / 4; i++) {
		if (pixels[4 * i + 3] > 0) found.inked++;
		if (pixels[4 * i + 3] > 110) found.shared.push([i % image.width, Math.floor(i / image.width)]);
	}
	return found;
}`

func TestNoOverlapInABrowserWhateverTheFont(t *testing.T) {
	tab := browsertest.Start(t)
	tab.Open("blank.html", []byte(`<!DOCTYPE html><link rel="icon" href="data:,">`), 800, 600)
	shared := func(pic *Picture, family string) [][2]int {
		svg, _ := render(t, pic)
		source, _ := json.Marshal(string(svg))
		found := browsertest.Eval[struct {
			Inked  int      `json:"inked"`
			Shared [][2]int `json:"shared"`
		}](tab, fmt.Sprintf("(%s)(%s, %q)", overlapping, source, family))
		if found.Inked < 10_000 {
			t.Fatalf("only %d pixels were drawn", found.Inked)
		}
		return found.Shared
	}

	clash := slide(english)
	clash.texts[1].X, clash.texts[1].Y = clash.texts[0].X, clash.texts[0].Y
	if len(shared(clash, "")) == 0 {
		t.Fatal("the check misses an overlap")
	}

	var panels []Panel
	for seed := range uint64(4) {
		words := [][]Word{english, mixed}[seed%2]
		panels = append(panels, Panel{Name: "12", Label: "mammoth, 東京, مستشفى, " + hostile[len(hostile)-1].Text, Note: "5.0%", Words: Layout(words, seed+2)})
	}
	for name, pic := range map[string]*Picture{"english": slide(english), "mixed": slide(mixed), "sheet": Sheet("4 topics", "all", panels)} {
		for _, family := range []string{"", "DejaVu Sans", "Noto Sans", "serif", "monospace"} {
			if at := shared(pic, family); len(at) > 0 {
				t.Errorf("%s in font %q: %d pixels are shared, the first at %v", name, family, len(at), at[0])
			}
		}
	}
}

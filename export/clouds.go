package export

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
	"github.com/hdptopics/hdptopics/export/internal/report"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// CloudOptions says how to draw word clouds. The zero value is the default.
type CloudOptions struct {
	// Font is the path of a TTF, OTF or TTC file for the PNGs. What it lacks
	// comes from the built-in font, which has Latin, Greek and Cyrillic, and
	// then from the fonts of the system.
	Font string
}

// Validate returns the error that [Clouds] would give for the font, so that it
// can be known before a long fit.
func (o CloudOptions) Validate() error {
	_, err := cloud.OpenFont(o.Font)
	return err
}

const (
	cloudWords  = 50
	sheetWords  = 22
	sheetThemes = 30
)

// Pictures returns the [Report] and then the [Clouds], in less time than the two take apart.
func Pictures(m *hdptopics.Model, o CloudOptions) (files []File, warnings []string, err error) {
	d := &drawing{model: m}
	if files, warnings, err = d.clouds(o); err != nil {
		return nil, nil, err
	}
	return slices.Insert(files, 0, d.report()), warnings, nil
}

// Report returns report.html, a page about the model that needs no other file
// and no network.
func Report(m *hdptopics.Model) File { return (&drawing{model: m}).report() }

// Clouds returns a sheet of the themes, clouds/overview, and a word cloud for
// each theme and each topic, clouds/theme-ID and clouds/topic-ID, all as .svg
// and .png. The warnings name words that the PNGs must leave out for want of glyphs.
func Clouds(m *hdptopics.Model, o CloudOptions) (files []File, warnings []string, err error) {
	return (&drawing{model: m}).clouds(o)
}

// A drawing is the pictures of one model, which lay out each cloud once.
type drawing struct {
	model   *hdptopics.Model
	layouts sync.Map // a cloud's id and words → func() []cloud.Text
}

func (d *drawing) clouds(o CloudOptions) (files []File, warnings []string, err error) {
	m := d.model
	font, err := cloud.OpenFont(o.Font)
	if err != nil {
		return nil, nil, err
	}
	add := func(name string, draw func(*cloud.Font) *cloud.Picture) {
		files = append(files,
			File{"clouds/" + name + ".svg", func(w io.Writer) error { return draw(nil).WriteSVG(w) }},
			File{"clouds/" + name + ".png", func(w io.Writer) error { return draw(font).WritePNG(w, font) }})
	}

	themes := slices.DeleteFunc(slices.Clone(m.Themes()), func(t hdptopics.Theme) bool { return t.Tokens == 0 || t.Noise })
	var tiles []panel
	for _, t := range themes[:min(len(themes), sheetThemes)] {
		caption := cloud.Panel{Name: fmt.Sprint(t.ID), Label: t.Title(), Note: prose.Percent(t.Share)}
		tiles = append(tiles, d.panel(t.ID, caption, m.ThemeWords(t.ID, sheetWords)))
	}
	heading, note := sheetHeading(themes, len(tiles))
	add("overview", func(f *cloud.Font) *cloud.Picture {
		panels := make([]cloud.Panel, len(tiles))
		for i, p := range tiles {
			panels[i] = p.in(f)
		}
		return cloud.Sheet(heading, note, panels)
	})

	var drawn []cloud.Word
	var texts []string
	slide := func(kind string, id int, name string, share float64, words []hdptopics.Word) {
		p := d.panel(id, cloud.Panel{Name: fmt.Sprint(kind, " ", id), Label: name, Note: prose.Percent(share) + " of all words"}, words)
		drawn, texts = append(drawn, p.words...), append(texts, name)
		add(fmt.Sprint(strings.ToLower(kind), "-", id), func(f *cloud.Font) *cloud.Picture { return cloud.Slide(p.in(f)) })
	}
	for _, t := range themes {
		slide("Theme", t.ID, t.Title(), t.Share, m.ThemeWords(t.ID, cloudWords))
	}
	for _, t := range m.TopicsBySize() {
		slide("Topic", t.ID, t.Title(), t.Share, m.Words(t.ID, cloudWords))
	}
	for _, w := range drawn {
		texts = append(texts, w.Text)
	}
	font = font.Completed(texts, cloud.SystemFolders())
	return files, missingGlyphs(font.Lacks(drawn)), nil
}

func (d *drawing) report() File {
	return File{"report.html", func(w io.Writer) error {
		return report.Write(w, d.model, func(id int, words []hdptopics.Word) []cloud.Text {
			return d.panel(id, cloud.Panel{}, words).layout()
		})
	}}
}

// A panel is a theme's or a topic's cloud, laid out when first needed.
type panel struct {
	caption cloud.Panel
	words   []cloud.Word
	seed    uint64
	layout  func() []cloud.Text
}

func (d *drawing) panel(id int, caption cloud.Panel, words []hdptopics.Word) panel {
	p := panel{caption: caption, seed: d.model.Run().Options.Seed<<20 + uint64(id)}
	key := binary.AppendUvarint(nil, uint64(id))
	for _, w := range words[:min(len(words), cloudWords)] {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(w.ID)), uint64(w.Count))
		p.words = append(p.words, cloud.Word{Text: w.Word, Weight: w.Count})
	}
	layout, _ := d.layouts.LoadOrStore(string(key), sync.OnceValue(func() []cloud.Text { return cloud.Layout(p.words, p.seed) }))
	p.layout = layout.(func() []cloud.Text)
	return p
}

// in returns the panel for a PNG's font, or with nil for an SVG. The two are
// the same picture wherever the font allows.
func (p panel) in(f *cloud.Font) cloud.Panel {
	c := p.caption
	if f == nil || f.Assumed(p.words) {
		c.Words = p.layout()
	} else {
		c.Words, c.Lacking = f.Layout(p.words, p.seed), len(f.Lacks(p.words))
	}
	if f != nil {
		c.Label = f.Drawable(c.Label)
	}
	return c
}

func sheetHeading(themes []hdptopics.Theme, shown int) (heading, note string) {
	if shown == len(themes) {
		return prose.Count(shown, "theme"), "with their shares of all words"
	}
	share := 0.0
	for _, t := range themes[:shown] {
		share += t.Share
	}
	return fmt.Sprintf("The %d largest of %s", shown, prose.Count(len(themes), "theme")), prose.Percent(share) + " of all words"
}

func missingGlyphs(words []string) []string {
	if len(words) == 0 {
		return nil
	}
	first := words[0] // from the largest theme
	slices.Sort(words)
	return []string{fmt.Sprintf("the PNG clouds leave out %s, such as %q, whose glyphs are missing from the font or cannot be shaped; "+
		"use the SVG clouds, or name a font with --font", prose.Count(len(slices.Compact(words)), "word"), first)}
}

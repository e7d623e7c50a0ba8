package export

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
	"github.com/hdptopics/hdptopics/export/internal/report"
	"github.com/hdptopics/hdptopics/internal/prose"
)

// CloudOptions says how to draw word clouds. The zero value is the default.
type CloudOptions struct {
	// Font is the path of a TTF, OTF or TTC file for the PNGs. What it lacks
	// comes from the built-in font, which has Latin, Greek and Cyrillic.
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
	sheetTopics = 20
)

// Clouds returns a word cloud for each topic, clouds/topic-ID, and a sheet of
// the largest topics, clouds/overview, each as .svg and .png. The warnings name
// words that the PNGs must leave out for want of glyphs.
func Clouds(m *hdptopics.Model, o CloudOptions) (files []File, warnings []string, err error) {
	font, err := cloud.OpenFont(o.Font)
	if err != nil {
		return nil, nil, err
	}
	add := func(name string, draw func(*cloud.Font) *cloud.Picture) {
		files = append(files,
			File{"clouds/" + name + ".svg", func(w io.Writer) error { return draw(nil).WriteSVG(w) }},
			File{"clouds/" + name + ".png", func(w io.Writer) error { return draw(font).WritePNG(w, font) }})
	}

	topics := m.TopicsBySize()
	var tiles []panel
	for _, t := range topics[:min(report.Main(topics), sheetTopics)] {
		tiles = append(tiles, newPanel(m, t, sheetWords, "%d", "%s"))
	}
	heading, note := sheetHeading(topics, len(tiles))
	add("overview", func(f *cloud.Font) *cloud.Picture {
		panels := make([]cloud.Panel, len(tiles))
		for i, p := range tiles {
			panels[i] = p.in(f)
		}
		return cloud.Sheet(heading, note, panels)
	})

	var missing []string
	for _, t := range topics {
		p := newPanel(m, t, cloudWords, "Topic %d", "%s of all words")
		missing = append(missing, font.Lacks(p.words)...)
		add(fmt.Sprintf("topic-%d", t.ID), func(f *cloud.Font) *cloud.Picture { return cloud.Slide(p.in(f)) })
	}
	return files, missingGlyphs(missing), nil
}

// Report returns report.html, a page about the model that needs no other file
// and no network.
func Report(m *hdptopics.Model) File {
	return File{"report.html", func(w io.Writer) error {
		return report.Write(w, m, func(t hdptopics.Topic) []cloud.Text {
			return newPanel(m, t, cloudWords, "%d", "%s").layout()
		})
	}}
}

// A panel is a topic's cloud, laid out when first needed.
type panel struct {
	caption cloud.Panel
	words   []cloud.Word
	seed    uint64
	layout  func() []cloud.Text
}

func newPanel(m *hdptopics.Model, t hdptopics.Topic, words int, nameFormat, noteFormat string) panel {
	p := panel{
		caption: cloud.Panel{Name: fmt.Sprintf(nameFormat, t.ID), Label: t.Label, Note: fmt.Sprintf(noteFormat, prose.Percent(t.Share))},
		seed:    m.Run().Options.Seed<<20 + uint64(t.ID),
	}
	for _, w := range m.Words(t.ID, words) {
		p.words = append(p.words, cloud.Word{Text: w.Word, Weight: w.Count})
	}
	p.layout = sync.OnceValue(func() []cloud.Text { return cloud.Layout(p.words, p.seed) })
	return p
}

// in returns the panel for a PNG's font, or with nil for an SVG. The two are
// the same picture wherever the font allows.
func (p panel) in(f *cloud.Font) cloud.Panel {
	c := p.caption
	if f == nil || f.Builtin() && f.Lacks(p.words) == nil {
		c.Words = p.layout()
		return c
	}
	c.Words = f.Layout(p.words, p.seed)
	const separator = ", "
	c.Label = strings.Join(slices.DeleteFunc(strings.Split(c.Label, separator), func(w string) bool { return !f.Draws(w) }), separator)
	if len(c.Words) == 0 {
		c.Label = "needs --font; see the SVG"
	}
	return c
}

func sheetHeading(topics []hdptopics.Topic, shown int) (heading, note string) {
	if shown == len(topics) {
		return prose.Count(shown, "topic"), "with their shares of all words"
	}
	share := 0.0
	for _, t := range topics[:shown] {
		share += t.Share
	}
	return fmt.Sprintf("The %d largest of %s", shown, prose.Count(len(topics), "topic")), prose.Percent(share) + " of all words"
}

func missingGlyphs(words []string) []string {
	if len(words) == 0 {
		return nil
	}
	first := words[0] // from the largest topic
	slices.Sort(words)
	return []string{fmt.Sprintf("the PNG clouds leave out %s, such as %q, whose glyphs are missing from the font or cannot be shaped; "+
		"use the SVG clouds, or name a font with --font", prose.Count(len(slices.Compact(words)), "word"), first)}
}

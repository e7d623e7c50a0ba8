// Package web reads marked-up text: HTML and Markdown.
package web

import (
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// HTML is a web page.
var HTML = &format.Format{Name: "html", Label: "HTML", Is: isHTML, Read: readHTML}

// IsSVG recognises a drawing, which is no page.
func IsSVG(f *format.File) bool { return markup.Root(f.Preview) == "svg" }

func isHTML(f *format.File) bool {
	return f.HasExtension(".html", ".htm", ".xhtml") || slices.Contains([]string{"html", "head", "body", "title", "meta"}, markup.Root(f.Preview))
}

func readHTML(f *format.File) error {
	f.Declared = markup.Charset(f.Preview)
	page, err := f.WholeText()
	if err != nil {
		return err
	}
	text := markup.Text(page)
	if !f.HoldsFormat(text) {
		if r, ok := story(page); ok {
			f.Note("read the story of the page, without the menus around it")
			return f.EmitWhole(r)
		}
	}
	return f.EmitWhole(format.Record{Text: text})
}

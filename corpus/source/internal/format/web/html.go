// Package web reads marked-up text: HTML and Markdown.
package web

import (
	"regexp"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// HTML is a web page.
var HTML = &format.Format{Name: "html", Label: "HTML", Is: isHTML, Read: readHTML}

var (
	startsHTML = regexp.MustCompile(`(?is)^(\s*<\?xml.*?>|\s*<!--.*?-->)*\s*<(!doctype html|html|head|body|title|meta)[\s>]`)
	startsSVG  = regexp.MustCompile(`(?is)^(\s*<[?!].*?>)*\s*<svg[\s>]`)
	startsXML  = regexp.MustCompile(`^\s*<\?xml\s`)
)

func startsWithTag(f *format.File) bool { return strings.HasPrefix(strings.TrimSpace(f.Preview), "<") }

// IsSVG recognises a drawing, which is no page.
func IsSVG(f *format.File) bool { return startsWithTag(f) && startsSVG.MatchString(f.Preview) }

// isHTML takes XML too: its text without the tags is the best that can be had.
func isHTML(f *format.File) bool {
	return f.HasExtension(".html", ".htm", ".xhtml") ||
		startsWithTag(f) && (startsHTML.MatchString(f.Preview) || startsXML.MatchString(f.Preview) || f.HasExtension(".xml"))
}

func readHTML(f *format.File) error {
	f.Declared = markup.Charset(f.Preview)
	page, err := f.WholeText()
	if err != nil {
		return err
	}
	return f.EmitWhole(format.Record{Text: markup.Text(page)})
}

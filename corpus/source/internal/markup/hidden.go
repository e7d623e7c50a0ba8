package markup

import (
	"bytes"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// isUnseen knows the elements whose content is no part of a page's text.
func isUnseen(tag atom.Atom) bool {
	switch tag {
	case atom.Template, atom.Svg, atom.Select, atom.Datalist, atom.Rt, atom.Rp, atom.Nav, atom.Footer:
		return true
	}
	return false
}

// isCode knows the unseen elements whose content the tokenizer gives as one piece of text.
func isCode(tag atom.Atom) bool {
	return tag == atom.Script || tag == atom.Style || tag == atom.Noscript || tag == atom.Iframe || tag == atom.Noembed || tag == atom.Noframes
}

// isVoid knows the elements that have no content and no end tag.
func isVoid(tag atom.Atom) bool {
	switch tag {
	case atom.Area, atom.Base, atom.Br, atom.Col, atom.Embed, atom.Hr, atom.Img, atom.Input, atom.Link, atom.Meta, atom.Source, atom.Track, atom.Wbr:
		return true
	}
	return false
}

// endsAtNext knows the elements whose end tag may be left out before another of their kind.
func endsAtNext(tag atom.Atom) bool {
	return tag == atom.P || tag == atom.Dd || tag == atom.Dt || tag == atom.Rt || tag == atom.Rp
}

var (
	hidingStyle = regexp.MustCompile(`(?i)(^|[;\s])(display\s*:\s*none|visibility\s*:\s*(hidden|collapse))`)
	styleRule   = regexp.MustCompile(`@[^{};]*\{([^{}]*\{[^{}]*\})*|([^{};]+)\{([^{}]*)\}`)
)

// hiddenNames are the selectors, such as ".modal" and "#cookies", that a page's styles hide.
type hiddenNames map[string]bool

// learn reads a style sheet. Rules that hold only for some media do not count.
func (h hiddenNames) learn(sheet string) {
	for _, rule := range styleRule.FindAllStringSubmatch(sheet, -1) {
		hides := hidingStyle.MatchString(rule[3])
		for selector := range strings.SplitSeq(rule[2], ",") {
			if selector = strings.TrimSpace(selector); hides {
				h[selector] = true
			} else if strings.Contains(rule[3], "display") { // it may show the element again: ".tab.active"
				for _, name := range selectorName.FindAllString(selector, -1) {
					delete(h, name)
				}
			}
		}
	}
}

var selectorName = regexp.MustCompile(`[.#][\w-]+`)

// hides reads the attributes of a start tag, and reports whether they hide the element.
func (h hiddenNames) hides(tokens *html.Tokenizer, tag atom.Atom) (hidden bool) {
	closed := tag == atom.Dialog
	for more := true; more; {
		var key, value []byte
		switch key, value, more = tokens.TagAttr(); string(key) {
		case "hidden":
			hidden = hidden || string(value) != "until-found"
		case "style":
			hidden = hidden || hidingStyle.Match(value)
		case "open":
			closed = false
		case "id":
			hidden = hidden || h["#"+string(value)]
		case "class":
			for class := range bytes.FieldsSeq(value) {
				hidden = hidden || h["."+string(class)]
			}
		}
	}
	// A script shows a whole page that is hidden while it loads.
	return (hidden || closed) && tag != atom.Html && tag != atom.Body && tag != atom.Main
}

package markup

import (
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// NodeText is Text for a part of a parsed page.
func NodeText(n *html.Node) string {
	var page strings.Builder
	html.Render(&page, n) // a Builder does not fail
	return Text(page.String())
}

// Attribute returns "" if the element has none of that name.
func Attribute(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

// DropHidden removes the elements that Text would not show from a parsed page,
// for a reader that does not look at style sheets.
func DropHidden(page *html.Node) {
	names := hiddenNames{}
	var hidden []*html.Node
	for n := range page.Descendants() {
		if n.DataAtom == atom.Style && n.FirstChild != nil {
			names.learn(n.FirstChild.Data)
		} else if n.Type == html.ElementNode {
			tag := html.NewTokenizer(strings.NewReader(html.Token{Type: html.StartTagToken, Data: "p", Attr: n.Attr}.String()))
			if tag.Next(); names.hides(tag, n.DataAtom) {
				hidden = append(hidden, n)
			}
		}
	}
	for _, n := range hidden {
		n.Parent.RemoveChild(n)
	}
}

// Root returns the name of the first element of a text, in lower case, or "html"
// if its doctype says so. It returns "" if the text starts with anything else.
func Root(start string) string {
	if !strings.HasPrefix(strings.TrimSpace(start), "<") {
		return ""
	}
	for tokens := html.NewTokenizer(strings.NewReader(start)); ; {
		switch tokens.Next() {
		case html.StartTagToken, html.SelfClosingTagToken:
			name, _ := tokens.TagName()
			return string(name)
		case html.DoctypeToken:
			if strings.HasPrefix(strings.ToLower(string(tokens.Text()))+" ", "html ") {
				return "html"
			}
		case html.TextToken:
			if strings.Trim(string(tokens.Text()), " \t\r\n]>") != "" { // "]>" ends a doctype's declarations
				return ""
			}
		case html.ErrorToken:
			return ""
		}
	}
}

package web

import (
	"strings"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"github.com/hdptopics/hdptopics/internal/text/passage"
)

var (
	// furniture is what a page itself marks as lying around its story.
	furniture    = cascadia.MustCompile(`nav, footer, aside, dialog, button, body > header, [role=navigation], [role=banner], [role=contentinfo], [role=complementary], [role=dialog]`)
	surroundings = cascadia.MustCompile(`aside, body > header, article, main, [role]`)
	links        = cascadia.MustCompile(`a[href]`)
	blocks       = cascadia.MustCompile(`ul, ol, div, td`)
	stories      = cascadia.MustCompile(`article, main, h1`)
	headlines    = cascadia.MustCompile(`h1`)
	noProse      = cascadia.MustCompile(`a[href], head, script, style, noscript, template, iframe, svg, select`)
)

// largestPage is the most bytes of which a tree is built.
const largestPage = 8 << 20

// story returns the story of a page that was saved from a site, and false for a
// page with nothing around its text.
func story(page string) (r format.Record, ok bool) {
	if len(page) > largestPage {
		return r, false
	}
	tree, err := html.Parse(strings.NewReader(page))
	if err != nil || surroundings.MatchFirst(tree) == nil && len(links.MatchAll(tree)) < 3 {
		return r, false
	}
	r.Time = published(tree)
	markup.DropHidden(tree)
	title := headline(tree)
	for _, n := range furniture.MatchAll(tree) {
		if n.Data == "button" || n.Data == "nav" || stories.MatchFirst(n) == nil {
			n.Parent.RemoveChild(n)
		}
	}
	dropMenus(tree)
	r.Text = markup.NodeText(tree)

	// What looks like the article of a forum or a list of posts is a small part,
	// and then the whole is better, unless the page gives the date of an article.
	if text := markup.NodeText(article(tree)); len(text)*4 >= len(r.Text) || r.Time != "" && passage.HasMoreWords(text, 150) {
		if r.Text = text; !strings.Contains(text[:min(len(text), len(title)+500)], title) {
			r.Text = title + "\n\n" + text
		}
	}
	return r, !format.IsBlank(r.Text)
}

// dropMenus removes the blocks that are little but links, and returns what n held.
func dropMenus(n *html.Node) (count, linked, all int) {
	if n.Type == html.TextNode {
		return 0, 0, len(strings.TrimSpace(n.Data))
	}
	for c := n.FirstChild; c != nil; {
		next := c.NextSibling
		if k, l, a := dropMenus(c); k >= 3 && l*10 >= a*9 && blocks.Match(c) {
			n.RemoveChild(c)
		} else {
			count, linked, all = count+k, linked+l, all+a
		}
		c = next
	}
	if links.Match(n) {
		return 1, all, all
	}
	return count, linked, all
}

package web

import (
	"regexp"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"golang.org/x/net/html"
)

// extraNames are the words with which sites name what they add to an article.
var extraNames = regexp.MustCompile(`(?i)comment|disqus|sidebar|related|recommend|popular|trending|share|sharing|social|promo|sponsor|advert|` +
	`newsletter|subscri|signup|cookie|consent|gdpr|popup|modal|footer|breadcrumb|pagination|\bads?\b|\bmenu`)

// article returns the smallest element that holds most of a page's prose. It
// removes from the page what is named as an extra.
func article(page *html.Node) *html.Node {
	prose := map[*html.Node]int{}
	weigh(page, prose)
	dropExtras(page, prose, prose[page])
	weigh(page, prose)
	best := page
	for n := best.FirstChild; n != nil; {
		if prose[n]*10 > prose[page]*9 && n.Data != "p" {
			best, n = n, n.FirstChild
		} else {
			n = n.NextSibling
		}
	}
	return best
}

// weigh notes the bytes of prose in each element: text that is not in a link,
// where an element has enough of its own for a sentence.
func weigh(n *html.Node, prose map[*html.Node]int) int {
	const sentence = 50
	own, within := 0, 0
	for c := range n.ChildNodes() {
		if c.Type == html.TextNode {
			own += len(strings.TrimSpace(c.Data))
		} else if c.Type == html.ElementNode && !noProse.Match(c) {
			within += weigh(c, prose)
		}
	}
	if prose[n] = within; own >= sentence {
		prose[n] += own
	}
	return prose[n]
}

// dropExtras spares an element that holds the headline or nearly all the prose,
// since a wrapper may have a name such as "with-sidebar".
func dropExtras(n *html.Node, prose map[*html.Node]int, all int) {
	for c := n.FirstChild; c != nil; {
		next := c.NextSibling
		name := markup.Attribute(c, "class") + " " + markup.Attribute(c, "id")
		if extraNames.MatchString(name) && !isMain(c, name, prose[c], all) {
			n.RemoveChild(c)
		} else {
			dropExtras(c, prose, all)
		}
		c = next
	}
}

func isMain(n *html.Node, name string, prose, all int) bool {
	if n.Data == "body" || prose*10 > all*9 || prose*10 > all && headlines.MatchFirst(n) != nil {
		return true
	}
	return prose*2 > all && !strings.Contains(strings.ToLower(name), "comment") // comments may outweigh their story
}

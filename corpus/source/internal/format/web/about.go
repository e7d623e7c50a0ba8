package web

import (
	"regexp"
	"strings"
	"time"

	"github.com/andybalholm/cascadia"
	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"golang.org/x/net/html"
)

var (
	dateName    = regexp.MustCompile(`(?i)^((article|og)[:.]published(_time)?|datePublished|(dc|dcterms?)[:.](date([:.]issued)?|available|created|issued)|parsely-pub-date|citation_publication_date)$`)
	linkedDate  = regexp.MustCompile(`"datePublished"\s*:\s*"([^"]+)"`)
	dateHolders = cascadia.MustCompile(`meta, script[type="application/ld+json"]`)
	titles      = cascadia.MustCompile(`head > title`)
	shareTitles = cascadia.MustCompile(`meta[property="og:title"]`)
	siteName    = regexp.MustCompile(`^(.{15,}) [|·»–—-] .{1,40}$`)
)

// published returns the date that a page gives for its article, or "".
func published(page *html.Node) string {
	for _, n := range dateHolders.MatchAll(page) {
		var date string
		if n.FirstChild != nil {
			if match := linkedDate.FindStringSubmatch(n.FirstChild.Data); match != nil {
				date = match[1]
			}
		}
		for _, key := range []string{"property", "name", "itemprop"} {
			if dateName.MatchString(markup.Attribute(n, key)) {
				date = markup.Attribute(n, "content")
			}
		}
		if t, _, err := dates.Parse(strings.TrimSpace(date), dates.Unknown); err == nil {
			return t.Format(time.RFC3339)
		}
	}
	return ""
}

// headline returns a page's title without the name of its site.
func headline(page *html.Node) (title string) {
	if n := shareTitles.MatchFirst(page); n != nil {
		title = markup.Attribute(n, "content")
	} else if n := titles.MatchFirst(page); n != nil && n.FirstChild != nil {
		title = n.FirstChild.Data
	}
	return siteName.ReplaceAllString(strings.Join(strings.Fields(title), " "), "$1")
}

package xml

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// Feed is RSS, in any version, or Atom. A blog's export from WordPress is RSS too.
var Feed = &format.Format{Name: "feed", Label: "RSS or Atom", HasFields: true, Is: isFeed, Read: readFeed}

// teaser matches what blogs and Reddit add to each item, however few there are.
var teaser = regexp.MustCompile(`(?m)^The post .* (appeared first|first appeared) on .*|\b(Continue reading|Read more)\W*$|submitted by\s+/u/\S+[^\[]*\[link\]\s*\[comments\]`)

func isFeed(f *format.File) bool {
	root := markup.Root(f.Preview)
	return root == "rss" || root == "feed" || root == "atom:feed" || root == "rdf:rdf" && strings.Contains(f.Preview, "purl.org/rss")
}

func readFeed(f *format.File) error {
	f.Declared = markup.Charset(f.Preview)
	isItem := func(e *element) bool { return e.name == "item" || e.name == "entry" || e.name == "atom:entry" }
	items, found := 0, false
	err := newScanner(f.Text()).each(isItem, func(e *element) error {
		items++
		values := map[string]string{}
		e.fields(func(name, value string) {
			if name = strings.TrimPrefix(name, "atom:"); values[name] == "" {
				values[name] = value
			}
		})
		first := func(names ...string) (value string) {
			for _, name := range names {
				value = cmp.Or(value, values[strings.ToLower(name)])
			}
			return value
		}
		if !slices.Contains([]string{"", "publish"}, first("wp:status")) || first("wp:post_password") != "" ||
			slices.Contains([]string{"attachment", "nav_menu_item"}, first("wp:post_type")) || first("app:control.app:draft") == "yes" {
			f.Ignore("item| not published")
			return nil
		}
		body := first("content:encoded", "content", "description", "summary", "itunes:summary", "media:group.media:description", "media:description")
		r := format.Record{
			Line: e.line, ID: first("guid", "id", "link"), Group: first(f.GroupField),
			Text: html.UnescapeString(first("title")) + "\n\n" + teaser.ReplaceAllString(plainText(body), ""),
			Time: first("pubDate", "published", "dc:date", "issued", "updated"),
		}
		for part, name := range map[*string]string{&r.ID: f.IDField, &r.Time: f.TimeField} {
			if name != "" {
				*part = first(name)
			}
		}
		if f.TextField != "" {
			r.Text = ""
			for name := range strings.SplitSeq(f.TextField, ",") {
				r.Text, found = r.Text+plainText(first(name))+"\n\n", found || first(name) != ""
			}
		}
		return f.Emit(r)
	})
	switch {
	case err != nil:
	case items == 0:
		f.Warn(0, "the feed has no items")
	case f.TextField != "" && !found:
		return format.OptionErrorf("no item has the --text-field %q", f.TextField)
	}
	return err
}

var anyTag = regexp.MustCompile(`</?[a-zA-Z][^<>]*>`)

// plainText takes a value that may be HTML.
func plainText(value string) string {
	if anyTag.MatchString(value) {
		return markup.Text(value)
	}
	return html.UnescapeString(value)
}

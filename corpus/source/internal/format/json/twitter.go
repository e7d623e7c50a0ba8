package json

import (
	"cmp"
	"html"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/tidwall/gjson"
)

// tweet knows the APIs v1.1 and v2, in which a tweet may be called a post, the
// account archive, and what the web site loads.
func (j *reader) tweet(o object) (post, bool) {
	if o.has("source_platform") { // Zeeschuimer's envelope
		o = parseObject(o.get("data").Raw)
	}
	if o.within("legacy", "full_text").Exists() {
		legacy := o.get("legacy")
		r := format.Record{ID: cmp.Or(o.text("rest_id"), legacy.Get("id_str").Str), Time: legacy.Get("created_at").Str}
		if original := legacy.Get("retweeted_status_result.result"); original.Get("legacy").Exists() {
			o = parseObject(original.Raw)
		}
		r.Text = cmp.Or(o.within("note_tweet", "note_tweet_results.result.text").Str, o.within("legacy", "full_text").Str)
		return post{Record: r, platform: "tweets"}, true
	}
	if !o.has("text") && !o.has("full_text") || j.included == nil && !slices.ContainsFunc(o, isTweetMember) {
		return post{}, false
	}
	r := format.Record{ID: o.text("id_str", "id"), Time: o.text("created_at"), Text: tweetText(o)}
	if original := o.get("retweeted_status"); original.IsObject() {
		r.Text = cmp.Or(tweetText(parseObject(original.Raw)), r.Text)
	}
	for _, reference := range append(o.get("referenced_tweets").Array(), o.get("referenced_posts").Array()...) {
		if original := parseObject(reference.Raw); original.text("type") == "retweeted" || original.text("type") == "reposted" {
			r.Text = cmp.Or(tweetText(original), j.included[original.text("id")], r.Text)
		}
	}
	if long := *format.Shared[longTweets](j.Set); long != nil {
		r.Text = wholeTweet(long, r)
	}
	return post{Record: r, platform: "tweets"}, true
}

func isTweetMember(m member) bool {
	switch m.key {
	case "id_str", "retweeted_status", "extended_tweet", "public_metrics",
		"referenced_tweets", "note_tweet", "edit_history_tweet_ids", "referenced_posts", "note_post", "edit_history_post_ids":
		return true
	}
	return false
}

func tweetText(o object) string {
	return cmp.Or(o.within("note_tweet", "text").Str, o.within("note_post", "text").Str, o.within("extended_tweet", "full_text").Str, o.text("full_text", "text"))
}

// includedTweets maps the ids of the tweets in a page's "includes" to their texts.
func includedTweets(includes gjson.Result) map[string]string {
	texts := map[string]string{}
	for _, tweet := range append(includes.Get("tweets").Array(), includes.Get("posts").Array()...) {
		o := parseObject(tweet.Raw)
		texts[o.text("id")] = tweetText(o)
	}
	return texts
}

// archivePrefix starts each data file of an account archive.
const archivePrefix = "window.YTD."

var (
	tweetsName  = regexp.MustCompile(`^tweets?(-part\d+)?\.js$`)
	notesName   = regexp.MustCompile(`^note-tweet(-part\d+)?\.js$`)
	tweetsStart = regexp.MustCompile(`^\s*window\.YTD\.tweets?\.`)
)

// HoldsTweets reports whether a file is named as the tweets of an archive are.
func HoldsTweets(e format.Entry) bool { return tweetsName.MatchString(path.Base(e.Name)) }

// Private is every part of an account archive but the tweets, so
// that direct messages are not read wherever they lie.
var Private = &format.Format{Label: privateFile, Is: isPrivate}

const privateFile = "other file| of an account archive"

func isPrivate(f *format.File) bool {
	start := strings.TrimSpace(f.Preview)
	return (strings.HasPrefix(start, archivePrefix) || strings.HasPrefix(start, "window.__THAR")) && !tweetsStart.MatchString(start)
}

// keepOnlyPosts finds the account archives of Twitter and Mastodon in a
// set, and drops all of their files but those with the posts.
func keepOnlyPosts(c *format.Set) {
	if c.Named {
		if i := slices.IndexFunc(c.Entries, HoldsTweets); i >= 0 {
			for _, e := range c.Beside(c.Entries[i]) {
				if notesName.MatchString(e.Name) {
					c.Peek(e, readLongTweets)
				}
			}
		}
		return
	}
	var tops []string
	for i, e := range c.Entries {
		dir, name := path.Dir(e.Name), path.Base(e.Name)
		switch {
		case strings.HasSuffix(name, ".js") && notesName.MatchString(name):
			c.Peek(e, readLongTweets)
			continue
		case name == "outbox.json" && c.Has(path.Join(dir, "actor.json")):
		case !strings.HasSuffix(name, ".js") || !tweetsName.MatchString(name):
			continue
		case path.Base(dir) == "data":
			dir, c.Entries[i].Folder = path.Dir(dir), path.Dir(e.Folder)
		case !c.Has(path.Join(dir, "account.js")) && !c.Has(path.Join(dir, "manifest.js")):
			continue
		}
		tops = append(tops, dir)
	}
	c.Drop(privateFile, func(e format.Entry) bool {
		return slices.ContainsFunc(tops, func(top string) bool { return top == "." || strings.HasPrefix(e.Name, top+"/") }) &&
			path.Base(e.Name) != "outbox.json" && !HoldsTweets(e)
	})
}

// warnOfOtherParts says so if the user named one file of an archive's tweets, and there are more.
func warnOfOtherParts(f *format.File) {
	if !f.Set.Alone() || !HoldsTweets(f.Entry) {
		return
	}
	beside := f.Set.Beside(f.Entry)
	if i := slices.IndexFunc(beside, HoldsTweets); i >= 0 {
		f.Warn(0, "%s beside it holds more tweets; name the folder to read them all", beside[i].Name)
	}
}

// longTweets are the whole texts of an archive's long tweets, by the second.
type longTweets map[int64][]string

// readLongTweets reads the file in which an archive keeps the whole texts of
// long tweets. Only their times tie them to the tweets.
func readLongTweets(f *format.File) {
	long := format.Shared[longTweets](f.Set)
	if *long == nil {
		*long = map[int64][]string{}
	}
	values := &splitter{src: f.Text(), line: 1}
	for v, err := values.next(); err == nil; v, err = values.next() {
		note := gjson.Get(v.text, "noteTweet")
		if t, _, err := dates.Parse(note.Get("createdAt").Str, dates.Unknown); err == nil {
			(*long)[t.Unix()] = append((*long)[t.Unix()], note.Get("core.text").Str)
		}
	}
}

// wholeTweet returns the long text of which r has the start, or else r's own.
func wholeTweet(long longTweets, r format.Record) string {
	t, _, _ := dates.Parse(r.Time, dates.Unknown)
	for _, text := range slices.Concat(long[t.Unix()], long[t.Unix()-1], long[t.Unix()+1]) {
		if text != "" && strings.Contains(html.UnescapeString(r.Text), text[:min(len(text), 20)]) {
			return text
		}
	}
	return r.Text
}

package source

import (
	"cmp"
	"html"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/tidwall/gjson"
)

// tweet knows the APIs v1.1 and v2, and the account archive.
func (j *jsonReader) tweet(o object) (post, bool) {
	if !o.has("text") && !o.has("full_text") || j.included == nil && !slices.ContainsFunc(o, isTweetMember) {
		return post{}, false
	}
	r := record{id: o.text("id_str", "id"), time: o.text("created_at"), text: tweetText(o)}
	if original := o.get("retweeted_status"); original.IsObject() {
		r.text = cmp.Or(tweetText(parseObject(original.Raw)), r.text)
	}
	for _, reference := range o.get("referenced_tweets").Array() {
		if original := parseObject(reference.Raw); original.text("type") == "retweeted" {
			r.text = cmp.Or(tweetText(original), j.included[original.text("id")], r.text)
		}
	}
	if long := j.collection.longTweets; long != nil {
		r.text = wholeTweet(long, r)
	}
	return post{record: r, platform: "tweets"}, true
}

func isTweetMember(m member) bool {
	switch m.key {
	case "id_str", "retweeted_status", "extended_tweet", "referenced_tweets", "note_tweet", "edit_history_tweet_ids", "public_metrics":
		return true
	}
	return false
}

func tweetText(o object) string {
	return cmp.Or(o.get("note_tweet").Get("text").Str, o.get("extended_tweet").Get("full_text").Str, o.text("full_text", "text"))
}

// includedTweets maps the ids of the tweets in a page's "includes" to their texts.
func includedTweets(includes gjson.Result) map[string]string {
	texts := map[string]string{}
	for _, tweet := range includes.Get("tweets").Array() {
		o := parseObject(tweet.Raw)
		texts[o.text("id")] = tweetText(o)
	}
	return texts
}

// archivePrefix starts each data file of an account archive.
const archivePrefix = "window.YTD."

var (
	tweetsName  = regexp.MustCompile(`^tweets?(-part\d+)?\.js$`)
	tweetsStart = regexp.MustCompile(`^\s*window\.YTD\.tweets?\.`)
)

// isPrivate recognises every part of an account archive but the tweets, so
// that direct messages are not read wherever they lie.
func isPrivate(f *file) bool {
	start := strings.TrimSpace(f.preview)
	return (strings.HasPrefix(start, archivePrefix) || strings.HasPrefix(start, "window.__THAR")) && !tweetsStart.MatchString(start)
}

// keepOnlyPosts finds the account archives of Twitter and Mastodon in a
// collection, and drops all of their files but those with the posts.
func (r *run) keepOnlyPosts(c *collection) {
	if c.named {
		return
	}
	has := func(name string) bool {
		return slices.ContainsFunc(c.entries, func(e entry) bool { return e.name == name })
	}
	var tops []string
	for i, e := range c.entries {
		dir, name := path.Dir(e.name), path.Base(e.name)
		switch {
		case name == "note-tweet.js":
			r.peek(c, e, (*file).readLongTweets)
			continue
		case name == "outbox.json" && has(path.Join(dir, "actor.json")):
		case !strings.HasSuffix(name, ".js") || !tweetsName.MatchString(name):
			continue
		case path.Base(dir) == "data":
			dir, c.entries[i].folder = path.Dir(dir), path.Dir(e.folder)
		case !has(path.Join(dir, "account.js")) && !has(path.Join(dir, "manifest.js")):
			continue
		}
		tops = append(tops, dir)
	}
	c.entries = slices.DeleteFunc(c.entries, func(e entry) bool {
		name := path.Base(e.name)
		drop := slices.ContainsFunc(tops, func(top string) bool { return top == "." || strings.HasPrefix(e.name, top+"/") }) &&
			name != "outbox.json" && !tweetsName.MatchString(name)
		if drop {
			r.skipped.add(privateFile)
		}
		return drop
	})
}

const privateFile = "other file| of an account archive"

// readLongTweets reads the file in which an archive keeps the whole texts of
// long tweets. Only their times tie them to the tweets.
func (f *file) readLongTweets() {
	if f.collection.longTweets == nil {
		f.collection.longTweets = map[int64][]string{}
	}
	splitter := &jsonSplitter{src: f.buffer(f.text()), line: 1}
	for v, err := splitter.next(); err == nil; v, err = splitter.next() {
		note := gjson.Get(v.text, "noteTweet")
		if t, _, err := dates.Parse(note.Get("createdAt").Str, dates.Unknown); err == nil {
			f.collection.longTweets[t.Unix()] = append(f.collection.longTweets[t.Unix()], note.Get("core.text").Str)
		}
	}
}

// wholeTweet returns the long text of which r has the start, or else r's own.
func wholeTweet(long map[int64][]string, r record) string {
	t, _, _ := dates.Parse(r.time, dates.Unknown)
	for _, text := range slices.Concat(long[t.Unix()], long[t.Unix()-1], long[t.Unix()+1]) {
		if text != "" && strings.Contains(html.UnescapeString(r.text), text[:min(len(text), 20)]) {
			return text
		}
	}
	return r.text
}

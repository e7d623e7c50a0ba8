package source

import (
	"cmp"
	"strings"

	"github.com/tidwall/gjson"
)

// A post is a record of a platform whose shapes we know.
type post struct {
	record
	platform string
	other    bool // a like, a follow, a deletion or such
}

func (j *jsonReader) recognisePost(o object) (p post, ok bool) {
	for _, recognise := range []func(object) (post, bool){blueskyPost, redditPost, mastodonPost, j.tweet} {
		if p, ok = recognise(o); ok {
			break
		}
	}
	return p, ok
}

func (j *jsonReader) emitPost(p post, v jsonValue) error {
	j.found++
	j.platform = cmp.Or(j.platform, p.platform)
	if err := j.releaseSample(); err != nil {
		return err
	}
	if p.other {
		j.ignored.add("record| without a post")
		return nil
	}
	p.line, p.text = v.line, strings.Clone(p.text)
	asked := jsonFields{id: j.IDField, time: j.TimeField, group: j.GroupField}
	if j.TextField != "" {
		asked.text = strings.Split(j.TextField, ",")
	}
	asked.fill(&p.record, v)
	return j.emit(p.record)
}

// blueskyPost knows Jetstream events, repository records and feed views.
func blueskyPost(o object) (post, bool) {
	p := post{platform: "Bluesky posts"}
	var content gjson.Result
	switch {
	case o.has("did") && o.has("kind"):
		commit := o.get("commit")
		content = commit.Get("record")
		p.id = "at://" + o.text("did") + "/app.bsky.feed.post/" + commit.Get("rkey").Str
	case strings.HasPrefix(o.text("uri"), "at://") && (o.has("value") || o.has("record")):
		p.id = o.text("uri")
		if content = o.get("value"); !content.Exists() {
			content = o.get("record")
		}
	case strings.HasPrefix(o.get("post").Get("uri").Str, "at://"):
		return blueskyPost(parseObject(o.get("post").Raw))
	default:
		return p, false
	}
	kind := content.Get(`\$type`).Str
	p.other = kind != "app.bsky.feed.post" && (kind != "" || !content.Get("text").Exists())
	p.text, p.time = content.Get("text").Str, content.Get("createdAt").Str
	return p, true
}

// redditPost knows submissions and comments, from the dumps or the API.
func redditPost(o object) (post, bool) {
	if !o.has("created_utc") || !o.has("body") && !o.has("selftext") {
		return post{}, false
	}
	body := o.text("body", "selftext")
	if body == "[deleted]" || body == "[removed]" {
		body = ""
	}
	r := record{id: o.text("id"), time: o.text("created_utc"), group: o.text("subreddit"), text: o.text("title") + "\n\n" + body}
	return post{record: r, platform: "Reddit posts"}, true
}

// mastodonPost knows statuses from the API and the activities of an outbox.
func mastodonPost(o object) (post, bool) {
	p := post{platform: "Mastodon posts"}
	switch {
	case o.has("content") && (o.has("spoiler_text") || o.has("reblog") || o.get("account").Get("acct").Exists()):
		p.id, p.time, p.other = o.text("id"), o.text("created_at"), o.text("visibility") == "direct"
		if original := o.get("reblog"); original.IsObject() {
			o = parseObject(original.Raw)
		}
	case o.has("object") && o.has("type") && (o.has("actor") || o.get("object").Get("content").Exists()):
		audience := o.text("to") + o.text("cc")
		direct := audience != "" && !strings.Contains(audience, "Public") && !strings.Contains(audience, "/followers")
		published := o.text("published")
		o = parseObject(o.get("object").Raw)
		p.id, p.time, p.other = o.text("id"), cmp.Or(o.text("published"), published), direct || !o.has("content")
	default:
		return p, false
	}
	p.text = o.text("spoiler_text", "summary") + "\n\n" + htmlText(o.text("content"))
	return p, true
}

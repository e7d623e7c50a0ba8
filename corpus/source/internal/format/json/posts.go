package json

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"github.com/tidwall/gjson"
)

// A post is a record of a platform whose shapes we know.
type post struct {
	format.Record
	platform string
	other    bool // a like, a follow, a deletion or such
	direct   bool // a private message
}

func (j *reader) recognisePost(o object) (p post, ok bool) {
	for _, recognise := range []func(object) (post, bool){blueskyPost, redditPost, mastodonPost, slackMessage, discordMessage, j.telegramMessage, messengerMessage, j.tweet} {
		if p, ok = recognise(o); ok {
			break
		}
	}
	return p, ok
}

func (j *reader) emitPost(p post, v jsonValue) error {
	j.found++
	j.platform = cmp.Or(j.platform, p.platform)
	if err := j.releaseSample(); err != nil {
		return err
	}
	switch {
	case p.direct:
		j.Ignore(directMessage)
		return nil
	case p.other:
		j.Ignore("record| without a post")
		return nil
	}
	p.Line, p.Text = v.line, strings.Clone(p.Text)
	j.takeAsked(&p.Record, v)
	var asked []string
	if j.TextField != "" {
		asked = strings.Split(j.TextField, ",")
	}
	j.beginRow(v, true, asked)
	return j.Emit(p.Record)
}

// blueskyPost knows Jetstream events, repository records and views, also as the
// Python SDK spells them.
func blueskyPost(o object) (post, bool) {
	p := post{platform: "Bluesky posts"}
	var content gjson.Result
	switch {
	case o.has("did") && o.has("kind"):
		commit := o.get("commit")
		content = commit.Get("record")
		p.ID = "at://" + o.text("did") + "/app.bsky.feed.post/" + commit.Get("rkey").Str
	case strings.HasPrefix(o.text("uri"), "at://") && (o.has("value") || o.has("record")):
		p.ID = o.text("uri")
		if content = o.get("value"); !content.Exists() {
			content = o.get("record")
		}
	case strings.HasPrefix(o.within("post", "uri").Str, "at://"):
		return blueskyPost(parseObject(o.get("post").Raw))
	default:
		return p, false
	}
	kind := cmp.Or(content.Get(`\$type`).Str, content.Get("py_type").Str)
	p.other = kind != "app.bsky.feed.post" && (kind != "" || !content.Get("text").Exists())
	p.Text, p.Time = content.Get("text").Str, cmp.Or(content.Get("createdAt").Str, content.Get("created_at").Str)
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
	r := format.Record{ID: o.text("id"), Time: o.text("created_utc"), Group: o.text("subreddit"), Text: o.text("title") + "\n\n" + body}
	return post{Record: r, platform: "Reddit posts"}, true
}

// discordMessage knows the messages of DiscordChatExporter, and of the API, which numbers their types.
func discordMessage(o object) (post, bool) {
	if !o.has("isPinned") && !o.has("mention_everyone") || !o.has("content") || !o.has("author") || !o.has("timestamp") {
		return post{}, false
	}
	author := parseObject(o.get("author").Raw).text("nickname", "name", "username")
	r := format.Record{ID: o.text("id"), Time: o.text("timestamp"), Text: o.text("content"), Author: author}
	return post{Record: r, platform: "Discord messages", other: r.Text == "" || !slices.Contains([]string{"", "Default", "Reply", "0", "19"}, o.text("type"))}, true
}

// mastodonPost knows statuses from the API and the activities of an outbox.
func mastodonPost(o object) (post, bool) {
	p := post{platform: "Mastodon posts"}
	switch {
	case o.has("content") && (o.has("spoiler_text") || o.has("reblog") || o.within("account", "acct").Exists()):
		p.ID, p.Time, p.direct = o.text("id"), o.text("created_at"), guess.IsPrivate(o.text("visibility"))
		if original := o.get("reblog"); original.IsObject() {
			o = parseObject(original.Raw)
		}
	case o.has("object") && o.has("type") && (o.has("actor") || o.within("object", "content").Exists()):
		activity := o
		o = parseObject(o.get("object").Raw)
		p.ID, p.Time, p.other = o.text("id"), cmp.Or(o.text("published"), activity.text("published")), !o.has("content")
		p.direct = !p.other && !isPublished(activity, o)
	case o.has("attributedTo") && o.has("content"): // the object without its activity
		p.ID, p.Time, p.direct = o.text("id"), o.text("published"), !isPublished(o)
	default:
		return p, false
	}
	p.Text = o.text("spoiler_text", "summary") + "\n\n" + markup.Text(o.text("content"))
	return p, true
}

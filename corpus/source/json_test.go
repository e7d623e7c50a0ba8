package source

import (
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

var twitterArchive = files{
	"Your archive.html": "<html>Open me</html>",
	"data/README.txt":   "About your data",
	"data/tweets.js": `window.YTD.tweets.part0 = [
  { "tweet" : { "id_str" : "1", "full_text" : "short", "created_at" : "Thu Apr 09 01:31:50 +0000 2015" } },
  { "tweet" : { "id_str" : "2", "full_text" : "A long tweet that goes on and…", "created_at" : "Fri Apr 10 00:00:00 +0000 2015" } } ]`,
	"data/note-tweet.js":      `window.YTD.note_tweet.part0 = [{"noteTweet": {"createdAt": "2015-04-10T00:00:00.000Z", "core": {"text": "A long tweet that goes on and on"}}}]`,
	"data/direct-messages.js": `window.YTD.direct_messages.part0 = [{"dmConversation": {"messages": [{"messageCreate": {"text": "secret"}}]}}]`,
}

var archivedTweets = rows("1||2015-04-09 01:31:50|short", "2||2015-04-10|A long tweet that goes on and on")

var jsonReadings = []reading{
	{"Twitter v1.1", one("a", `{"id":1221739807711232001,"id_str":"1221739807711232001","text":"cut…","extended_tweet":{"full_text":"cut no more"}}
{"delete":{"status":{"id":5}}}
{"id_str":"2","text":"RT @a: cut…","retweeted_status":{"text":"cut…","extended_tweet":{"full_text":"the original"}}}`), auto,
		rows("1221739807711232001|||cut no more", "2|||the original"), "skipped 1 record without a post"},
	{"Twitter v2", one("a", `{"data":[{"id":"1","text":"RT @a: cut…","referenced_tweets":[{"type":"retweeted","id":"9"}]},{"id":"2","text":"cut…","note_tweet":{"text":"long"}}],"includes":{"tweets":[{"id":"9","text":"the original"}]}}
{"meta":{"result_count":0}}
{"data":{"id":"3","text":"mine","referenced_tweets":[{"type":"quoted","id":"9","text":"theirs"}]},"matching_rules":[{"id":"7"}]}
{"id":"4","text":"RT @a: cut…","referenced_tweets":[{"type":"retweeted","id":"9","text":"flattened"}]}`), auto,
		rows("1|||the original", "2|||long", "3|||mine", "4|||flattened"), "of tweets"},
	{"Twitter archive", twitterArchive, auto, archivedTweets, "skipped 4 other files of an account archive"},
	{"Twitter archive in its zip", one("a.zip", twitterArchive.zip()), auto, archivedTweets, ""},
	{"direct messages anywhere", files{"dm": twitterArchive["data/direct-messages.js"], "b": "x"}, Options{Format: "text"}, rows("b|||x"), "skipped 1 other file"},
	{"a direct status", one("a", `[{"id":"1","spoiler_text":"","content":"psst","visibility":"direct"}]`), auto, nil, "skipped 1 direct message"},
	{"a text is no notice", one("a", `{"body":"a b","limit":3}`+"\n"+`{"limit":{"track":9}}`), auto, rows("a:1|||a b"), "skipped 1 record"},
	{"Mastodon", one("a", `[{"id":"1","spoiler_text":"cw","content":"<p>a &amp; <a>#<span>b</span></a></p>"},{"id":"2","content":"","reblog":{"content":"<p>boosted</p>"}}]`), auto,
		rows("1|||cw\n\na & #b", "2|||boosted"), "Mastodon"},
	{"Mastodon outbox", files{"actor.json": `{"summary":"me"}`, "outbox.json": `{"type":"OrderedCollection","orderedItems":[
{"type":"Create","actor":"u","to":["https://www.w3.org/ns/activitystreams#Public"],"object":{"id":"n1","published":"2024-01-02T00:00:00Z","content":"<p>open</p>"}},
{"type":"Create","actor":"u","to":["https://m.example/users/bob"],"object":{"id":"n2","content":"<p>secret</p>"}},
{"type":"Announce","actor":"u","object":"https://m.example/3"}]}`}, auto, rows("n1||2024-01-02|open"), "1 direct message, 1 record without a post"},
	{"Bluesky", one("a", `{"did":"d","kind":"commit","commit":{"rkey":"k","record":{"$type":"app.bsky.feed.post","text":"event"}}}
{"did":"d","kind":"commit","commit":{"record":{"$type":"app.bsky.feed.like"}}}
{"feed":[{"post":{"uri":"at://v","record":{"$type":"app.bsky.feed.post","text":"view"}}}]}`), auto,
		rows("at://d/app.bsky.feed.post/k|||event", "at://v|||view"), "Bluesky"},
	{"Reddit", one("a.zst", zstded(`{"id":"a","created_utc":"1706745600","subreddit":"go","body":"[deleted]"}
{"kind":"Listing","data":{"children":[{"kind":"t3","data":{"id":"b","created_utc":1706745600.0,"title":"Head","selftext":"body"}}]}}`)), auto,
		rows("a|go|2024-02-01|", "b||2024-02-01|Head\n\nbody"), "Reddit"},
	{"a Reddit thread", one("a", `{"kind":"t1","data":{"id":"a","created_utc":1706745600,"body":"top","replies":{"kind":"Listing","data":{"children":[
{"kind":"t1","data":{"id":"b","created_utc":1706745600,"body":"below","replies":""}},{"kind":"more","data":{"id":"c","children":["d","e"]}}]}}}}`), auto,
		rows("a||2024-02-01|top", "b||2024-02-01|below"), "skipped 1 record"},
	{"a Bluesky thread", one("a", `{"thread":{"post":{"uri":"at://a","record":{"text":"top"}},"replies":[{"post":{"uri":"at://b","record":{"text":"below","created_at":"2024-01-02"}}}]}}`), auto,
		rows("at://a|||top", "at://b||2024-01-02|below"), ""},
	{"any thread", one("a", `{"id":1,"text":"top","children":[{"id":2,"text":"below","children":[{"id":3,"text":"lowest"}]}]}`), auto, rows("1|||top", "2|||below", "3|||lowest"), ""},
	{"two lists of one kind", one("a", `{"train":[{"id":1,"text":"a"}],"users":[{"id":9}],"test":[{"id":2,"text":"b"},{"id":3,"text":"c"}]}`), auto, rows("1|||a", "2|||b", "3|||c"), ""},
	{"a tweet of the web site", one("a", `{"id":9,"source_platform":"twitter.com","data":{"rest_id":"1","legacy":{"full_text":"cut…","created_at":"Thu Apr 09 01:31:50 +0000 2015"},
"note_tweet":{"note_tweet_results":{"result":{"text":"long"}}}}}`), auto, rows("1||2015-04-09 01:31:50|long"), "of tweets"},
	{"a field of a known platform", one("a", `{"id_str":"1","text":"a","user":{"name":"ann"}}`), Options{GroupField: "user.name"}, rows("1|ann||a"), ""},

	{"unknown names", one("a", `{"n":1,"user":{"id":5},"post":{"said":""}}`+"\n"+`{"n":2,"post":{"said":"a b c","at":"2024-01-02"}}`), auto,
		rows("a:1|||", "a:2||2024-01-02|a b c"), `text from "post.said"`},
	{"paths", one("a", `{"all":[{"k":7,"parts":[{"t":"x"},{"t":"y"}]}]}`), Options{TextField: "parts.#.t", IDField: "k"}, rows("7|||x\ny"), `records from the list "all"`},
	{"a path that is not there", one("a", `{"text":"a"}`), Options{TextField: "b"}, nil, `error: a: --text-field "b" is not among text`},
	{"a record with a list is no page", one("a", `{"id":1,"headline":"Ferry late","tags":[{"name":"boats and other things that float"}]}`), Options{IDField: "id"},
		rows("1|||Ferry late"), ""},
	{"rich text", one("a", `[{"text":["the",{"type":"bold","text":"late"},"ferry"]},{"text":[{"type":"italic","text":"docks"}]}]`), auto,
		rows("a:1|||the\nlate\nferry", "a:1#2|||docks"), ""},
	{"strings", one("a", `["a b", "c d"]`), auto, rows("a:1|||a b", "a:1#2|||c d"), ""},
	{"arrays", one("a", "[[1, \"a b\"],\n[2, \"c d\"]]"), auto, rows("a:1|||a b", "a:2|||c d"), ""},
	{"pandas by columns", one("a", `{"id":{"0":7,"1":8},"text":{"0":"a","1":"b"}}`), auto, rows("7|||a", "8|||b"), ""},
	{"records by key", one("a", `{"x":{"text":"a"},"y":{"text":"b"}}`), auto, rows("x|||a", "y|||b"), ""},
	{"a record a file", files{"1.json": "{\n \"text\": \"a\"\n}\n", "2.json": `{"text":"b"}`}, auto, rows("1.json:1|||a", "2.json:1|||b"), `1.json and 1 more file: text from "text"`},
	{"lax JSON", one("a", "// export\n[{\"text\":\"a, ]\",\"x\":NaN,},\n]\n"), auto, rows("a:2|||a, ]"), ""},
	{"bad lines", one("a", "{\"text\":\"a\",\"n\":\n{\"text\":\"b\"}\n{\"text\":\"c\nnoise\n{\"text\":x}\n{\"text\":null}\n{\"n\":1}\n{\"body\":\"d\"}\n{\"text\":"), auto,
		rows("a:1|||!cut off before its end", "a:2|||b", "a:3|||!cut off before its end", "a:4|||!not JSON",
			"a:5|||!not JSON: invalid character 'x' looking for beginning of value", "a:6|||", `a:7|||!no text in the field "text"`, "a:8|||d", "a:9|||!cut off before its end"),
		"error: 6 of the 9 records in a cannot be read; the first is a:1: cut off"},
	{"an array cut off", one("a", "[\n{\"text\":\"a\"},\n"), auto, rows("a:2|||a", "a:3|||!cut off before its end"), ""},
	{"deep nesting", one("a", `{"a":`+strings.Repeat("[", 5000)+strings.Repeat("]", 5000)+"}\n"+`{"text":"b"}`), auto,
		rows("a:1|||!"+format.ErrNesting.Error(), "a:2|||b"), ""},
}

func TestJSON(t *testing.T) { check(t, jsonReadings) }

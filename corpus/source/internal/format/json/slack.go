package json

import (
	"cmp"
	"html"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/tidwall/gjson"
)

// Slack chooses among the files of an export; JSON reads them.
var Slack = &format.Format{Select: keepPublicChannels}

// slackMarkup matches code blocks, <@person>, <#channel>, <address|label> and :emoji:.
var slackMarkup = regexp.MustCompile("(?s)```.*?```|<(?:[@#!]|[a-z]+:)[^<>]*>|\\B:[a-z0-9_+'-]+:")

// slackMessage knows the messages of an export and of the API.
func slackMessage(o object) (post, bool) {
	if o.text("type") != "message" || !o.has("ts") {
		return post{}, false
	}
	p := post{platform: "Slack messages"}
	switch o.text("subtype") {
	case "", "thread_broadcast", "reply_broadcast", "file_share", "me_message", "bot_message":
	default:
		p.other = true
	}
	p.ID, p.Time = o.text("ts"), o.text("ts")
	p.Author = cmp.Or(o.within("user_profile", "real_name").Str, o.text("username", "user"))
	p.Text = html.UnescapeString(slackMarkup.ReplaceAllStringFunc(o.text("text"), func(found string) string {
		if found[0] != '<' || strings.ContainsAny(found[1:2], "@#!") {
			return ""
		}
		address, label, _ := strings.Cut(strings.Trim(found, "<>"), "|")
		if label == "" || strings.Contains(address, label) {
			return address
		}
		return label
	}))
	p.other, p.direct = p.other || o.text("text") == "", slices.Contains([]string{"im", "mpim"}, o.text("channel_type"))
	return p, true
}

var (
	slackDay    = regexp.MustCompile(`^\d{4}-\d\d-\d\d\.json$`)
	slackDirect = regexp.MustCompile(`^(D[A-Z0-9]{8,}|mpdm-.*)$`)
)

// keepPublicChannels drops all of a Slack export but the days of its public channels.
func keepPublicChannels(s *format.Set) {
	var tops []string
	private := map[string]bool{}
	for _, e := range s.Entries {
		switch name, top := path.Base(e.Name), path.Dir(e.Name); name {
		case "channels.json", "groups.json", "dms.json", "mpims.json":
			s.Peek(e, func(f *format.File) {
				list, _ := f.WholeText()
				for _, c := range gjson.Parse(list).Array() {
					folder := path.Join(top, cmp.Or(c.Get("name").Str, c.Get("id").Str))
					private[folder] = name != "channels.json" || c.Get("is_private").Bool()
				}
			})
			if !slices.Contains(tops, top) {
				tops = append(tops, top)
			}
		}
	}
	isDay := func(e format.Entry) bool { return slackDay.MatchString(path.Base(e.Name)) }
	for _, top := range tops {
		if slices.ContainsFunc(s.Entries, func(e format.Entry) bool {
			_, listed := private[path.Dir(e.Name)]
			return listed && e.IsBelow(top) && isDay(e)
		}) {
			s.Drop("other file| of a chat export", func(e format.Entry) bool { return e.IsBelow(top) && !isDay(e) })
		}
	}
	s.Drop("file| of direct messages or a private channel", func(e format.Entry) bool {
		folder := path.Dir(e.Name)
		return folder != "." && isDay(e) && (private[folder] || slackDirect.MatchString(path.Base(folder)))
	})
}

package json

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Messenger chooses among the files of a download; JSON reads them.
var Messenger = &format.Format{Select: keepThreadsOrPosts}

// messengerNotice matches what Meta writes as if it were a message, in English.
var messengerNotice = regexp.MustCompile(`^(Liked a message|Reacted \S+ to your message ?|You are now connected on Messenger\.?|Say hi to your new Facebook friend.*|` +
	`You can now (message and )?call each other.*|The (video )?(call|chat) ended\.|(You|\p{Lu}\S*( \p{Lu}\S*)*) (` +
	`sent (an attachment|a (photo|link|sticker|GIF|video|voice message|location|live location))|reacted \S+ to your message|unsent a message|pinned a message|` +
	`(missed|started|joined) (a|your|the) (video |audio )?(call|chat)( from .*| with .*)?|called (you|\p{Lu}\S*)|left the group|(added|removed) .* (to|from) the group|` +
	`named the group .*|changed the (group photo|theme.*|chat (theme|colou?rs).*)|(set|cleared) (the|your|his|her|their)( own)? (nickname|emoji|quick reaction).*|` +
	`created (a poll:.*|the group)|(voted|removed \w+ vote|changed \w+ vote) .* in the poll.*|waved (at|hello to) .*)[.!]? ?)$`)

// messengerMessage knows the messages of Facebook's and Instagram's downloads,
// and of Messenger's own for encrypted chats.
func messengerMessage(o object) (post, bool) {
	if !(o.has("sender_name") && o.has("timestamp_ms")) && !(o.has("senderName") && o.has("timestamp") && o.has("isUnsent")) {
		return post{}, false
	}
	p := post{platform: "Messenger messages"}
	p.Text, p.Time, p.Author = fromMeta(o.text("content", "text")), o.text("timestamp_ms", "timestamp"), fromMeta(o.text("sender_name", "senderName"))
	p.other = p.Text == "" || o.has("call_duration") || o.has("users") || o.get("is_unsent").Bool() || o.get("isUnsent").Bool() ||
		slices.Contains([]string{"Call", "Subscribe", "Unsubscribe", "placeholder"}, o.text("type")) || len(p.Text) < 300 && messengerNotice.MatchString(p.Text)
	return p, true
}

// fromMeta undoes Meta's writing each byte of UTF-8 as a character of its own.
func fromMeta(s string) string {
	bytes := make([]byte, 0, len(s))
	for _, r := range s {
		if r > 0xFF {
			return s
		}
		bytes = append(bytes, byte(r))
	}
	if !utf8.Valid(bytes) {
		return s
	}
	return string(bytes)
}

var (
	metaThread = regexp.MustCompile(`^((?:.*/)?)messages/\w+/[^/]+/message_\d+\.(?:json|html)$`)
	metaPosts  = regexp.MustCompile(`^(your_posts\w*|posts_\d+|(post_)?comments(_\d+)?)\.(json|html)$`)
)

// keepThreadsOrPosts reads a download from Facebook or Instagram for its
// messages only if it has no posts or comments.
func keepThreadsOrPosts(s *format.Set) {
	var tops []string
	for _, e := range s.Entries {
		if !strings.HasPrefix(path.Base(e.Name), "message_") {
			continue
		}
		match := metaThread.FindStringSubmatch(e.Name)
		if match != nil && !slices.Contains(tops, path.Clean(match[1])) {
			tops = append(tops, path.Clean(match[1]))
		} else if match == nil && strings.HasPrefix(e.Name, "inbox/") && !slices.Contains(tops, "") {
			tops = append(tops, "") // the input is the folder of messages itself
		}
	}
	for _, top := range tops {
		messages := path.Join(top, "messages")
		if top == "" {
			messages = "."
		} else if slices.ContainsFunc(s.Entries, func(e format.Entry) bool { return e.IsBelow(top) && metaPosts.MatchString(path.Base(e.Name)) }) {
			s.Drop("file| of direct messages", func(e format.Entry) bool { return e.IsBelow(messages) })
		}
		s.Drop("other file| of a chat export", func(e format.Entry) bool {
			return e.IsBelow(messages) && !strings.HasPrefix(path.Base(e.Name), "message_")
		})
	}
}

package json

import (
	"strings"

	"github.com/tidwall/gjson"
)

const directMessage = "direct message"

// isDirect recognises the private messages of Twitter, Reddit and Bluesky, which
// their APIs give in shapes much like those of posts.
func isDirect(o object) bool {
	for _, m := range o {
		switch m.key {
		case "message_create", "messageCreate", "dm_conversation_id", "dmConversation", "direct_message_events":
			return true
		case "event_type":
			if m.value.Str == "MessageCreate" {
				return true
			}
		case "recipient_screen_name":
			return o.has("sender_screen_name")
		case "was_comment": // Reddit's inbox also holds replies, which are public
			return m.value.Type == gjson.False
		case "$type", "py_type":
			return strings.HasPrefix(m.value.Str, "chat.bsky.")
		}
	}
	return false
}

// isPublished reports whether any of these ActivityPub objects is addressed to
// everyone or to followers. What is not is a direct message, even with no recipient.
func isPublished(objects ...object) bool {
	for _, o := range objects {
		for address := range strings.FieldsSeq(o.text("to") + " " + o.text("cc")) {
			if address == "https://www.w3.org/ns/activitystreams#Public" || address == "as:Public" || address == "Public" || strings.HasSuffix(address, "/followers") {
				return true
			}
		}
	}
	return false
}

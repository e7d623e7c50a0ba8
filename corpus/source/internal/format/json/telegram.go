package json

import (
	"strings"

	"github.com/tidwall/gjson"
)

const telegram = "Telegram messages"

// telegramMessage knows the messages that Telegram Desktop exports.
func (j *reader) telegramMessage(o object) (post, bool) {
	kind := o.text("type")
	if kind != "message" && kind != "service" || !o.has("date") || !o.has("text") || !o.has("from") && !o.has("actor") && !o.has("text_entities") {
		return post{}, false
	}
	var text strings.Builder
	for _, piece := range o.get("text").Array() {
		switch piece.Get("type").Str {
		case "mention_name", "pre":
		case "":
			text.WriteString(piece.Str)
		default:
			text.WriteString(piece.Get("text").Str)
		}
	}
	p := post{platform: telegram, other: kind == "service" || text.Len() == 0}
	p.ID, p.Text, p.Time, p.Author = o.text("id"), text.String(), o.text("date"), o.text("from")
	if j.chat.Exists() { // each chat counts its messages from 1
		p.ID, p.Group = j.chat.Get("id").String()+"/"+p.ID, j.chat.Get("name").Str
	}
	return p, true
}

// isTelegramAccount recognises the export of a whole account.
func isTelegramAccount(o object) bool {
	return o.within("chats", "list.0.messages").IsArray() || o.within("left_chats", "list.0.messages").IsArray()
}

// visitTelegramAccount reads an account's groups and channels, and no chat with one person.
func (j *reader) visitTelegramAccount(v jsonValue, o object) error {
	j.platform, j.Single = telegram, false
	defer func() { j.chat = gjson.Result{} }()
	seen := 0
	for _, part := range []string{"chats", "left_chats"} {
		for _, chat := range o.get(part).Get("list").Array() {
			j.chat = chat.Get("{id,name}")
			kind := chat.Get("type").Str
			direct := !strings.HasSuffix(kind, "group") && !strings.HasSuffix(kind, "channel")
			for _, m := range chat.Get("messages").Array() {
				if m.Index > seen && m.Index < len(v.text) {
					v.line, seen = v.line+strings.Count(v.text[seen:m.Index], "\n"), m.Index
				}
				if j.found++; direct {
					j.Ignore(directMessage)
				} else if err := j.visit(jsonValue{text: m.Raw, line: v.line}, 1); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

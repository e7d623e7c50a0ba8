package json

import (
	"strings"

	"github.com/tidwall/gjson"
)

// An object is the members of a JSON object, found in one pass.
type object []member

type member struct {
	key   string
	value gjson.Result
}

func parseObject(raw string) object { return make(object, 0, 8).append(raw) }

func (o object) append(raw string) object {
	gjson.Parse(raw).ForEach(func(key, value gjson.Result) bool {
		o = append(o, member{key.Str, value})
		return true
	})
	return o
}

func (o object) get(key string) gjson.Result {
	for i := range o {
		if o[i].key == key {
			return o[i].value
		}
	}
	return gjson.Result{}
}

func (o object) has(key string) bool {
	for i := range o {
		if o[i].key == key {
			return true
		}
	}
	return false
}

// within returns what lies at a path in a member. Most records lack the member, and are spared the search.
func (o object) within(key, path string) gjson.Result {
	if !o.has(key) {
		return gjson.Result{}
	}
	return o.get(key).Get(path)
}

// text returns the first of some members that is not empty.
func (o object) text(keys ...string) string {
	for _, key := range keys {
		if s := scalar(o.get(key)); s != "" {
			return s
		}
	}
	return ""
}

// scalar gives a value as text. Numbers keep their digits, and a list of
// strings makes lines. In rich text, such as Telegram's, some of those are
// objects with a type and a text.
func scalar(v gjson.Result) string {
	switch {
	case v.Type == gjson.String:
		return v.Str
	case v.IsArray():
		var lines []string
		v.ForEach(func(_, item gjson.Result) bool {
			if item.IsObject() && item.Get("type").Exists() {
				item = item.Get("text")
			}
			if item.Type == gjson.String {
				lines = append(lines, item.Str)
			} else if inner := scalar(item); item.IsArray() && inner != "" {
				lines = append(lines, inner)
			}
			return true
		})
		return strings.Join(lines, "\n")
	case v.Type == gjson.Null || v.Type == gjson.JSON:
		return ""
	}
	return v.Raw
}

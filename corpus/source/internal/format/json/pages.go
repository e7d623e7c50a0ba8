package json

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/tidwall/gjson"
)

// maxWrappers is how deep the search goes for the records in a response.
const maxWrappers = 4

// wrapperNames are the usual names of the member that holds the records.
var wrapperNames = strings.Fields(`data items ordereditems results result response records hits children feed
	statuses tweets tweet posts messages documents docs articles entries rows texts thread`)

func (j *reader) hasAskedText(raw string) bool {
	first, _, _ := strings.Cut(j.TextField, ",")
	return first != "" && gjson.Get(raw, first).Exists()
}

// wrapped returns the member of an object that holds the records, if the object
// is a page or an export and no record itself. It is alone if it is all of its file.
func wrapped(o object, alone bool) (inner member, ok bool) {
	for _, m := range o {
		if m.value.Type != gjson.JSON || m.key == "includes" || m.key == "errors" || len(m.value.Raw) <= len(inner.value.Raw) ||
			inner.key != "" && holdTexts(inner.value) && m.value.IsArray() && !holdTexts(m.value) && alone {
			continue
		}
		first := strings.TrimSpace(m.value.Raw[1:])[0]
		switch {
		case m.value.IsObject():
			holdsList := alone && slices.ContainsFunc(parseObject(m.value.Raw), func(m member) bool { return guess.Rank(wrapperNames, m.key) >= 0 && m.value.IsArray() })
			if (guess.Rank(wrapperNames, m.key) >= 0 || holdsList) && !o.has("id") && !isColumn(m.value) {
				inner = m
			}
		case first == '{', (first == '"' || first == '[' || first == ']') && guess.Rank(wrapperNames, m.key) >= 0:
			inner = m
		}
	}
	if !inner.value.Exists() {
		return inner, false
	}
	usual := guess.Rank(wrapperNames, inner.key) >= 0
	return inner, !slices.ContainsFunc(o, func(m member) bool {
		if m.value.Type != gjson.String {
			return false
		}
		// An export may have a title, and a response a "message", beside its list.
		return guess.NamesOnlyText(m.key) && (m.key != "message" || !usual) || !usual && (guess.NamesText(m.key) && o.has("id") || strings.Count(m.value.Str, " ") >= 6)
	})
}

func (j *reader) visitWrapped(v jsonValue, o object, inner member, depth int) (err error) {
	if includes := o.get("includes"); includes.Exists() {
		j.included = includedTweets(includes)
		defer func() { j.included = nil }()
	}
	if !j.Single && inner.value.IsArray() && guess.Rank(wrapperNames, inner.key) < 0 { // one of several records, and no page
		var names, cells []string
		for _, m := range o {
			if m.value.Type != gjson.JSON {
				names, cells = append(names, m.key), append(cells, scalar(m.value))
			}
		}
		if j.inParts = true; j.TimeField == "" {
			v.time = cmp.Or(guess.TimeOf(names, cells), v.time)
		}
	}
	seen := 0
	visit := func(_, item gjson.Result) bool {
		// Indexes count from the start of v, and grow from item to item.
		if at := item.Index; at > seen && at < len(v.text) {
			v.line += strings.Count(v.text[seen:at], "\n")
			seen = at
		}
		err = j.visit(jsonValue{text: item.Raw, line: v.line, time: v.time}, depth)
		return err == nil
	}
	if inner.value.IsArray() {
		j.list, j.Single = inner.key, false
		for _, list := range listsLike(inner, o) {
			if err == nil {
				list.ForEach(visit)
			}
		}
	} else {
		visit(inner.value, inner.value)
	}
	return err
}

// listsLike returns the lists in o whose records have the fields of those in
// inner, as the ancestors and descendants of a status, or "train" and "test", do.
func listsLike(inner member, o object) (lists []gjson.Result) {
	keys := inner.value.Get("0.@keys").Raw
	for _, m := range o {
		if m.key == inner.key || m.value.IsArray() && m.value.Get("0").IsObject() && m.value.Get("0.@keys").Raw == keys {
			lists = append(lists, m.value)
		}
	}
	return lists
}

// repliesOf returns the member in which a record of a thread holds its replies:
// a list, or on Reddit a page.
func repliesOf(o object) gjson.Result {
	for _, m := range o {
		if (m.key == "replies" || m.key == "children") && (m.value.Get("0").IsObject() || m.value.Get("kind").Str == "Listing") {
			return m.value
		}
	}
	return gjson.Result{}
}

// holdTexts reports whether the first of some replies has a text by a usual name.
func holdTexts(replies gjson.Result) bool {
	return replies.IsArray() && slices.ContainsFunc(parseObject(replies.Get("0").Raw), func(m member) bool { return guess.NamesOnlyText(m.key) })
}

func (j *reader) visitReplies(replies gjson.Result, line int) error {
	if !replies.Exists() {
		return nil
	}
	j.Single = false
	for _, reply := range replies.Array() { // a page is a list of one
		if err := j.visit(jsonValue{text: reply.Raw, line: line}, 1); err != nil {
			return err
		}
	}
	return nil
}

// isKeyed recognises a table in one object, as pandas writes it: its members
// are all columns, or all records under their ids.
func isKeyed(o object) bool {
	if len(o) == 0 || slices.ContainsFunc(o, func(m member) bool { return !m.value.IsObject() }) {
		return false
	}
	firstKey := func(m member) string { return m.value.Get("@keys.0").Str }
	return isColumn(o[0].value) || len(o) > 1 && firstKey(o[0]) == firstKey(o[1]) && firstKey(o[0]) == firstKey(o[len(o)-1])
}

// isColumn reports whether the first key of an object is a row's number.
func isColumn(v gjson.Result) (numbered bool) {
	v.ForEach(func(key, value gjson.Result) bool {
		numbered = guess.IsDigits(key.Str) && !value.IsObject()
		return false
	})
	return numbered
}

func (j *reader) visitKeyed(v jsonValue, o object) error {
	j.Single = false
	var keys []string
	records := map[string][]byte{}
	add := func(key, name, raw string) {
		if records[key] == nil {
			keys = append(keys, key)
			records[key] = gjson.AppendJSONString([]byte(`{"key":`), key)
		}
		records[key] = append(append(gjson.AppendJSONString(append(records[key], ','), name), ':'), raw...)
	}
	byColumn := isColumn(o[0].value)
	for _, outer := range o {
		for _, inner := range parseObject(outer.value.Raw) {
			if byColumn {
				add(inner.key, outer.key, inner.value.Raw)
			} else {
				add(outer.key, inner.key, inner.value.Raw)
			}
		}
	}
	for _, key := range keys {
		if err := j.visit(jsonValue{text: string(records[key]) + "}", line: v.line}, 1); err != nil {
			return err
		}
	}
	return nil
}

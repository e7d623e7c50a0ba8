package source

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"
)

var startsJSON = regexp.MustCompile(`^\s*((//|` + "```" + `).*\s*)*(` +
	`window\.YTD\.|(\[\s*)*\{\s*(\}|"([^"\\\n]|\\.)*"\s*:)|(\[\s*)+("([^"\\\n]|\\.)*"\s*(,|\]\s*$)|\d+\s*,\s*")|\[\s*\]\s*$)`)

func isJSON(f *file) bool {
	start := strings.TrimSpace(f.preview)
	if start == "" || !strings.ContainsAny(start[:1], "{[\"/`w") {
		return f.hasExtension(".jsonl", ".ndjson") && strings.Contains(start, "\n{")
	}
	return startsJSON.MatchString(start) || f.hasExtension(".json", ".jsonl", ".ndjson") && start[0] != 'w'
}

// A jsonReader makes documents of a file's JSON records.
type jsonReader struct {
	*file
	platform string      // whose posts the file holds, if it is one we know
	fields   *jsonFields // of records from no known platform, once chosen
	sample   []jsonValue // records that wait for the choice
	sampled  int         // their bytes
	found    int         // documents, and records known to be none

	included map[string]string // whole texts of the tweets that a page refers to
}

func readJSON(f *file) error {
	j := &jsonReader{file: f}
	splitter := &jsonSplitter{src: f.buffer(f.text()), line: 1, oneLine: f.format.name == "jsonl" || f.live && len(f.preview) > 3}
	defer func() { f.label = cmp.Or(j.platform, "JSON") }()
	for {
		v, err := splitter.next()
		if err != nil {
			if sampleErr := j.releaseSample(); err != io.EOF || sampleErr != nil {
				return cmp.Or(sampleErr, err)
			}
			if j.found == 0 {
				f.warn(0, "the JSON holds no records")
			}
			return nil
		}
		if v.err == nil && !gjson.Valid(v.text) {
			v = mendJSON(v)
		}
		if err := j.visit(v, 0); err != nil {
			return err
		}
	}
}

// laxJSON matches strings, and what Python and people write outside them that
// JSON forbids: NaN, comments and a comma after the last item.
var laxJSON = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity|//.*|,\s*[}\]]`)

// mendJSON makes an invalid value valid, or says what is wrong with it.
func mendJSON(v jsonValue) jsonValue {
	v.text = laxJSON.ReplaceAllStringFunc(v.text, func(s string) string {
		switch s[0] {
		case '"':
			return strings.NewReplacer("\t", `\t`, "\x1b", `\u001b`).Replace(s)
		case ',':
			return s[1:]
		case '/':
			return ""
		}
		return "null"
	})
	if !gjson.Valid(v.text) {
		v.err = errNotJSON
		if e, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(v.text), new(json.RawMessage))); ok {
			v.line += strings.Count(v.text[:max(e.Offset-1, 0)], "\n")
			v.err = fmt.Errorf("not JSON: %w", e)
		}
	}
	return v
}

// maxWrappers is how deep the search goes for the list of records in a response.
const maxWrappers = 4

// visit reads a value: a post, a page of records, or a record of unknown shape.
func (j *jsonReader) visit(v jsonValue, depth int) error {
	if v.err != nil || v.text[0] != '{' {
		return j.other(v)
	}
	o := parseObject(v.text)
	if p, ok := j.recognisePost(o); ok {
		return j.emitPost(p, v)
	}
	if depth < maxWrappers && !j.holdsText(o, v.text) {
		if inner, ok := wrapped(o); ok {
			return j.visitWrapped(v, o, inner, depth)
		}
	}
	if o.has("meta") && o.get("meta").Get("result_count").Exists() || len(o) <= 2 && (o.has("errors") || o.has("delete") || o.has("limit")) {
		return j.emitPost(post{platform: j.platform, other: true}, v) // an empty page, or a stream's notice
	}
	return j.other(v)
}

func (j *jsonReader) visitWrapped(v jsonValue, o object, inner gjson.Result, depth int) (err error) {
	if includes := o.get("includes"); includes.Exists() {
		j.included = includedTweets(includes)
		defer func() { j.included = nil }()
	}
	seen := 0
	visit := func(_, item gjson.Result) bool {
		// Indexes count from the start of v, and grow from item to item.
		if at := item.Index; at > seen && at < len(v.text) {
			v.line += strings.Count(v.text[seen:at], "\n")
			seen = at
		}
		err = j.visit(jsonValue{text: item.Raw, line: v.line}, depth+1)
		return err == nil
	}
	if inner.IsArray() {
		inner.ForEach(visit)
	} else {
		visit(inner, inner)
	}
	return err
}

// wrapped returns the part of an object that holds the records, if the object
// is a page or an export and no record itself.
func wrapped(o object) (inner gjson.Result, ok bool) {
	for _, m := range o {
		switch raw := m.value.Raw; {
		case m.key == "includes" || m.key == "errors" || len(raw) <= len(inner.Raw):
		case m.value.IsArray():
			first := strings.TrimSpace(raw[1:])
			texts := first[0] == '"' && (rank(textNames, strings.TrimSuffix(m.key, "s")) >= 0 || m.key == "data")
			if first[0] == '{' || texts || first[0] == ']' && len(o) == 1 {
				inner = m.value
			}
		case m.value.IsObject() && (isWrapperName(m.key) || len(o) == 1):
			inner = m.value
		}
	}
	return inner, inner.Exists()
}

func isWrapperName(key string) bool {
	return rank([]string{"data", "tweet", "response", "result", "results", "hits"}, key) >= 0
}

// holdsText reports whether an object is a record, and so no mere wrapper: it has
// the field that is asked for, or is not mostly a list.
func (j *jsonReader) holdsText(o object, raw string) bool {
	if j.TextField != "" {
		first, _, _ := strings.Cut(j.TextField, ",")
		return gjson.Get(raw, first).Exists()
	}
	listed := 0
	for _, m := range o {
		if m.value.Type == gjson.String && rank(textNames[:strongTextNames], m.key) >= 0 && !o.has("data") {
			return true
		}
		if m.value.Type == gjson.JSON {
			listed += len(m.value.Raw)
		} else if m.value.Type == gjson.String {
			listed -= 2 * len(m.value.Raw) * min(1, strings.Count(m.value.Str, " ")/4)
		}
	}
	return listed <= 0
}

// An object is the members of a JSON object, found in one pass.
type object []member

type member struct {
	key   string
	value gjson.Result
}

func parseObject(raw string) object {
	o := make(object, 0, 8)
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

func (o object) has(key string) bool { return o.get(key).Exists() }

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
// strings makes lines.
func scalar(v gjson.Result) string {
	switch {
	case v.Type == gjson.String:
		return v.Str
	case v.IsArray():
		var lines []string
		v.ForEach(func(_, item gjson.Result) bool {
			if item.Type == gjson.String {
				lines = append(lines, item.Str)
			}
			return true
		})
		return strings.Join(lines, "\n")
	case v.Type == gjson.Null || v.Type == gjson.JSON:
		return ""
	}
	return v.Raw
}

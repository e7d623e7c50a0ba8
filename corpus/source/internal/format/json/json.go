// Package json reads JSON records: the posts of the platforms whose shapes are
// known, and any others by their fields.
package json

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/tidwall/gjson"
)

// The formats. Lines differs only in that a line end always ends a record.
var (
	JSON  = &format.Format{Name: "json", Label: "JSON", HasFields: true, Is: isJSON, Read: readJSON, Select: keepOnlyPosts}
	Lines = &format.Format{Name: "jsonl", Label: "JSON", HasFields: true, Read: readJSON}
)

var startsJSON = regexp.MustCompile(`^\s*((//|` + "```" + `).*\s*)*(` +
	`window\.YTD\.|(\[\s*)*\{\s*(\}|"([^"\\\n]|\\.)*"\s*:)|(\[\s*)+("([^"\\\n]|\\.)*"\s*(,|\]\s*$)|\d+\s*,\s*")|\[\s*\]\s*$)`)

// Starts reports whether a text starts as JSON records do.
func Starts(text string) bool { return startsJSON.MatchString(text) }

func isJSON(f *format.File) bool {
	start := strings.TrimSpace(f.Preview)
	if start == "" || !strings.ContainsAny(start[:1], "{[\"/`w") {
		return f.HasExtension(".jsonl", ".ndjson") && strings.Contains(start, "\n{")
	}
	return startsJSON.MatchString(start) || f.HasExtension(".json", ".jsonl", ".ndjson") && start[0] != 'w'
}

// A reader makes documents of a file's JSON records.
type reader struct {
	*format.File
	platform string      // whose posts the file holds, if it is one we know
	fields   *fields     // of records from no known platform, once chosen
	sample   []jsonValue // records that wait for the choice
	sampled  int         // their bytes
	emitted  int         // of the records from no known platform
	inParts  bool        // they are the parts of others, as answers are of a response, and need not all have a text
	found    int         // documents, and records known to be none

	members [maxWrappers + 1]object // room to parse in, by depth
	list    string                  // the member in which the records were found, if any

	columns []string // of the latest row
	hidden  []int

	included map[string]string // whole texts of the tweets that a page refers to
	chat     gjson.Result      // the one being read, of a Telegram account
}

func readJSON(f *format.File) error {
	j := &reader{File: f}
	warnOfOtherParts(f)
	values := &splitter{src: f.Text(), line: 1, oneLine: f.Format.Name == "jsonl" || f.Live && len(f.Preview) > 3}
	defer func() { f.Label = cmp.Or(j.platform, "JSON") }()
	for first := true; ; first = false {
		v, err := values.next()
		if err != nil {
			if sampleErr := j.releaseSample(); err != io.EOF || sampleErr != nil {
				return cmp.Or(sampleErr, err)
			}
			if j.fields != nil {
				j.fields.WarnOfUnread(f)
			} else if j.found == 0 {
				f.Warn(0, "the JSON holds no records")
			}
			return nil
		}
		if v.err == nil && !gjson.Valid(v.text) {
			v = mendJSON(v)
		}
		f.Single = first && !f.Live && (!values.inArray || f.Set.Alone()) && values.isAtEnd()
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

// visit reads a value: a post, a page of records, or a record of unknown shape.
func (j *reader) visit(v jsonValue, depth int) error {
	if v.err != nil || v.text[0] != '{' {
		return j.other(v)
	}
	o := j.members[depth][:0].append(v.text)
	j.members[depth], v.members = o, o
	if isDirect(o) {
		return j.emitPost(post{direct: true}, v)
	}
	if depth == 0 && isTelegramAccount(o) {
		return j.visitTelegramAccount(v, o)
	}
	replies := repliesOf(o)
	if p, ok := j.recognisePost(o); ok {
		if err := j.emitPost(p, v); err != nil {
			return err
		}
		return j.visitReplies(replies, v.line)
	}
	if o.text("kind") == "more" && o.has("data") { // Reddit's link to further comments
		return j.emitPost(post{other: true}, v)
	}
	if depth < maxWrappers && !j.hasAskedText(v.text) {
		if inner, ok := wrapped(o, j.Single); ok {
			return j.visitWrapped(v, o, inner, depth+1)
		}
		if depth == 0 && isKeyed(o) {
			return j.visitKeyed(v, o)
		}
	}
	if isNotice(o) {
		return j.emitPost(post{other: true}, v)
	}
	if err := j.other(v); err != nil || !holdTexts(replies) {
		return err
	}
	return j.visitReplies(replies, v.line)
}

// isNotice knows an empty page, and what a stream sends between its posts.
func isNotice(o object) bool {
	notice := len(o) <= 2 && (o.has("errors") || o.has("delete") || o.has("limit"))
	return o.within("meta", "result_count").Exists() ||
		notice && !slices.ContainsFunc(o, func(m member) bool { return m.value.Type == gjson.String })
}

package json

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/tidwall/gjson"
)

// fields are the records' paths, laid out as the columns of a table.
type fields struct {
	guess.Columns
	paths []string
	read  []string // the paths of the text
}

// other reads a record that is no post of a known platform. The first few are
// held back and laid out as a table, whose columns are chosen as for CSV.
func (j *reader) other(v jsonValue) error {
	j.found++
	if j.fields != nil || v.err != nil && j.sample == nil {
		return j.emitFields(v)
	}
	v.members = nil
	j.sample, j.sampled = append(j.sample, v), j.sampled+len(v.text)
	if j.Live || len(j.sample) == 200 || j.sampled > 4<<20 {
		return j.releaseSample()
	}
	return nil
}

func (j *reader) releaseSample() error {
	sample := j.sample
	if sample == nil {
		return nil
	}
	j.sample, j.sampled = nil, 0
	chosen, err := j.chooseFields(sample)
	if err != nil && !j.Live && j.platform == "" {
		return err
	}
	if j.fields = chosen; err != nil && j.platform != "" {
		err = errors.New("a record without text among the " + j.platform)
	} else if err == nil && j.list != "" {
		j.Note("records from the list " + format.Quoted(j.list))
	}
	for _, v := range sample {
		if v.err == nil {
			v.err = err
		}
		if err := j.emitFields(v); err != nil {
			return err
		}
	}
	return nil
}

func (j *reader) chooseFields(sample []jsonValue) (*fields, error) {
	var paths []string
	rows := make([][]string, len(sample))
	asked := append(strings.Split(j.TextField+","+j.TimeField, ","), j.IDField, j.GroupField)
	put := func(cells *[]string, path, value string) {
		i := slices.Index(paths, path)
		if i < 0 && len(paths) < 1000 {
			i, paths = len(paths), append(paths, path)
		}
		if i >= 0 {
			*cells = append(*cells, make([]string, max(0, i+1-len(*cells)))...)
			if (*cells)[i] != "" && strings.Contains(path, ".#.") && !slices.Contains(asked, path) {
				value = (*cells)[i] + "\n" + value[:min(len(value), max(0, 8192-len((*cells)[i])))]
			}
			(*cells)[i] = value
		}
	}
	for i, v := range sample {
		if v.err != nil {
			continue
		}
		flatten("", gjson.Parse(v.text), 0, func(path, value string) { put(&rows[i], path, value) })
		for _, path := range asked {
			if value := gjson.Get(v.text, path); path != "" && value.Exists() {
				put(&rows[i], path, scalar(value))
			}
		}
	}
	c, err := guess.Choose(j.File, paths, rows)
	if err != nil {
		return nil, err
	}
	chosen := &fields{Columns: c, paths: paths}
	for _, i := range c.Read {
		chosen.read = append(chosen.read, paths[i])
	}
	return chosen, nil
}

// wholeValue is gjson's path for a record that is a bare string.
const wholeValue = "@this"

// flatten calls leaf with the path and text of each scalar and list of strings.
// Within lists of objects, and objects that hold theirs by id, it finds only prose.
func flatten(path string, v gjson.Result, depth int, leaf func(path, value string)) {
	const deepestInList = 9
	listed := strings.Contains(path, ".#")
	switch {
	case path == "" && v.Type == gjson.String:
		leaf(wholeValue, v.Str)
	case isInverted(path, v):
		leaf(path, uninvert(v))
	case depth > 0 && depth < deepestInList && v.Type == gjson.JSON && (v.IsArray() && v.Get("0").IsObject() && !isRichText(path, v) || isByID(v)):
		if v.IsObject() {
			path += ".@values"
		}
		v.ForEach(func(_, item gjson.Result) bool {
			flatten(path+".#", item, depth+1, leaf)
			return true
		})
	case v.IsObject() && (depth < maxWrappers || listed && depth < deepestInList) || v.IsArray() && depth == 0:
		n := 0
		v.ForEach(func(key, value gjson.Result) bool {
			name := gjson.Escape(key.Str)
			if v.IsArray() {
				name = strconv.Itoa(n)
			}
			flatten(strings.TrimPrefix(path+"."+name, "."), value, depth+1, leaf)
			n++
			return n < 1000
		})
	case path != "" && !v.IsObject():
		if value := scalar(v); !listed || guess.ProseWords(value) > 0 {
			leaf(path, value)
		}
	}
}

// isRichText knows a list of pieces by the name of a text, which scalar joins.
func isRichText(path string, v gjson.Result) bool {
	return guess.NamesText(path[strings.LastIndexByte(path, '.')+1:]) && v.Get("0.type").Exists() && v.Get("0.text").Exists()
}

// isByID reports whether an object holds others of one kind under their ids.
func isByID(v gjson.Result) bool {
	if !v.IsObject() || !strings.HasSuffix(strings.TrimSpace(v.Raw[:len(v.Raw)-1]), "}") {
		return false
	}
	o := parseObject(v.Raw)
	return len(o) > 1 && strings.ContainsAny(o[0].key+o[1].key, "0123456789") && isKeyed(o)
}

func (j *reader) emitFields(v jsonValue) error {
	if v.err != nil {
		j.beginRow(v, false, nil)
		return j.Reject(v.line, v.err)
	}
	c := j.fields
	j.beginRow(v, false, c.read)
	if c.Visibility >= 0 && guess.IsPrivate(v.get(c.paths[c.Visibility]).Str) {
		j.Ignore(directMessage)
		return nil
	}
	found := false
	r := c.Record(func(i int) string {
		value, exists := v.field(c.paths[i])
		found = found || exists && slices.Contains(c.Read, i)
		return value
	})
	if r.Line, r.Text, r.Time = v.line, strings.Clone(r.Text), cmp.Or(r.Time, v.time); !found && j.TextField == "" {
		// A stream may mix shapes; any usual name will do.
		for _, m := range parseObject(v.text) {
			if found = m.value.Type == gjson.String && guess.NamesOnlyText(m.key); found {
				r.Text = strings.Clone(m.value.Str)
				return j.Emit(r)
			}
		}
	}
	if j.emitted++; j.emitted <= 20 || j.emitted%256 == 0 { // all would be slow
		var paths, cells []string
		flatten("", gjson.Parse(v.text), 0, func(path, value string) { paths, cells = append(paths, path), append(cells, value) })
		c.Watch(r.Text, paths, cells)
	}
	if !found && j.inParts {
		j.Ignore("item| without a text")
		return nil
	} else if !found {
		r.Err = errNoField(c.read[len(c.Text)-1])
	}
	return j.Emit(r)
}

func errNoField(path string) error {
	return fmt.Errorf("%w %s", format.ErrNoField, format.Quoted(path))
}

func (v jsonValue) get(path string) gjson.Result {
	if value := v.members.get(path); value.Exists() {
		return value
	}
	return gjson.Get(v.text, path)
}

// field returns the text at a path, and whether the record has that field.
func (v jsonValue) field(path string) (text string, exists bool) {
	value := v.get(path)
	if value.IsObject() {
		return uninvert(value), isInverted(path, value)
	}
	dot := strings.LastIndexByte(path, '.')
	return scalar(value), value.Exists() || dot > 0 && v.get(path[:dot]).Raw == "null"
}

// isInverted knows OpenAlex's abstracts, which list the places of each word.
func isInverted(path string, v gjson.Result) bool {
	return v.IsObject() && strings.HasSuffix(path, "inverted_index")
}

func uninvert(index gjson.Result) string {
	words := map[int64]string{}
	for _, m := range parseObject(index.Raw) {
		for _, place := range m.value.Array() {
			if m.value.IsArray() {
				words[place.Int()] = m.key
			}
		}
	}
	var text []string
	for _, place := range slices.Sorted(maps.Keys(words)) {
		text = append(text, words[place])
	}
	return strings.Join(text, " ")
}

// takeAsked sets the parts of a post that the options name.
func (j *reader) takeAsked(r *format.Record, v jsonValue) {
	cells := func(paths string) (cells []string) {
		for path := range strings.SplitSeq(paths, ",") {
			if cell, exists := v.field(path); exists && path != format.NoField {
				cells = append(cells, cell)
			}
		}
		return cells
	}
	if j.IDField != "" {
		r.ID = strings.Join(cells(j.IDField), "")
	}
	if j.GroupField != "" {
		r.Group = strings.Join(cells(j.GroupField), "")
	}
	if j.TimeField != "" {
		r.Time = guess.JoinTime(append(cells(j.TimeField), ""))
	}
	if j.TextField != "" {
		texts := cells(j.TextField)
		if r.Text = strings.Clone(strings.Join(texts, "\n\n")); texts == nil {
			r.Err = errNoField(j.TextField)
		}
	}
}

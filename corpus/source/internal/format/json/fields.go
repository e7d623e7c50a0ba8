package json

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/tidwall/gjson"
)

// fieldPaths are the paths of a record's parts; empty if absent.
type fieldPaths struct {
	text, time            []string
	id, group, visibility string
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
	fields, err := j.chooseFields(sample)
	if err != nil && !j.Live && j.platform == "" {
		return err
	}
	if j.fields = fields; err != nil && j.platform != "" {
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

func (j *reader) chooseFields(sample []jsonValue) (*fieldPaths, error) {
	var paths []string
	rows := make([][]string, len(sample))
	put := func(cells *[]string, path, value string) {
		i := slices.Index(paths, path)
		if i < 0 && len(paths) < 1000 {
			i, paths = len(paths), append(paths, path)
		}
		if i >= 0 {
			*cells = append(*cells, make([]string, max(0, i+1-len(*cells)))...)
			(*cells)[i] = value
		}
	}
	asked := append(strings.Split(j.TextField+","+j.TimeField, ","), j.IDField, j.GroupField)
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
	named := func(i int) string {
		if i < 0 {
			return ""
		}
		return paths[i]
	}
	fields := &fieldPaths{id: named(c.ID), group: named(c.Group), visibility: named(c.Visibility)}
	for _, i := range c.Time {
		fields.time = append(fields.time, paths[i])
	}
	for _, i := range c.Text {
		fields.text = append(fields.text, paths[i])
	}
	return fields, nil
}

// wholeValue is gjson's path for a record that is a bare string.
const wholeValue = "@this"

// flatten calls leaf with the path and text of each scalar and list of strings.
func flatten(path string, v gjson.Result, depth int, leaf func(path, value string)) {
	switch {
	case path == "" && v.Type == gjson.String:
		leaf(wholeValue, v.Str)
	case v.IsObject() && depth < maxWrappers || v.IsArray() && depth == 0:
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
		leaf(path, scalar(v))
	}
}

func (j *reader) emitFields(v jsonValue) error {
	if v.err != nil {
		j.beginRow(v, false, nil)
		return j.Reject(v.line, v.err)
	}
	j.beginRow(v, false, j.fields.text)
	if path := j.fields.visibility; path != "" && guess.IsPrivate(v.get(path).Str) {
		j.Ignore(directMessage)
		return nil
	}
	r := format.Record{Line: v.line}
	j.fields.fill(&r, v)
	if r.Err != nil && j.TextField == "" {
		// A stream may mix shapes; any usual name will do.
		for _, m := range parseObject(v.text) {
			if m.value.Type == gjson.String && guess.NamesOnlyText(m.key) {
				r.Text, r.Err = strings.Clone(m.value.Str), nil
				break
			}
		}
	}
	return j.Emit(r)
}

func (v jsonValue) get(path string) gjson.Result {
	if value := v.members.get(path); value.Exists() {
		return value
	}
	return gjson.Get(v.text, path)
}

// fill sets the parts of r for which there is a path.
func (p *fieldPaths) fill(r *format.Record, v jsonValue) {
	for _, part := range []struct {
		path  string
		value *string
	}{{p.id, &r.ID}, {p.group, &r.Group}} {
		if part.path == format.NoField {
			*part.value = ""
		} else if part.path != "" {
			*part.value = scalar(v.get(part.path))
		}
	}
	if p.time != nil {
		parts := make([]string, 0, 4)
		for _, path := range p.time {
			parts = append(parts, scalar(v.get(path)))
		}
		r.Time = guess.JoinTime(parts)
	}
	if p.text == nil {
		return
	}
	var texts []string
	for _, path := range p.text {
		if value := v.get(path); value.Exists() && !value.IsObject() {
			texts = append(texts, scalar(value))
		} else if dot := strings.LastIndexByte(path, '.'); dot > 0 && v.get(path[:dot]).Raw == "null" {
			texts = append(texts, "")
		}
	}
	if r.Text = strings.Clone(strings.Join(texts, "\n\n")); texts == nil {
		r.Err = fmt.Errorf("%w %s", format.ErrNoField, format.Quoted(p.text[0]))
	}
}

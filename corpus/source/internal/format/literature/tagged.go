package literature

import (
	"regexp"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// tagged describes a format whose fields each start a line with a tag. Any other
// line continues the field before it.
type tagged struct {
	line        *regexp.Regexp // matches a tag, as its first group, and what parts it from the value
	first, last string         // the tags that start and end an entry; there may be no last
	start       *regexp.Regexp // of the file, if tags alone could be the first words of lines
	fields
}

func (t tagged) format(name, label string) *format.Format {
	return &format.Format{Name: name, Label: label, HasFields: true, Is: t.is, Read: t.read}
}

func (t tagged) cut(line string) (tag, value string) {
	line = debris.Clean(strings.TrimPrefix(line, "\uFEFF")) // where exports were joined
	if match := t.line.FindStringSubmatch(line[:min(len(line), 12)]); match != nil {
		return match[1], line[len(match[0]):]
	}
	return "", line
}

// is wants the start of an entry, below at most the few lines in which a
// database names itself, and more tags after it.
func (t tagged) is(f *format.File) bool {
	if top := f.Preview[:min(len(f.Preview), 2000)]; !strings.Contains(top, t.first) || t.start != nil && !t.start.MatchString(top) {
		return false
	}
	tags := 0
	for i, line := range format.FirstLines(f.HeadLines(), 200) {
		if tag, _ := t.cut(line); tag == t.first && i < 10 || tag != "" && tags > 0 {
			tags++
		}
	}
	return tags >= 3
}

func (t tagged) read(f *format.File) error {
	c := catalogue{File: f, fields: t.fields}
	var values map[string][]string // of the open entry
	var start, size int
	var current string
	end := func() error {
		if values == nil {
			return nil
		}
		e := entry{}
		for tag, lines := range values {
			e[tag] = strings.Join(lines, "\n")
		}
		if values = nil; size > format.MaxRecord {
			return f.Reject(start, format.ErrRecordSize)
		}
		return c.add(start, e)
	}
	err := f.EachLine(f.Lines(), func(number int, line string) (err error) {
		tag, value := t.cut(line)
		switch {
		case tag != "" && tag == t.last:
			return end()
		case tag == t.first:
			err = end()
			values, start, size = map[string][]string{}, number, 0
		case values == nil || format.IsBlank(line):
			return nil
		}
		if tag != "" {
			current = strings.ToLower(tag)
		}
		if size += len(line) + 16; size <= format.MaxRecord {
			values[current] = append(values[current], strings.TrimSpace(value))
		}
		return err
	})
	if err != nil {
		return err
	}
	if values != nil && t.last != "" {
		f.Warn(start, "the last entry has no %s line, so the file may be cut off", t.last)
	}
	if err := end(); err != nil {
		return err
	}
	return c.finish()
}

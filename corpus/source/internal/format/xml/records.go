// Package xml reads feeds, and any XML that repeats one kind of record.
package xml

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
)

// XML is a list of records, or else one text.
var XML = &format.Format{Name: "xml", Label: "XML", HasFields: true, Is: isXML, Read: readXML}

var startsXML = regexp.MustCompile(`^\s*(<\?xml\s|<!DOCTYPE \w+ SYSTEM|<DOC>)`)

func isXML(f *format.File) bool {
	root := markup.Root(f.Preview)
	return root != "" && root != "html" && (f.HasExtension(".xml", ".sgm", ".sgml") || startsXML.MatchString(f.Preview))
}

// sampleSize is how much of a file shows its records and their fields.
const sampleSize = 4 << 20

func readXML(f *format.File) error {
	f.Declared = markup.Charset(f.Preview)
	src := f.Text()
	start, err := io.ReadAll(io.LimitReader(src, sampleSize))
	if err != nil {
		return err
	}
	all := io.MultiReader(bytes.NewReader(start), src)
	path, sample := findRecords(start)
	if sample == nil {
		return readOneText(f, all)
	}
	var t table
	var rows [][]string
	for _, e := range sample[:min(len(sample), 1000)] {
		rows = append(rows, t.row(e, true))
	}
	f.Note("records from the elements <" + sample[0].name + ">")
	c, err := guess.Choose(f, t.names, rows)
	if err != nil {
		return err
	}
	defer c.WarnOfUnread(f)
	return newScanner(all).each(func(e *element) bool { return e.path == path }, func(e *element) error {
		cells := t.row(e, false)
		f.BeginRow(format.Row{Columns: t.names, Cells: cells, Hidden: c.Read})
		r := record(&c, cells)
		r.Line = e.line
		c.Watch(r.Text, t.names, cells)
		return f.Emit(r)
	})
}

func readOneText(f *format.File, src io.Reader) error {
	text, err := io.ReadAll(io.LimitReader(src, format.MaxRecord+1))
	if err == nil && len(text) > format.MaxRecord {
		err = format.ErrRecordSize
	}
	if err != nil {
		return err
	}
	if f.TextField != "" {
		f.Warn(0, "--text-field does not apply, since no element is repeated as a record")
	}
	f.Note("no element is repeated as a record, so all the text is one document")
	return f.EmitWhole(format.Record{Text: markup.Text(string(text))})
}

// findRecords goes down from the top for as long as one kind of element holds
// most of the text, and stops at the first that is repeated.
func findRecords(start []byte) (path string, records []*element) {
	s, top := newScanner(bytes.NewReader(start)), &element{}
	s.open[0], top.keeps = top, true
	s.each(nil, nil) // an error here will come again when the records are read
	for parent := top; ; {
		sizes, total := map[string]int{}, 0
		var best string
		for _, c := range parent.children {
			n := c.size()
			if sizes[c.name], total = sizes[c.name]+n, total+n; sizes[c.name] > sizes[best] {
				best = c.name
			}
		}
		records = slices.DeleteFunc(slices.Clone(parent.children), func(c *element) bool { return c.name != best })
		switch path += "/" + best; {
		case best == "" || sizes[best]*3 < total*2 || len(records) > 1 && (slices.Contains(proseNames, best) || slices.Contains(inlineNames, best)):
			return "", nil
		case len(records) > 1 || best == "pubmedarticle":
			return path, records
		}
		parent = records[0]
	}
}

// size counts the bytes of text in an element, and in its attributes that have several words.
func (e *element) size() int {
	n := len(strings.TrimSpace(e.text))
	for _, a := range e.attributes {
		if strings.Count(a.Val, " ") > 1 && !strings.Contains(a.Key, "schemalocation") {
			n += len(a.Val)
		}
	}
	for _, c := range e.children {
		n += c.size()
	}
	return n
}

// A table lays records out as rows.
type table struct {
	names   []string
	columns map[string]int
}

// row joins the values of a field that is repeated.
func (t *table) row(e *element, mayGrow bool) []string {
	if t.columns == nil {
		t.columns = map[string]int{}
	}
	values := map[int][]string{}
	e.fields(func(name, value string) {
		i, known := t.columns[name]
		if !known && mayGrow && len(t.names) < 1000 {
			i, known = len(t.names), true
			t.columns[name], t.names = i, append(t.names, name)
		}
		if known {
			values[i] = append(values[i], value)
		}
	})
	cells := make([]string, len(t.names))
	for i, parts := range values {
		cells[i] = strings.Join(parts, "\n\n")
	}
	return cells
}

// record makes a record of a row. A field that is repeated gives its first time and group.
func record(c *guess.Columns, cells []string) format.Record {
	return c.Record(func(i int) string {
		if slices.Contains(c.Read, i) {
			return plainText(cells[i])
		}
		value, _, _ := strings.Cut(cells[i], "\n")
		return value
	})
}

package literature

import (
	"regexp"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Scopus is that database's plain text export. Its other exports are CSV, RIS and BibTeX.
var Scopus = &format.Format{Name: "scopus", Label: "Scopus", HasFields: true, Is: isScopus, Read: readScopus}

var (
	scopusField    = regexp.MustCompile(`^([A-Z][A-Z ]+): ?(.*)`)
	scopusCitation = regexp.MustCompile(`^\(\d{4}\) `)
)

func isScopus(f *format.File) bool {
	top := format.FirstLines(f.Preview, 2)
	return len(top) == 2 && top[0] == "Scopus" && strings.HasPrefix(top[1], "EXPORT DATE:") && !strings.Contains(f.Preview, "\n@")
}

// readScopus finds a title by its place: it stands above the line with the year and the journal.
func readScopus(f *format.File) error {
	c := catalogue{File: f, fields: fields{[]string{"title"}, []string{"abstract"}, []string{"year"}, []string{"doi"}}}
	var e entry
	var start int
	var previous string
	end := func() error {
		if e == nil {
			return nil
		}
		defer func() { e = nil }()
		return c.add(start, e)
	}
	err := f.EachLine(f.Lines(), func(number int, line string) (err error) {
		line = strings.TrimSpace(line)
		field := scopusField.FindStringSubmatch(line)
		switch {
		case line == "SOURCE: Scopus":
			return end()
		case scopusCitation.MatchString(line) && e["references"] == "": // references are cited in the same way
			err = end()
			e, start = entry{"title": previous, "year": line[1:5]}, number-1
		case field != nil && e != nil && len(e) < 100:
			e[strings.ToLower(field[1])] = field[2]
		}
		previous = line
		return err
	})
	if err == nil {
		err = end()
	}
	if err != nil {
		return err
	}
	return c.finish()
}

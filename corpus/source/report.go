package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format/text"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A Report says what was read and how.
type Report struct {
	Files      int // files read, those inside archives included
	Skipped    int // files passed over, such as images and hidden files
	Documents  int // documents yielded, unreadable ones included
	Unreadable int // documents with Err set

	Notes    []string // what was decided, each with the option that overrules it
	Warnings []string // what could not be read, or may have been misread
}

// maxShown is the number of messages of one kind that a Report spells out.
const maxShown = 10

// A journal gathers what happens during a run, and sums it up over files.
type journal struct {
	delivered, unreadable int

	formats         tally // files, by how they were read
	skipped         tally // files, by why
	ignored         tally // records that are no documents, by why
	notes, warnings remarks
	problems        []string // the first unreadable records
}

func (j *journal) countUnreadable(problem error) {
	if j.unreadable++; j.unreadable <= maxShown {
		j.problems = append(j.problems, problem.Error())
	}
}

func (j *journal) report() Report {
	r := Report{Files: j.formats.total(), Skipped: j.skipped.total(), Documents: j.delivered, Unreadable: j.unreadable}
	if r.Files > 0 {
		var kinds []string
		flags := "--format"
		for _, f := range j.formats {
			if kinds = append(kinds, prose.Count(f.n, "file")+" of "+f.what); strings.HasPrefix(f.what, text.Label) {
				flags = "--format, --per"
			}
		}
		r.Notes = append(r.Notes, fmt.Sprintf("read %s from %s (%s)", prose.Count(r.Documents, "document"), strings.Join(kinds, "; "), flags))
	}
	r.Notes = append(r.Notes, j.notes.lines()...)
	var passed []string
	for _, c := range slices.Concat(j.skipped, j.ignored) {
		passed = append(passed, prose.Count(c.n, c.what))
	}
	if passed != nil {
		r.Notes = append(r.Notes, "skipped "+strings.Join(passed, ", "))
	}
	r.Warnings = slices.Concat(j.warnings.lines(), j.problems)
	if more := j.unreadable - len(j.problems); more > 0 {
		r.Warnings = append(r.Warnings, "and "+prose.Count(more, "more unreadable record"))
	}
	return r
}

// A tally counts a few kinds of thing, in the order in which they were met.
type tally []kindCount

type kindCount struct {
	what string
	n    int
}

func (t *tally) add(what string) {
	for i := range *t {
		if (*t)[i].what == what {
			(*t)[i].n++
			return
		}
	}
	*t = append(*t, kindCount{what, 1})
}

func (t tally) total() (n int) {
	for _, c := range t {
		n += c.n
	}
	return n
}

// remarks are messages about files. Those on one subject make one line, which
// quotes the first and counts the other files.
type remarks struct {
	shown   []remark
	dropped bool
}

type remark struct {
	subject, place, message string
	lastFile                string
	files                   int
}

func (r *remarks) add(subject, file, place, message string) {
	i := slices.IndexFunc(r.shown, func(m remark) bool { return m.subject == subject })
	switch {
	case i < 0 && len(r.shown) == maxShown:
		r.dropped = true
	case i < 0:
		r.shown = append(r.shown, remark{subject, place, message, file, 1})
	case r.shown[i].lastFile != file:
		r.shown[i].lastFile = file
		r.shown[i].files++
	}
}

func (r *remarks) lines() (lines []string) {
	for _, m := range r.shown {
		if m.files > 1 {
			m.place += " and " + prose.Count(m.files-1, "more file")
		}
		lines = append(lines, m.place+": "+m.message)
	}
	if r.dropped {
		lines = append(lines, "and more such remarks on other files")
	}
	return lines
}

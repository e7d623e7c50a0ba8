package text

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// structures are the looks of lines that programs write and people do not.
var structures = []struct {
	looks string
	fits  func(line string) bool
}{
	{"markup or XML", starts(`<[/?!]?[A-Za-z][^<>]*>`)},
	{"a log, or other lines with time stamps", starts(`[\[(<]?(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b|\d\d?:\d\d\b|\w{3} +\d\d? \d\d:\d\d)|\S+ \S+ \S+ \[\d\d/\w{3}/`)},
	{"records of tagged fields", starts(`%[A-Z0-9] |=\d{3} |[A-Z][A-Z0-9]{1,3} +- |[A-Z][A-Z0-9-]+[:;]\S|(- )?"?[A-Za-z][\w.-]{0,30}( \w+)?"? ?(:( |$)|=)|\[[\w. -]+\]$`)},
	{"program code or data", func(line string) bool { return startsCode(line) || endsCode(line[max(len(line)-2, 0):]) }},
	{"a list of numbers or ids", starts(`[\d.+-]+$|[[:xdigit:]-]{16,}$`)},
	{"a table", func(line string) bool {
		return strings.Count(line, "\t") > 1 || strings.Contains(line, "   ") && len(gap.FindAllStringIndex(line, 2)) == 2 || startsRow(line)
	}},
}

var (
	startsCode = starts(`\\[a-z]+[{\[]|INSERT INTO |#include |(def|func|import|class) \S*[(:"]|[({\[]+["'\d].*[)}\]],?$`)
	endsCode   = starts(`[)\]'"\d];|.?[{}],?$`)
	startsRow  = starts(`\|.*\|$|([^,; ]*[,;]){3}`)
	gap        = regexp.MustCompile(` {3,}`)
)

// starts anchors a pattern, which spares every line of prose a search.
func starts(pattern string) func(string) bool {
	return regexp.MustCompile(`^(?:` + pattern + `)`).MatchString
}

// warnOfStructure says so if a file that no format took is no prose either.
// Otherwise its tags and stamps would pass for topics.
func warnOfStructure(f *format.File) {
	const sample, least = 30, 5
	lines := format.FirstLines(f.HeadLines(), sample)
	if len(lines) < least || f.Forced != nil {
		return
	}
	counts, examples, structured := make([]int, len(structures)), make([]string, len(structures)), 0
	for n, line := range lines {
		if n-structured > len(lines)*2/3 {
			return
		}
		for i, s := range structures {
			if len(line) < 400 && s.fits(line) {
				counts[i], examples[i], structured = counts[i]+1, cmp.Or(examples[i], line), structured+1
				break
			}
		}
	}
	if i := slices.Index(counts, slices.Max(counts)); counts[i] >= least-1 && structured*5 >= len(lines)*2 {
		f.Warn(0, "looks like "+structures[i].looks+", as in %s, but is read as prose with all its labels; convert it to CSV, or give --format text", format.Quoted(examples[i]))
	}
}

package guess

import (
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/paper"
)

// unread weighs the prose of a file that a guess leaves out against what it reads.
type unread struct {
	read    []string // the names of the columns
	words   int      // in those
	sampled map[string]bool
	others  []unreadColumn
	papers  paper.Count
}

type unreadColumn struct {
	column     // its first cells of prose
	words  int // in all of them
	unseen int // of those, the words in rows without a text, or all if the sample had none
}

func newUnread(t table, read []int) *unread {
	u := &unread{sampled: map[string]bool{}}
	for i, c := range t {
		if u.sampled[c.name] = c.Filled > 0; slices.Contains(read, i) {
			u.read = append(u.read, c.name)
		}
	}
	return u
}

// ProseWords estimates the words of a cell quickly, and gives 0 for less than a few.
func ProseWords(cell string) int {
	if len(cell) < 16 {
		return 0
	} else if spaces := strings.Count(cell, " "); spaces >= 3 {
		return spaces + 1
	} else if cell[0] >= 0xE0 { // a script without spaces
		return len(cell) / 6
	}
	return 0
}

// Watch counts the prose in a row, from which text was read.
func (c *Columns) Watch(text string, names, cells []string) {
	u := c.unread
	if u == nil {
		return
	}
	u.words += max(ProseWords(text), min(len(text), 1))
	for i, cell := range cells[:min(len(cells), len(names))] {
		if cell == text {
			continue
		}
		words := ProseWords(cell)
		if words == 0 || slices.Contains(u.read, names[i]) {
			continue
		}
		at := slices.IndexFunc(u.others, func(o unreadColumn) bool { return o.name == names[i] })
		if at < 0 && len(u.others) == 100 {
			continue
		} else if at < 0 {
			at, u.others = len(u.others), append(u.others, unreadColumn{column: column{name: names[i]}})
		}
		o := &u.others[at]
		if o.words += words; o.Filled < 200 {
			o.add(strings.Clone(cell[:min(len(cell), 1000)]))
		}
		if text == "" || !u.sampled[o.name] {
			o.unseen += words
		}
	}
}

// WarnOfUnread names the columns of free text that were left out, if they hold
// much more than was read, or a good part that the sample could not show.
func (c *Columns) WarnOfUnread(f *format.File) {
	u := c.unread
	if u == nil {
		return
	}
	u.papers.Warn(f)
	others := slices.DeleteFunc(u.others, func(o unreadColumn) bool {
		return o.whyNoText() != "" || o.hasTickedAnswers() || o.capitals > o.smalls || o.words*20 < u.words ||
			c.paper && !slices.ContainsFunc(nameWords(o.name), NamesText) // references, funding and the like
	})
	var names []string
	words, unseen := 0, 0
	for _, o := range others {
		names, words, unseen = append(names, o.name), words+o.words, unseen+o.unseen
	}
	if words*2 > u.words*3 || unseen*10 > u.words {
		f.Warn(0, "about %d%% of the text is in %s, which is not read; to read it too, give --text-field %q",
			100*words/(words+u.words), format.Listed(names), strings.Join(slices.Concat(slices.Compact(u.read), names), ","))
	}
}

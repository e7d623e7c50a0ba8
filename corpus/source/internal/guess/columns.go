package guess

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/paper"
)

// Columns are the places of a record's parts in a row; -1 or nil if absent.
type Columns struct {
	Text       []int // to be joined
	Time       []int // for JoinTime
	ID, Group  int
	Visibility int   // for IsPrivate
	Read       []int // Text, and the columns that stand in for those

	standIns map[int][]int // for a column's empty cells, as where two exports were merged
	paper    bool          // Text is a title and any abstract
	unread   *unread       // nil if the user chose the text
}

// Record makes a record of a row's cells.
func (c *Columns) Record(cellAt func(int) string) format.Record {
	cell := func(i int) string {
		if i < 0 {
			return ""
		}
		value := cellAt(i)
		if len(c.standIns) > 0 && IsMissing(value) {
			for _, other := range c.standIns[i] {
				if value := cellAt(other); !IsMissing(value) {
					return value
				}
			}
		}
		return value
	}
	r := format.Record{ID: cell(c.ID), Group: cell(c.Group), Text: cell(c.Text[0])}
	if len(c.Time) == 1 {
		r.Time = cell(c.Time[0])
	} else if c.Time != nil {
		parts := make([]string, 0, 4)
		for _, i := range c.Time {
			parts = append(parts, cell(i))
		}
		r.Time = JoinTime(parts)
	}
	if c.paper {
		r.Text = paper.Text(r.Text, cell(first(c.Text[1:])))
		c.unread.papers.Add(r.Text)
		return r
	}
	for _, i := range c.Text[1:] {
		// A title may be only the start of its body.
		if next := cell(i); strings.HasPrefix(next, strings.TrimRight(r.Text, ".… ")+" ") || next == r.Text || IsMissing(r.Text) {
			r.Text = next
		} else if !IsMissing(next) {
			r.Text += "\n\n" + next
		}
	}
	return r
}

// Choose finds the columns that the options name and guesses the others from a
// sample. It notes its guesses, and fails if nothing shows which is the text.
func Choose(f *format.File, names []string, sample [][]string) (Columns, error) {
	return ChooseAround(f, names, sample, nil)
}

// ChooseAround is Choose where the columns of the text are known, unless text is nil.
func ChooseAround(f *format.File, names []string, sample [][]string, text []int) (c Columns, err error) {
	t := newTable(names, sample)
	guessing := text == nil && f.TextField == ""
	if guessing {
		if text = t.paper(); text != nil {
			c.paper, guessing = true, false
		} else if text, err = t.titleAndBody(f); err != nil {
			return c, err
		}
	}
	var guesses, flags []string
	choose := func(role, option string, guess func() []int) (found []int) {
		if option == "" {
			if found = guess(); found != nil {
				guesses, flags = append(guesses, role+" from "+t.quote(found, " and ")), append(flags, "--"+role+"-field")
			}
			return found
		}
		for _, field := range splitFields(option, names) {
			if i := FindColumn(names, field); i >= 0 && role == "text" && !IsDigits(field) {
				found = append(found, t.namesakes(i)...)
			} else if i >= 0 {
				found = append(found, i)
			} else if err == nil && (field != format.NoField || role == "text") {
				err = format.OptionErrorf("--%s-field %q is not among %s", role, field, format.Listed(names))
			}
		}
		return found
	}
	if c.Text = choose("text", f.TextField, func() []int { return text }); err != nil {
		return c, err
	}
	c.standIns, c.Read = map[int][]int{}, slices.Clone(c.Text)
	if guessing || c.paper {
		for _, i := range c.Text {
			if others := t.standIns(i, sample, c.Read); others != nil {
				c.standIns[i], c.Read = others, append(c.Read, others...)
				guesses[0] += ", with " + t.quote(others, " or ") + " where " + t.quote(only(i), "") + " is empty"
			}
		}
	}
	if rivals := t.rivals(c.Read, c.Text[len(c.Text)-1]); guessing && rivals != nil {
		guesses[0] += ", though " + t.quote(rivals, " or ") + " could be it"
	}
	if f.TextField == "" {
		c.unread = newUnread(t, c.Read)
	}
	ofPaper := func(known []string) []int {
		i := t.paperColumn(known)
		if i >= 0 {
			c.standIns[i] = t.standIns(i, sample, nil)
		}
		return only(i)
	}
	c.Time = choose("time", f.TimeField, func() []int {
		if c.paper && t.paperColumn(paperYearNames) >= 0 { // its other dates are those of the catalogue
			return ofPaper(paperYearNames)
		}
		return t.time()
	})
	c.ID = first(choose("id", f.IDField, func() []int {
		if c.paper {
			return ofPaper(paperIDNames)
		}
		return only(t.id(slices.Concat(c.Time, c.Read), sample, c.Text[len(c.Text)-1]))
	}))
	c.Group = first(choose("group", f.GroupField, func() []int {
		return only(t.bestNamed(groupNames, func(i int) bool { return t[i].Filled > 0 && !slices.Contains(c.Text, i) }))
	}))
	c.Visibility = slices.IndexFunc(t, func(c column) bool { return normalName(lastElement(c.name)) == "visibility" })
	if err == nil && guesses != nil {
		f.Note(strings.Join(guesses, "; ") + " (" + strings.Join(flags, ", ") + ")")
	}
	f.Fields, f.Dated = names, c.Time != nil
	return c, err
}

// IsPrivate reports whether a post's visibility is that of a direct message, on
// Mastodon or Misskey.
func IsPrivate(visibility string) bool { return visibility == "direct" || visibility == "specified" }

// A table is what a sample shows of each column.
type table []column

type column struct {
	name string
	Profile
}

func newTable(names []string, sample [][]string) table {
	t := make(table, len(names))
	for i, p := range Profiles(sample, len(names)) {
		t[i] = column{names[i], p}
	}
	return t
}

func (t table) quote(columns []int, separator string) string {
	var names []string
	for _, i := range columns {
		names = append(names, format.Quoted(t[i].name))
	}
	if len(names) > 1 && len(slices.Compact(slices.Clone(names))) == 1 {
		return "the " + strconv.Itoa(len(names)) + " columns " + names[0]
	}
	return strings.Join(names, separator)
}

func only(i int) []int {
	if i < 0 {
		return nil
	}
	return []int{i}
}

func first(columns []int) int {
	if len(columns) == 0 {
		return -1
	}
	return columns[0]
}

// splitFields splits a list of fields, unless it is the name of one.
func splitFields(option string, names []string) []string {
	if FindColumn(names, option) >= 0 || strings.Trim(option, ",") == "" {
		return []string{option}
	}
	return strings.FieldsFunc(option, func(r rune) bool { return r == ',' })
}

// FindColumn looks for a name as given, then as a number, then loosely.
func FindColumn(names []string, want string) int {
	if want == "" {
		return -1
	}
	if i := slices.Index(names, want); i >= 0 {
		return i
	}
	if n, err := strconv.Atoi(want); err == nil && n >= 1 && n <= len(names) {
		return n - 1
	}
	want = normalName(want)
	return slices.IndexFunc(names, func(name string) bool { return want != "" && normalName(name) == want })
}

// id returns the column of the records' own ids. Unless it has a usual name, no
// value may stand beside two texts, and its name must not be that of another thing's id.
func (t table) id(taken []int, sample [][]string, text int) int {
	if i := t.bestNamed(idNames, func(i int) bool { return t[i].Filled > 0 }); i >= 0 {
		return i
	}
	for i, c := range t {
		words := nameWords(c.name)
		fits := c.Filled > 1 && c.Filled*10 >= len(sample)*9 && len(c.Values)*10 >= c.Filled*9 && !slices.Contains(taken, i)
		// In a table without names, ids are long numbers, or any in the first column.
		if c.name == "column "+strconv.Itoa(i+1) {
			for value := range c.Values {
				fits = fits && IsDigits(WholeNumber(value)) && (i == 0 || len(value) >= 6)
			}
		} else if fits = fits && len(words) <= 3 && !strings.Contains(c.name, ".") && !hasAny(words, personWords) && !hasAny(words, otherIDWords) &&
			(strings.HasSuffix(c.name, "#") || hasAny(words[max(len(words)-1, 0):], idWords) && (i == 0 || !c.IsTyped() || !hasAny(words, numberWords)) ||
				i == 0 && strings.HasSuffix(c.name, "ID")) && !c.IsProse(); fits {
			texts := map[string]string{}
			for _, row := range sample {
				other, seen := texts[at(row, i)]
				fits, texts[at(row, i)] = fits && (!seen || other == at(row, text) || at(row, i) == ""), at(row, text)
			}
		}
		if fits {
			return i
		}
	}
	return -1
}

func at(row []string, i int) string {
	if i < len(row) {
		return strings.TrimSpace(row[i])
	}
	return ""
}

// bestNamed returns the acceptable column with the likeliest of the known names, or -1.
func (t table) bestNamed(known []string, acceptable func(int) bool) int {
	return t.best(func(i int) int {
		if r := Rank(known, t[i].name); r >= 0 && acceptable(i) {
			return len(known) - r
		}
		return 0
	})
}

// best returns the first column with the highest score above 0, or -1.
func (t table) best(score func(int) int) int {
	best, most := -1, 0
	for i := range t {
		if s := score(i); s > most {
			best, most = i, s
		}
	}
	return best
}

package guess

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Columns are the places of a record's parts in a row; -1 or nil if absent.
type Columns struct {
	Text       []int // to be joined
	Time       []int // for JoinTime
	ID, Group  int
	Visibility int  // for IsPrivate
	Paper      bool // Text is a title and an abstract
}

// Choose finds the columns that the options name and guesses the others from a
// sample. It notes its guesses, and fails if nothing shows which is the text.
func Choose(f *format.File, names []string, sample [][]string) (Columns, error) {
	return ChooseAround(f, names, sample, nil)
}

// ChooseAround is Choose where the columns of the text are known, unless text is nil.
func ChooseAround(f *format.File, names []string, sample [][]string, text []int) (c Columns, err error) {
	t := newTable(names, sample)
	if text == nil && f.TextField == "" {
		text = t.paper()
		c.Paper = text != nil
	}
	guessing := text == nil && f.TextField == ""
	var guesses, flags []string
	choose := func(role, option string, guess func() []int) (found []int) {
		if option == "" {
			if found = guess(); found != nil {
				guesses, flags = append(guesses, role+" from "+t.quote(found, " and ")), append(flags, "--"+role+"-field")
			}
			return found
		}
		for _, field := range splitFields(option, names) {
			if i := FindColumn(names, field); i >= 0 {
				found = append(found, i)
			} else if err == nil && (field != format.NoField || role == "text") {
				err = format.OptionErrorf("--%s-field %q is not among %s", role, field, format.Listed(names))
			}
		}
		return found
	}
	c.Text = choose("text", f.TextField, func() []int {
		if guessing {
			return only(t.text())
		}
		return text
	})
	if guessing {
		err = t.checkText(f, first(c.Text))
	}
	if err != nil {
		return c, err
	}
	if guessing {
		if rivals := t.rivals(c.Text[0]); rivals != nil {
			guesses[0] += ", though " + t.quote(rivals, " or ") + " could be it"
		}
	}
	c.Time = choose("time", f.TimeField, func() []int {
		if c.Paper && t.paperColumn(paperYearNames) >= 0 { // its other dates are those of the export
			return only(t.paperColumn(paperYearNames))
		}
		return t.time()
	})
	c.ID = first(choose("id", f.IDField, func() []int {
		if c.Paper {
			return only(t.paperColumn(paperIDNames))
		}
		return only(t.id(c.Time))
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
	return strings.Join(names, separator)
}

func only(i int) []int {
	if i < 0 {
		return nil
	}
	return []int{i}
}

func first(columns []int) int {
	if columns == nil {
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

func (t table) id(timeColumns []int) int {
	if i := t.bestNamed(idNames, func(i int) bool { return t[i].Filled > 0 }); i >= 0 {
		return i
	}
	for i, c := range t {
		// In a table without names, ids are long numbers, or any in the first column.
		name := strings.ToLower(c.name)
		unnamed := name == "column "+strconv.Itoa(i+1)
		fits := !slices.Contains(timeColumns, i) && c.Filled > 1 && len(c.Values)*10 >= c.Filled*9 &&
			(unnamed || i == 0 && (strings.HasSuffix(c.name, "Id") || strings.HasSuffix(c.name, "ID") || strings.HasSuffix(name, "_id")))
		for value := range c.Values {
			fits = fits && (!unnamed || IsDigits(WholeNumber(value)) && (i == 0 || len(value) >= 6))
		}
		if fits {
			return i
		}
	}
	return -1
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

package guess

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Columns are the places of a record's parts in a row; -1 if absent.
type Columns struct {
	Text            []int
	ID, Time, Group int
}

var errNoText = errors.New("no column or field holds text (--text-field)")

// Choose finds the columns that the options name and guesses the others
// from a sample. It notes its guesses.
func Choose(f *format.File, names []string, sample [][]string) (c Columns, err error) {
	profiles := Profiles(sample, len(names))
	var guesses, flags []string
	choose := func(role, option string, guess func() int) int {
		if option == "" {
			i := guess()
			if i >= 0 {
				guesses, flags = append(guesses, role+" from "+format.Quoted(names[i])), append(flags, "--"+role+"-field")
			}
			return i
		}
		i := FindColumn(names, option)
		if i < 0 && err == nil && (option != format.NoField || role == "text") {
			err = format.OptionErrorf("--%s-field %q is not among %s", role, option, format.Listed(names))
		}
		return i
	}
	rival := -1
	for _, field := range textFields(f.TextField, names) {
		c.Text = append(c.Text, choose("text", field, func() (best int) {
			best, rival = guessText(names, profiles)
			return best
		}))
	}
	if err == nil && c.Text[0] < 0 {
		err = errNoText
	}
	if rival >= 0 {
		guesses[0] += ", though " + format.Quoted(names[rival]) + " could be it"
	}
	c.Time = choose("time", f.TimeField, func() int { return guessTime(names, profiles) })
	c.ID = choose("id", f.IDField, func() int { return guessID(names, profiles, c.Time) })
	c.Group = choose("group", f.GroupField, func() int {
		return bestNamed(names, groupNames, func(i int) bool { return profiles[i].Filled > 0 && !slices.Contains(c.Text, i) })
	})
	if err == nil && guesses != nil {
		f.Note(strings.Join(guesses, "; ") + " (" + strings.Join(flags, ", ") + ")")
	}
	return c, err
}

// textFields splits a list of fields, unless it is the name of one.
func textFields(option string, names []string) []string {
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

// guessText returns the wordiest column, with a bias to the usual names, and
// another that could be the text too. Either may be -1.
func guessText(names []string, profiles []Profile) (best, rival int) {
	scores := make([]int, len(names))
	for i, p := range profiles {
		scores[i] = p.wordiness()
		switch r := Rank(textNames, lastElement(names[i])); {
		case r < 0 || p.IsTyped():
		case r <= Rank(textNames, "tweet") && lastElement(names[i]) == names[i]:
			scores[i] = 1 + 20*p.Words
		default:
			scores[i] = 1 + 3*scores[i]
		}
	}
	best, rival = -1, -1
	for i, score := range scores {
		if score > 0 && (best < 0 || score > scores[best]) {
			best = i
		}
	}
	for i, p := range profiles {
		if best >= 0 && i != best && (p.IsProse() && p.wordiness()*4 >= profiles[best].wordiness() || Rank(textNames, names[i]) >= 0 && p.Words > 0) &&
			(rival < 0 || scores[i] > scores[rival]) {
			rival = i
		}
	}
	return best, rival
}

func guessTime(names []string, profiles []Profile) int {
	dated := func(i int) bool { return profiles[i].dates*2 > profiles[i].Filled }
	if i := bestNamed(names, timeNames, dated); i >= 0 {
		return i
	}
	// Without a telling name, a plain number is no date.
	for i, p := range profiles {
		name := normalName(names[i])
		telling := strings.Contains(name, "date") && !strings.Contains(name, "update") || strings.Contains(name, "created") || strings.Contains(name, "timestamp")
		written := false
		for value := range p.Values {
			written = written || !IsNumber(value) || strings.Count(value, ".") == 2
		}
		if dated(i) && (telling || written) {
			return i
		}
	}
	return bestNamed(names, timeNames, func(i int) bool { return profiles[i].Filled > 0 && !profiles[i].IsTyped() })
}

func guessID(names []string, profiles []Profile, timeColumn int) int {
	if i := bestNamed(names, idNames, func(i int) bool { return profiles[i].Filled > 0 }); i >= 0 {
		return i
	}
	for i, p := range profiles {
		// In a table without names, ids are long numbers, or any in the first column.
		name := strings.ToLower(names[i])
		unnamed := name == "column "+strconv.Itoa(i+1)
		fits := i != timeColumn && p.Filled > 1 && len(p.Values)*10 >= p.Filled*9 &&
			(unnamed || i == 0 && (strings.HasSuffix(names[i], "Id") || strings.HasSuffix(names[i], "ID") || strings.HasSuffix(name, "_id")))
		for value := range p.Values {
			fits = fits && (!unnamed || IsDigits(WholeNumber(value)) && (i == 0 || len(value) >= 6))
		}
		if fits {
			return i
		}
	}
	return -1
}

// bestNamed returns the acceptable column with the likeliest of the known
// names, or -1. A JSON path counts by its last element, unless that is an id:
// "user.id" is not the record's.
func bestNamed(names, known []string, acceptable func(int) bool) int {
	best, bestRank := -1, 0
	for i, name := range names {
		r := Rank(known, name)
		if nested := Rank(known, lastElement(name)); r < 0 && nested >= 0 && known[0] == timeNames[0] {
			r = len(known) + nested
		}
		if r >= 0 && acceptable(i) && (best < 0 || r < bestRank) {
			best, bestRank = i, r
		}
	}
	return best
}

func lastElement(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }

package guess

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// text returns the column that holds the text, or -1. The evidence is a usual
// name or cells that read as free text, and the column with most words wins.
func (t table) text() int {
	best := t.best(func(i int) int {
		switch c := t[i]; {
		case c.Words == 0 || c.IsTyped() || c.isListed():
		case Rank(surestTextNames, c.name) >= 0:
			return 1 + 20*c.Words
		case c.isNamedText():
			return 1 + 3*c.wordiness()
		case c.whyNoText() == "" || len(t) == 1 && !c.hasFixedAnswers() && !c.isAboutOther():
			return c.wordiness()
		}
		return 0
	})
	// A column that is named as the text gives way only to another such.
	if best < 0 || !t[best].isNamedText() {
		named := t.best(func(i int) int {
			if c := t[i]; Rank(surestTextNames, c.name) >= 0 && !c.IsTyped() || best < 0 && c.Filled == 0 && c.isNamedText() ||
				c.Filled == 0 && Rank(mainTextNames, c.name) >= 0 {
				return 1 + c.Filled
			}
			return 0
		})
		if named >= 0 {
			return named
		}
	}
	return best
}

// titleAndBody returns the columns of the text: any title, and then the body.
// Text that lies in a record's lists is the body only if the record has none of its own.
func (t table) titleAndBody(f *format.File) ([]int, error) {
	body := t.text()
	if body < 0 || t[body].titleRank(t[body]) >= 0 {
		others := slices.Clone(t)
		if body >= 0 {
			others[body] = column{}
		}
		other := others.text()
		named := other >= 0 && t[other].isNamedText() && t[other].titleRank(t[other]) < 0
		if !named {
			if listed := t.best(func(i int) int { return t[i].listedWords() }); listed >= 0 && (other < 0 || t[listed].Words > t[other].Words) {
				other = listed
			}
		}
		if other >= 0 && t[other].Filled > 0 && (body < 0 || t[other].isListed() || t[other].meanWords() > t[body].meanWords() || named) {
			body = other
		}
	}
	if err := t.checkText(f, body); err != nil {
		return nil, err
	}
	title := t.best(func(i int) int {
		const longest = 25 // words on average; a summary may be far longer
		if c, rank := t[i], t[i].titleRank(t[body]); rank >= 0 && c.name != t[body].name && c.Words > 0 && c.meanWords() <= longest && len(c.Values)*3 > c.Filled {
			return len(titleNames) - rank
		}
		return 0
	})
	// A ticket's comments may outweigh its description, but are not its own text.
	if own := t.bestNamed([]string{"description", "body"}, func(i int) bool { return t[i].IsProse() && len(t[i].Values)*10 >= t[i].Filled*8 }); own >= 0 && title >= 0 &&
		strings.HasPrefix(normalName(t[body].name), "comment") {
		body = own
	}
	return append(only(title), t.namesakes(body)...), nil
}

// titleRank returns the place among titleNames of a column that may be the title
// of a body, or -1. "Review Title" may, but "Job Title" and "milestone.title" may not.
func (c column) titleRank(body column) int {
	words := nameWords(c.name)
	if normalName(c.name) == "shortdescription" {
		return len(titleNames) - 1
	}
	words = slices.DeleteFunc(words, func(word string) bool {
		return !slices.Contains(titleNames, word) && (slices.Contains(recordWords, word) || slices.Contains(nameWords(body.name), word))
	})
	if len(words) != 1 || c.isListed() {
		return -1
	}
	return slices.Index(titleNames, words[0])
}

// isListed reports whether a column is a JSON path into a list, such as "answers.#.text".
func (c column) isListed() bool { return strings.Contains(c.name, ".#.") }

func (c column) listedWords() int {
	if c.isListed() && c.whyNoText() == "" {
		return c.wordiness()
	}
	return 0
}

// namesakes returns all the columns with the name of column i.
func (t table) namesakes(i int) (same []int) {
	for j, c := range t {
		if c.name == t[i].name {
			same = append(same, j)
		}
	}
	return same
}

// standIns returns the columns that go by another name for what column i holds,
// and that no row of the sample fills together with it.
func (t table) standIns(i int, sample [][]string, taken []int) (found []int) {
	for _, kind := range [][]string{paperTitleNames, titleNames, abstractNames, paperYearNames, paperIDNames, bodyNames} {
		for j, c := range t {
			if j != i && Rank(kind, t[i].name) >= 0 && Rank(kind, c.name) >= 0 && (c.Filled == 0 || c.IsTyped() == t[i].IsTyped() || t[i].Filled == 0) &&
				!slices.Contains(taken, j) && !slices.Contains(found, j) &&
				!slices.ContainsFunc(sample, func(row []string) bool { return !IsMissing(at(row, i)) && !IsMissing(at(row, j)) }) {
				found = append(found, j)
			}
		}
	}
	return found
}

func (c column) isNamedText() bool { return NamesText(lastElement(c.name)) && !c.isAboutOther() }

// isAboutOther reports whether a column's name says that it describes the
// writer, as "author" and "user.description" do. A question is not such a name.
func (c column) isAboutOther() bool {
	words := nameWords(c.name)
	return (len(words) <= 4 || c.isListed()) && hasAny(words, personWords) && !(len(words) > 1 && NamesOnlyText(words[len(words)-1]))
}

// hasFixedAnswers recognises the choices of a closed question.
func (p Profile) hasFixedAnswers() bool {
	return p.Filled >= 15 && len(p.Values) <= min(20, p.Filled/5)
}

// whyNoText says what a column holds, if that is not free text.
func (c column) whyNoText() string {
	switch {
	case c.Filled == 0:
		return "is empty"
	case c.IsTyped():
		return "has numbers or dates"
	case c.Words == 0:
		return "has ids or links"
	case c.hasFixedAnswers():
		return fmt.Sprintf("has %s in %d rows", prose.Count(len(c.Values), "distinct value"), c.Filled)
	case Rank(groupNames, c.name) >= 0:
		return "has labels"
	case c.isAboutOther() || c.Words <= 3*c.Filled && c.capitals*10 > c.Words*9:
		return "has names"
	case c.Words < 3*c.Filled && (c.Words*2 < 3*c.Filled || c.smalls == 0):
		return "has single words"
	}
	return ""
}

// checkText says what is wrong with the guess that column i is the text.
func (t table) checkText(f *format.File, i int) error {
	if i < 0 {
		var seen []string
		for _, c := range t[:min(len(t), 31)] {
			seen = append(seen, format.Quoted(c.name)+" "+cmp.Or(c.whyNoText(), "has too few words"))
		}
		return fmt.Errorf("no column or field holds free text: %s; name one with --text-field", cmp.Or(format.Listed(seen), "there are none"))
	}
	several := !f.Live && slices.ContainsFunc(t, func(c column) bool { return c.Filled > 1 })
	switch c := t[i]; {
	case c.Filled == 0 && several && f.Set.Alone():
		return fmt.Errorf("the column %s is empty in the first rows; name it or another with --text-field", format.Quoted(c.name))
	case c.Filled == 0 && several:
		f.Warn(0, "the column %s is empty in the first rows (--text-field)", format.Quoted(c.name))
	case c.hasFixedAnswers() && Rank(surestTextNames, c.name) < 0:
		f.Warn(0, "the column %s %s, which is no free text (--text-field)", format.Quoted(c.name), c.whyNoText())
	}
	if empty := t.bestNamed(onlyTextNames, func(j int) bool { return t[j].Filled == 0 }); empty >= 0 && several && !NamesOnlyText(t[i].name) {
		f.Warn(0, "the column %s is empty, so %s is read (--text-field)", format.Quoted(t[empty].name), format.Quoted(t[i].name))
	}
	return nil
}

// rivals returns the other columns that could be the text.
func (t table) rivals(read []int, text int) (rivals []int) {
	for i, c := range t {
		long := c.IsProse() && c.whyNoText() == "" && c.wordiness()*10 >= t[text].wordiness()
		if !slices.Contains(read, i) && (long || NamesText(c.name) && c.Words > 0) && len(rivals) < 10 {
			rivals = append(rivals, i)
		}
	}
	return rivals
}

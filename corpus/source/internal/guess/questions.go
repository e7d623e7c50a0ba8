package guess

import (
	"regexp"
	"strings"
)

var questionNumber = regexp.MustCompile(`^[Qq]\d+([_.:]|$| )`)

// OpenQuestions returns the columns of a survey that are headed by a question
// and answered in free text.
func OpenQuestions(headings []string, sample [][]string) (open []int) {
	t := newTable(headings, sample)
	if t.bestNamed(surestTextNames, func(i int) bool { return t[i].Filled > 0 }) >= 0 {
		return nil
	}
	if t.bestNamed(titleNames, func(i int) bool { return t[i].IsProse() }) >= 0 && !strings.ContainsAny(strings.Join(headings, ""), "?？؟") {
		return nil // tickets, whose fields may have long names
	}
	asked := 0
	for i, c := range t {
		isQuestion := strings.ContainsAny(c.name, "?？؟") || strings.Count(c.name, " ") >= 4 || questionNumber.MatchString(c.name)
		if isQuestion {
			asked++
		}
		// "Other comments" is a question too, if it stands among questions.
		if (isQuestion || asked > 0 && hasAny(nameWords(c.name), remarkWords)) && c.whyNoText() == "" && !c.hasTickedAnswers() {
			open = append(open, i)
		}
	}
	return open
}

var remarkWords = strings.Fields("comment comments feedback suggestions remarks explain why else thoughts other specify")

// hasTickedAnswers recognises the choices of a closed question even in few rows,
// where several may be ticked, and beside what some wrote under "Other": a few
// choices recur, and make up most of the answers and of their text.
func (p Profile) hasTickedAnswers() bool {
	const mostChoices = 30
	choices, ticks, size := map[string]int{}, 0, 0
	for value, n := range p.Values {
		for choice := range strings.FieldsFuncSeq(value, func(r rune) bool { return r == ',' || r == ';' }) {
			choice = strings.TrimSpace(choice)
			choices[choice], ticks, size = choices[choice]+n, ticks+n, size+n*len(choice)
		}
	}
	recurring, theirTicks, theirSize := 0, 0, 0
	for choice, n := range choices {
		if n >= max(2, p.Filled/100) {
			recurring, theirTicks, theirSize = recurring+1, theirTicks+n, theirSize+n*len(choice)
		}
	}
	return recurring <= mostChoices && theirTicks*5 >= ticks*3 && theirSize*5 >= size*3 && (recurring*3 <= theirTicks || recurring <= 7)
}

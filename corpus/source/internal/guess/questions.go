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

var remarkWords = strings.Fields("comment comments feedback suggestions remarks explain why else thoughts")

// hasTickedAnswers recognises the choices of a closed question even in few rows,
// and where several may be ticked.
func (p Profile) hasTickedAnswers() bool {
	choices, ticks := map[string]bool{}, 0
	for value := range p.Values {
		for choice := range strings.FieldsFuncSeq(value, func(r rune) bool { return r == ',' || r == ';' }) {
			choices[strings.TrimSpace(choice)] = true
			ticks++
		}
	}
	return len(p.Values) <= min(7, p.Filled/2) || len(choices) <= min(30, ticks/2)
}

package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

var (
	importID   = regexp.MustCompile(`^\{["']+ImportId["']+: ?["']+([^"']*)`)
	legacyName = regexp.MustCompile(`^V\d+$`)
)

// surveyLayout recognises the header rows of Qualtrics: names, questions and,
// but in a workbook, ids; any names above questions; and the two of SurveyMonkey.
func surveyLayout(rows []row) (l layout, ok bool) {
	top := rows[:min(len(rows), maxTitleRows)]
	ids := slices.IndexFunc(top, func(r row) bool { return importID.MatchString(r.cell(0)) || importID.MatchString(r.cell(1)) })
	switch {
	case ids > 0:
		l.title, l.start = max(0, ids-2), ids+1
	case len(rows) < 2:
		return l, false
	case slices.Contains(rows[1].cells, "Open-Ended Response"),
		rows[0].filled() >= len(rows[0].cells)-1 && !hasRepeats(rows[0].cells) && slices.ContainsFunc(rows[1].cells, isWording) &&
			isSubhead(rows[0], rows[1], rows[2:]) && isHeader(rows[0], rows[2:]):
		l.start = 2
	default:
		return l, false
	}
	names, below := rows[l.title], rows[l.title+1]
	l.width = len(names.cells)
	question := ""
	for i := range l.width {
		name, heading := names.cell(i), below.cell(i)
		switch {
		case ids < 0 && slices.Contains(below.cells, "Open-Ended Response"): // the question stands above the first of its columns
			question = cmp.Or(name, question)
			if name = question; heading != "" && !strings.HasSuffix(heading, "Response") {
				name += " - " + heading
			}
			heading = name
		case ids == 1:
			heading = name
		case legacyName.MatchString(name):
			name = heading
		}
		if id := importID.FindStringSubmatch(rows[max(ids, 0)].cell(i)); id != nil && !strings.Contains(id[1], "TEXT") && strings.HasPrefix(id[1], "QID") && !strings.Contains(id[1], "_") {
			heading = "" // a choice, however wordy
		} else if questionNumber.MatchString(name) && !strings.Contains(heading, "?") && strings.Count(heading, " ") < 4 {
			heading = name + ": " + heading
		}
		if below.cell(i) == "Open-Ended Response" || ids > 0 && strings.Contains(rows[ids].cell(i), "_TEXT") {
			l.written = append(l.written, i)
		}
		l.header, l.questions = append(l.header, name), append(l.questions, heading)
	}
	return l, true
}

func isWording(cell string) bool { return isQuestion(cell) || strings.Count(cell, " ") >= 4 }

var questionNumber = regexp.MustCompile(`^Q\d+(_\w+)?$`)

// openQuestions returns the columns whose answers are each a document.
func (g *grid) openQuestions(f *format.File) []int {
	if f.TextField != "" || g.header == nil {
		return nil
	}
	if g.questions != nil {
		open, answers := guess.OpenQuestions(g.questions, cellsOf(g.sample)), profileColumns(g.sample, g.width)
		for _, i := range g.written {
			if g.err == nil && answers[i].Filled == 0 { // it may be answered after the sample
				open = append(open, i)
			}
		}
		slices.Sort(open)
		return open
	}
	if open := guess.OpenQuestions(g.names, cellsOf(g.sample)); len(open) > 1 {
		return open
	}
	return nil
}

// emitAnswers makes a document of each answer in a row, in the group of its question.
func (g *grid) emitAnswers(f *format.File, r row, respondent format.Record, questions []int) error {
	respondent.Unit = f.Name + ":" + strconv.Itoa(r.line)
	for _, i := range questions {
		answer := respondent
		if answer.Text = strings.Clone(r.cell(i)); guess.IsMissing(answer.Text) {
			f.Ignore("unanswered question")
			continue
		}
		if f.GroupField == "" {
			answer.Group = strings.Join(strings.Fields(cmp.Or(row{cells: g.questions}.cell(i), g.names[i])), " ")
		}
		answer.ID = cmp.Or(respondent.ID, respondent.Unit) + "#" + strconv.Itoa(i+1)
		if err := f.Emit(answer); err != nil {
			return err
		}
	}
	return nil
}

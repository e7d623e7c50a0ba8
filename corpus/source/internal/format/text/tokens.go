package text

import (
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Tokens must be asked for, since it looks like any text.
var Tokens = &format.Format{Name: "tokens", Label: "tokens, a document a line", Read: readTokens}

// readTokens reads a document a line, whose terms are parted by spaces or tabs.
// A blank line keeps its row, so that a file of labels stays in step.
func readTokens(f *format.File) error {
	return f.EachLine(f.Lines(), func(number int, line string) error {
		return f.Emit(format.Record{Line: number, Text: line, Terms: splitTerms(line)})
	})
}

// splitTerms never returns nil. Unlike strings.Fields it leaves a no-break
// space within its term, and passes over the line only once.
func splitTerms(line string) []string {
	terms := make([]string, 0, strings.Count(line, " ")+1)
	start := 0
	for i := 0; i <= len(line); i++ {
		if i == len(line) || line[i] <= ' ' {
			if i > start {
				terms = append(terms, line[start:i])
			}
			start = i + 1
		}
	}
	return terms
}

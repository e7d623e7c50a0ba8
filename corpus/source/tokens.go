package source

import "strings"

// readTokens reads a document a line, whose terms are parted by spaces or tabs.
// A blank line keeps its row, so that a file of labels stays in step.
func readTokens(f *file) error {
	return f.eachLine(f.lines(), func(number int, line string) error {
		return f.emit(record{line: number, text: line, terms: splitTerms(line)})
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

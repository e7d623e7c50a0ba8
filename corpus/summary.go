package corpus

import (
	"fmt"
	"strings"

	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A Summary says what was read and what was decided.
type Summary struct {
	Rows                              int // one for each document
	OK, Empty, Duplicates, Unreadable int // the rows by status
	RepeatedIDs                       int // rows whose id got a suffix
	Tokens                            int // in the bags
	Long, Passages                    int // the documents that were cut into passages, and those passages

	// The rest is zero if every document brought its own terms.
	Languages []LanguageCount // empty if no stems or stop list were used
	Phrases   int             // new two-word terms
	MinDocs   int             // words in fewer documents were dropped
	Rare      int             // how many those were
	MaxShare  float64         // words in a larger share of the documents were dropped
	Common    []string        // which those were, the commonest first
}

// A LanguageCount is the number of distinct documents in one language.
type LanguageCount struct {
	Language  string // its English name
	Documents int
}

// Notes says in up to two lines what was decided.
func (s Summary) Notes() []string {
	var notes []string
	for _, clauses := range [][]string{s.wordClauses(), s.rowClauses()} {
		if len(clauses) > 0 {
			notes = append(notes, strings.Join(clauses, "; "))
		}
	}
	return notes
}

func (s Summary) wordClauses() []string {
	if s.MinDocs == 0 {
		return nil
	}
	clauses := []string{"language: " + s.languageNames()}
	if s.Phrases > 0 {
		clauses = append(clauses, "joined "+prose.Count(s.Phrases, "phrase"))
	}
	if s.Rare > 0 {
		clauses = append(clauses, fmt.Sprintf("dropped %s in fewer than %d documents", prose.Count(s.Rare, "word"), s.MinDocs))
	}
	if len(s.Common) > 0 {
		const listed = 5
		names := strings.Join(s.Common[:min(len(s.Common), listed)], ", ")
		if len(s.Common) > listed {
			names += ", …"
		}
		clauses = append(clauses, fmt.Sprintf("dropped %s in over %.3g%% of documents (%s)", prose.Count(len(s.Common), "word"), 100*s.MaxShare, names))
	}
	return clauses
}

func (s Summary) languageNames() string {
	total := 0
	var used []LanguageCount
	for _, l := range s.Languages {
		if l.Documents > 0 {
			used, total = append(used, l), total+l.Documents
		}
	}
	switch len(used) {
	case 0:
		return "none known, so no stems or stop list"
	case 1:
		return used[0].Language
	}
	var names []string
	for _, l := range used {
		names = append(names, fmt.Sprintf("%s %d%%", l.Language, (100*l.Documents+total/2)/total))
	}
	return strings.Join(names, ", ")
}

func (s Summary) rowClauses() []string {
	var clauses []string
	if s.Long > 0 {
		clauses = append(clauses, fmt.Sprintf("%s fitted as %s, and reported whole (--no-passages)", prose.Count(s.Long, "long document"), prose.Count(s.Passages, "passage")))
	}
	if s.Duplicates > 0 {
		clauses = append(clauses, prose.Count(s.Duplicates, "duplicate")+" counted once")
	}
	if s.Empty > 0 {
		clauses = append(clauses, prose.Count(s.Empty, "document")+" with no word left")
	}
	if s.RepeatedIDs > 0 {
		clauses = append(clauses, prose.Count(s.RepeatedIDs, "repeated id")+" marked with #2, #3, …")
	}
	return clauses
}

// Package paper makes a document of a paper's title and abstract, whichever
// format they came in.
package paper

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// Publishers end an abstract with their notice.
	notice = regexp.MustCompile(`(?i)(\(psyc\w+ database record |copyright:? ?)?(©|\(c\) ?(19|20)\d\d)|copyright:? \(?(19|20)\d\d|copyright of .* is the property of|` +
		`\[abstract from author\]|this article is protected by copyright|published by elsevier|all rights reserved`)

	// The headings of a structured abstract would make a topic of their own.
	heading = regexp.MustCompile(`(^|[.?!)]\s+|\n)([A-Z][A-Z/,& -]+[A-Z]:|(Abstract|Background|Introduction|Objectives?|Aims?|Purpose|(Materials? and )?[Mm]ethods?|` +
		`Methodology|Design|Design/methodology/approach|Results?|Findings|Discussion|Conclusions?|Originality/value)(:| [-–]))\s`)
	headingWord = regexp.MustCompile(`BACKGROUND|INTRO|OBJECTIVE|AIM|PURPOSE|METHOD|DESIGN|SETTING|PARTICIPANTS|PATIENTS|INTERVENTION|OUTCOME|MEASURE|RESULT|FINDING|` +
		`DISCUSSION|CONCLUSION|INTERPRETATION|IMPLICATION|LIMITATION|IMPORTANCE|SIGNIFICANCE|CONTEXT|RATIONALE|FUNDING|REGISTRATION|ABSTRACT|SUMMARY|UNLABELLED|[a-z]`)

	year = regexp.MustCompile(`(?:^|\D)((?:1[5-9]|20)\d\d)`)
)

// Text joins a title and an abstract, without the latter's headings and copyright notice.
func Text(title, abstract string) string {
	const longestNotice = 500
	tail := max(len(abstract)-longestNotice, min(len(abstract), 20))
	if at := notice.FindStringIndex(abstract[tail:]); at != nil {
		abstract = abstract[:tail+at[0]]
	}
	if slices.Contains([]string{"[no abstract available]", "na", "n/a", "nan", "null"}, strings.ToLower(strings.TrimSpace(abstract))) {
		abstract = ""
	}
	abstract = heading.ReplaceAllStringFunc(abstract, func(found string) string {
		if parts := heading.FindStringSubmatch(found); headingWord.MatchString(parts[2]) {
			return parts[1]
		}
		return found
	})
	return oneLine(title) + "\n\n" + oneLine(abstract)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// Year returns the year of a date as catalogues write it, such as "2020//" or
// "2019 Jan-Feb"; "" if there is none.
func Year(date string) string {
	if match := year.FindStringSubmatch(date); match != nil {
		return match[1]
	}
	return ""
}

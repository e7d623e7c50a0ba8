// Package paper makes a document of a paper's title and abstract, whichever
// format they came in.
package paper

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

var (
	// Publishers end an abstract with their notice. It starts a sentence, or gives a year.
	notice = regexp.MustCompile(`(?i)(?:[.?!)\]>"”]\s*|\n)(©|\(c\) ?(19|20)\d\d|(crown )?copyright[: ]*(©|\(c\)|\(?(19|20)\d\d|published)|\(psyc\w+ database record|` +
		`this article is protected by copyright|published by elsevier|all rights reserved)|((?:copyright:? ?)?(?:©|(?-i:\(C\))) ?(?:19|20)\d\d)`)

	publisher = regexp.MustCompile(`(?i)^.{9,80}\b(ltd|inc|b\.v|gmbh|press|publish\w+|society|authors?|rights reserved)\b`)

	// EBSCO's is longer than any other, and follows a mark such as [ABSTRACT FROM AUTHOR].
	ebscoNotice = regexp.MustCompile(`(?s)Copyright of .{1,300}? is the property of.*`)
	ebscoMark   = regexp.MustCompile(`\[ABSTRACT FROM [A-Z]+\]`)

	// The headings of a structured abstract would make a topic of their own.
	heading = regexp.MustCompile(`(^|[.?!)]\s+|\n)([A-Z][A-Z/,& -]+[A-Z]:|(Abstract|Background|Introduction|Objectives?|Aims?|Purpose|(Materials? and )?[Mm]ethods?|` +
		`Methodology|Design|Design/methodology/approach|Results?|Findings|Discussion|Conclusions?|Originality/value)(:| [-–]))\s`)
	headingWord = regexp.MustCompile(`BACKGROUND|INTRO|OBJECTIVE|AIM|PURPOSE|METHOD|DESIGN|SETTING|PARTICIPANTS|PATIENTS|INTERVENTION|OUTCOME|MEASURE|RESULT|FINDING|` +
		`DISCUSSION|CONCLUSION|INTERPRETATION|IMPLICATION|LIMITATION|IMPORTANCE|SIGNIFICANCE|CONTEXT|RATIONALE|FUNDING|REGISTRATION|ABSTRACT|SUMMARY|UNLABELLED|[a-z]`)

	year = regexp.MustCompile(`(?:^|\D)((?:1[5-9]|20)\d\d)`)
)

// Text joins a title and an abstract, without the latter's headings and copyright notice.
func Text(title, abstract string) string {
	abstract = withoutNotice(abstract)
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

func withoutNotice(abstract string) string {
	const longestNotice = 500
	abstract = ebscoMark.ReplaceAllString(ebscoNotice.ReplaceAllString(abstract, ""), "")
	tail := max(len(abstract)-longestNotice, min(len(abstract), 10))
	for _, at := range notice.FindAllStringSubmatchIndex(abstract[tail:], -1) {
		start := tail + max(at[2], at[len(at)-2])
		// In a list, (c) follows (b).
		if mark := abstract[start:min(start+3, len(abstract))]; mark[0] != '(' || !strings.Contains(abstract[:start], "("+string(mark[1]-1)+") ") || publisher.MatchString(abstract[start:]) {
			return abstract[:start]
		}
	}
	return abstract
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// A Count tells whether papers came with their abstracts.
type Count struct{ Papers, titlesOnly int }

// Add counts a result of Text.
func (c *Count) Add(text string) {
	if c.Papers++; strings.HasSuffix(text, "\n") {
		c.titlesOnly++
	}
}

// Warn says so if most did not.
func (c *Count) Warn(f *format.File) {
	if c.titlesOnly*2 > c.Papers {
		f.Warn(0, "%s of %s have only a title; export them with their abstracts", prose.Number(c.titlesOnly), prose.Count(c.Papers, "paper"))
	}
}

// Year returns the year of a date as catalogues write it, such as "2020//" or
// "2019 Jan-Feb"; "" if there is none.
func Year(date string) string {
	if match := year.FindStringSubmatch(date); match != nil {
		return match[1]
	}
	return ""
}

// Package news reads the downloads of news archives.
package news

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Nexis is a download of articles, in the classic layout or that of Nexis Uni.
var Nexis = format.InText("nexis", "Nexis articles", isNexis, readNexis)

var (
	// A classic article starts with its number. One of Nexis Uni has a line above its body, and one at its end.
	numberLine = regexp.MustCompile(`(?m)^[ \t\f]*(\d+ (of|von|de|sur|di|van) \d+ DO[CK]UMENT\w*|Do[ck]ument \d+ (of|von|de|sur|van) \d+)[ \t]*$`)
	bodyLine   = regexp.MustCompile(`(?m)^[ \t]*Body[ \t]*$`)
	endLine    = regexp.MustCompile(`(?m)^[ \t\f]*End of Document[ \t]*$`)

	// Only known names count as fields: a broadcast's transcript has "SMITH:" too.
	field = regexp.MustCompile(`^(?i:byline|section|length|dateline|edition|source|series|type|url|graphic|photo|show|anchors|guests|language|` +
		`publication-type|pub-type|document-type|journal-code|distribution|subject|organization|company|ticker|industry|person|geographic|city|state|country|` +
		`autor|rubrik|länge|sprache|grafik|publikationstyp|zeitungs-code|auteur|rubrique|longueur|langue|type-publication|lengte|taal|highlight|headline) ?:`)
	trailer  = regexp.MustCompile(`(?m)^[ \t]*((?i:load-date|date-chargement) ?:|UPDATE:.*\n\s*SPRACHE:|(Classification|Graphic)[ \t]*$)`)
	pageLine = regexp.MustCompile(`^Page \d+ of \d+$`)
	gap      = regexp.MustCompile(`\n\s*\n`)
)

func isNexis(start string) bool {
	has := func(s string) bool { return strings.Contains(start, s) }
	return slices.ContainsFunc([]string{" DOCUMENTS", "LENGTH:", "LÄNGE:", "LONGUEUR:", "LENGTE:", "LOAD-DATE:"}, has) && numberLine.MatchString(start) ||
		(has("Load-Date:") || has("Length:") && has("End of Document")) && bodyLine.MatchString(start)
}

func readNexis(f *format.File, text string) error {
	separator, parse := endLine, uniArticle
	if numberLine.MatchString(text) {
		separator, parse = numberLine, classicArticle
	}
	line, done := 1, 0
	for i, bounds := range append(separator.FindAllStringIndex(text, -1), []int{len(text), len(text)}) {
		article := text[done:bounds[0]]
		start := line + strings.Count(article, "\n") - strings.Count(strings.TrimLeft(article, " \n"), "\n")
		line, done = line+strings.Count(article, "\n"), bounds[1]
		if format.IsBlank(article) || i == 0 && separator == numberLine { // the cover page
			continue
		}
		r := parse(article)
		r.Line = start
		if err := f.Emit(r); err != nil {
			return err
		}
	}
	return nil
}

// classicArticle reads paragraphs: the paper, the date, the headline, fields, the body, and more fields.
func classicArticle(text string) (r format.Record) {
	paragraphs := gap.Split(strings.TrimSpace(beforeTrailer(text)), -1)
	top := paragraphs[:min(len(paragraphs), 5)]
	if i := slices.IndexFunc(top, func(p string) bool { return leadingDate(p) != "" }); i >= 0 {
		if r.Time = leadingDate(top[i]); i > 0 {
			r.Author, _, _ = strings.Cut(strings.TrimSpace(top[i-1]), "\n")
		}
		paragraphs = paragraphs[i+1:]
	}
	var kept []string
	for _, p := range paragraphs {
		p = strings.TrimSpace(p)
		switch name := field.FindString(p); {
		case name == "HEADLINE:" || name == "HIGHLIGHT:":
			kept = append(kept, strings.TrimSpace(p[len(name):]))
		case name != "" && name == strings.ToUpper(name), isCopyright(p):
		default:
			kept = append(kept, strings.TrimSpace(strings.TrimPrefix(p, "BODY:")))
		}
	}
	r.Text = strings.Join(kept, "\n\n")
	return r
}

// uniArticle reads lines: the headline, the paper, the date, fields, and the
// body. A table of contents may come before the first headline.
func uniArticle(text string) (r format.Record) {
	at := bodyLine.FindStringIndex(text)
	if at == nil {
		return classicArticle(text)
	}
	head := slices.DeleteFunc(format.FirstLines(text[:at[0]], -1), pageLine.MatchString)
	if end := slices.IndexFunc(head, func(line string) bool { return isCopyright(line) || strings.HasPrefix(line, "Length:") }); end >= 0 {
		head = head[:end]
	}
	for i, line := range slices.Backward(head) {
		if r.Time = leadingDate(line); r.Time != "" && i > 0 {
			r.Author, head = head[i-1], head[:i-1]
			break
		}
	}
	const longestHeadline = 3 // lines
	if len(head) > longestHeadline {
		head = head[len(head)-1:]
	}
	body := slices.DeleteFunc(strings.Split(beforeTrailer(text[at[1]:]), "\n"), pageLine.MatchString)
	r.Text = strings.Join(head, " ") + "\n\n" + strings.TrimSpace(strings.Join(body, "\n"))
	return r
}

func beforeTrailer(text string) string {
	if at := trailer.FindStringIndex(text); at != nil {
		return text[:at[0]]
	}
	return text
}

func isCopyright(p string) bool {
	return len(p) < 300 && (strings.HasPrefix(p, "Copyright 1") || strings.HasPrefix(p, "Copyright 2") || strings.HasPrefix(p, "Copyright ©") || p == "All Rights Reserved")
}

// leadingDate returns the date that starts a line such as "March 1, 2011 Tuesday, Final Edition".
func leadingDate(line string) string {
	words := strings.Fields(line[:min(len(line), 100)])
	for n := len(words); n >= 2 && len(line) < 300; n-- {
		date := strings.Join(words[:n], " ")
		if _, _, err := dates.Parse(date, dates.Unknown); err == nil && (n > 2 || len(words) == 2) {
			return date
		}
	}
	return ""
}

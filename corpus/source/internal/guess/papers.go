package guess

import (
	"slices"
	"strings"
)

// The names of columns in the exports of Scopus, Web of Science, PubMed, IEEE,
// Zotero and others, the best first.
var (
	paperTitleNames = strings.Fields("articletitle documenttitle primarytitle title ti")
	abstractNames   = strings.Fields("abstract abstractnote abstracttext ab")
	paperYearNames  = strings.Fields("pubdateyear pubdatemedlinedate publicationyear pubyear yearpublished year py")
	paperIDNames    = strings.Fields("eid ut utuniquewosid pmid id doi")
	wholePaperNames = strings.Fields("text fulltext papertext body content")
)

// paper returns the columns of a title and an abstract, if the rows are papers
// without their whole texts.
func (t table) paper() []int {
	title, abstract := t.paperColumn(paperTitleNames), t.paperColumn(abstractNames)
	if title < 0 || abstract < 0 || t[title].Words == 0 || t.bestNamed(wholePaperNames, func(i int) bool { return t[i].IsProse() }) >= 0 {
		return nil
	}
	return []int{title, abstract}
}

// paperColumn returns the column with the best of the known names, or -1. A path
// counts by its last one or two elements.
func (t table) paperColumn(known []string) int {
	for i := range known {
		if found := slices.IndexFunc(t, func(c column) bool {
			path := strings.Split(c.name, ".")
			return Rank(known[i:i+1], path[len(path)-1]) == 0 || Rank(known[i:i+1], strings.Join(path[max(0, len(path)-2):], "")) == 0
		}); found >= 0 {
			return found
		}
	}
	return -1
}

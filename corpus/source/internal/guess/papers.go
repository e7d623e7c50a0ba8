package guess

import (
	"strings"
)

// The names of columns in the exports of Scopus, Web of Science, PubMed, IEEE,
// Zotero and others, the best first.
var (
	paperTitleNames = strings.Fields("articletitle documenttitle primarytitle title ti")
	abstractNames   = strings.Fields("abstract abstractnote abstracttext abstractinvertedindex ab")
	paperYearNames  = strings.Fields("pubdateyear pubdatemedlinedate publicationyear pubyear yearpublished year py")
	paperIDNames    = strings.Fields("eid ut utuniquewosid pmid id doi")
	catalogueNames  = strings.Fields("pmid doi eid")
	wholePaperNames = strings.Fields("text fulltext papertext body content")
)

// paper returns the columns of a title and any abstract, if the rows are papers
// without their whole texts.
func (t table) paper() []int {
	title, abstract := t.paperColumn(paperTitleNames), t.paperColumn(abstractNames)
	hasProse := func(names []string) bool {
		return t.bestNamed(names, func(i int) bool { return i != title && t[i].IsProse() }) >= 0
	}
	if title < 0 || t[title].Words == 0 || hasProse(wholePaperNames) || abstract < 0 && (t.paperColumn(catalogueNames) < 0 || hasProse(textNames)) {
		return nil
	}
	return append(only(title), only(abstract)...)
}

// paperColumn returns the column with the best of the known names, a filled one
// if it can, or -1. A path counts by its last one or two elements.
func (t table) paperColumn(known []string) int {
	best := -1
	for i := range known {
		for j, c := range t {
			path := strings.Split(c.name, ".")
			if !c.isListed() && (best < 0 || t[best].Filled == 0 && c.Filled > 0) &&
				(Rank(known[i:i+1], path[len(path)-1]) == 0 || Rank(known[i:i+1], strings.Join(path[max(0, len(path)-2):], "")) == 0) {
				best = j
			}
		}
	}
	return best
}

package corpus

import (
	"slices"
	"strings"
	"testing"
)

// speeches returns long documents, in each of which every list has a run of paragraphs.
func speeches(n int) (docs []Document) {
	for i := range n {
		var paragraphs []string
		for k, list := range lists {
			for _, d := range fromLists(uint64(10*i+k), 4, 120, list) {
				paragraphs = append(paragraphs, d.Text+".")
			}
		}
		docs = append(docs, Document{Text: strings.Join(paragraphs, "\n\n")})
	}
	return docs
}

func TestLongDocumentsHavePassages(t *testing.T) {
	docs := slices.Concat(texts(lists[0][0]+" quokka"), speeches(25), speeches(1))
	c := build(t, Options{MaxShare: 0.5, MinDocs: 2}, docs)
	equal(t, c.Summary.Common, nil) // each word is in every speech, and in few passages
	equal(t, []int{c.Summary.Long, c.Summary.Duplicates}, []int{25, 1})
	var all []Passage
	for bag := range c.Bags {
		words, passages, unknown := c.Lexicon.Analyse(docs[bag])
		equal(t, unknown == 1, bag == 0)
		for _, p := range passages {
			text := docs[bag].Text[p.Start:p.End]
			equal(t, words[:p.Tokens], c.Lexicon.Bag(Document{Text: text}))
			equal(t, p.Excerpt[:50], text[:50])
			p.Bag, words = bag, words[p.Tokens:]
			all = append(all, p)
		}
		equal(t, len(words) == 0, bag > 0)
	}
	equal(t, c.Passages, all)

	whole := build(t, Options{MaxShare: 0.5, NoPassages: true}, docs)
	if whole.Passages != nil || whole.Summary.Common == nil {
		t.Errorf("NoPassages gave %d passages, and the common words %q", len(whole.Passages), whole.Summary.Common)
	}
}

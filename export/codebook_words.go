package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics"
)

// A row fits its topic if its words are still among the topic's commonest. These
// were chosen on airline tweets and bank questions, to pass the rows of a model
// that has since doubled, and to refuse those of another seed.
const (
	listedWords = 10
	fitDepth    = 20   // the topic's words that are looked at
	minFit      = 0.75 // of the listed words, where the nth weighs 1/n
)

// misfits describes the rows that a change depends on, and whose words are not their topic's.
func (r codeReader) misfits(codes []hdptopics.Code, rows []int, words func(i int) string) (found []string) {
	const most = 20
	m, given := r.m.Unedited(), map[string]bool{}
	for _, code := range codes {
		if r.changed(code) {
			given[strings.ToLower(code.Name)] = true // an untouched row of that name is merged with this one
		}
	}
	for i, code := range codes {
		depends := given[strings.ToLower(code.Name)] || len(given) == 0
		if !depends || words(i) == "" || code.Topic > len(r.current) || fit(m, code.Topic, words(i)) >= minFit {
			continue
		}
		text := fmt.Sprintf("row %d: these are not the words of topic %d", rows[i], code.Topic)
		if len(found) < most {
			best := slices.MaxFunc(m.Topics(), func(a, b hdptopics.Topic) int { return cmp.Compare(fit(m, a.ID, words(i)), fit(m, b.ID, words(i))) })
			if fit(m, best.ID, words(i)) >= minFit {
				text += fmt.Sprintf(", but like those of topic %d", best.ID)
			}
		}
		found = append(found, text)
	}
	// An untouched codebook can only undo edits, and does so if it is mostly of this model.
	if len(given) == 0 && 2*len(found) <= len(codes) {
		return nil
	}
	if len(found) > most {
		found = append(found[:most], fmt.Sprintf("and %d more rows", len(found)-most))
	}
	return found
}

// fit says, from 0 to 1, how many of some listed words are a topic's own.
func fit(m *hdptopics.Model, topic int, listed string) float64 {
	own, has, all := m.Words(topic, fitDepth), 0.0, 0.0
	for i, word := range strings.Split(guard.ReplaceAllString(listed, "$1$2"), ", ") {
		weight := 1 / float64(i+1)
		if all += weight; slices.ContainsFunc(own, func(w hdptopics.Word) bool { return strings.EqualFold(word, w.Word) || garbles(word, w.Word) }) {
			has += weight
		}
	}
	return has / all
}

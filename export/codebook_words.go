package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics"
)

// A row fits its topic if its words are still among the topic's commonest, and no
// other topic's are clearly more like them. These were chosen on airline tweets and
// bank questions, to pass the rows of a model that has since doubled, and to refuse
// those of another seed.
const (
	listedWords = 10
	fitDepth    = 40   // the topic's words that are looked at
	minFit      = 0.75 // of the listed words, where the nth weighs 1/n
	maxLead     = 0.1  // of another topic, by the first listedWords of each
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
		if !depends || words(i) == "" || code.Topic > len(r.current) {
			continue
		}
		listed := strings.Split(guard.ReplaceAllString(words(i), "$1$2"), ", ")
		closest := closestTopic(m, code.Topic, listed)
		if closest == code.Topic && fit(m.Words(code.Topic, fitDepth), listed) >= minFit {
			continue
		}
		text := fmt.Sprintf("row %d: these are not the words of topic %d", rows[i], code.Topic)
		if fit(m.Words(closest, listedWords), listed) >= minFit {
			text += fmt.Sprintf(", but like those of topic %d", closest)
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

// closestTopic returns own, unless another topic is clearly more like some listed words.
func closestTopic(m *hdptopics.Model, own int, listed []string) int {
	closest, best := own, fit(m.Words(own, listedWords), listed)+maxLead
	for id := 1; id <= len(m.Topics()) && best < 1; id++ {
		if f := fit(m.Words(id, listedWords), listed); f > best {
			closest, best = id, f
		}
	}
	return closest
}

// fit says, from 0 to 1, how many of some listed words are among a topic's.
func fit(own []hdptopics.Word, listed []string) float64 {
	has, all := 0.0, 0.0
	for i, word := range listed {
		weight := 1 / float64(i+1)
		if all += weight; slices.ContainsFunc(own, func(w hdptopics.Word) bool { return strings.EqualFold(word, w.Word) || garbles(word, w.Word) }) {
			has += weight
		}
	}
	return has / all
}

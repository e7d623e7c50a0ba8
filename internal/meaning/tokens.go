package meaning

import (
	"slices"

	"github.com/hdptopics/hdptopics/crf"
)

// AppendTokens appends landmarks to a bag, as ids that follow those of the words.
func AppendTokens(bag, landmarks []int32, words int) []int32 {
	for _, landmark := range landmarks {
		bag = append(bag, int32(words)+landmark)
	}
	return bag
}

// Hide returns the atlas's last bags with their hidden tokens. To save memory
// the given ones become the starts of those.
func (a *Atlas) Hide(bags [][]int32, words int) [][]int32 {
	joint := make([][]int32, len(bags))
	for i, near := range a.Near[len(a.Near)-len(bags):] {
		n := len(bags[i])
		joint[i] = AppendTokens(append(make([]int32, 0, n+len(near)), bags[i]...), near, words)
		bags[i] = joint[i][:n:n]
	}
	return joint
}

// Words shows a finished chain without its hidden tokens, and without any topic
// that has nothing else.
type Words struct {
	chain *crf.Chain
	bags  [][]int32
	menu  *crf.Menu
	into  []int

	hidden func(doc int) []int32
	joint  *crf.Menu
}

// NewWords takes the chain's bags, which are the atlas's last, as they were without hidden tokens.
func (a *Atlas) NewWords(chain *crf.Chain, bags [][]int32, words int) Words {
	joint := chain.Menu()
	menu, into := joint.Within(words)
	hidden := func(doc int) []int32 { return AppendTokens(nil, a.Near[len(a.Near)-len(bags)+doc], words) }
	return Words{chain, bags, menu, into, hidden, joint}
}

// Menu returns the topics.
func (w Words) Menu() *crf.Menu { return w.menu }

// AppendTopics appends the topic of each word of a document.
func (w Words) AppendTopics(dst []int32, doc int) []int32 {
	start := len(dst)
	dst = w.chain.AppendTopics(dst, doc)[:start+len(w.bags[doc])]
	for i := start; i < len(dst); i++ {
		dst[i] = int32(w.into[dst[i]])
	}
	return dst
}

// MainTopic returns the topic with the most words, and among equals the chain's own choice.
func (w Words) MainTopic(doc int) (topic int, share float64) {
	voted, _ := w.chain.MainTopic(doc)
	if len(w.bags[doc]) == 0 {
		return w.wordless(doc, voted), 1
	}
	topics, most := w.AppendTopics(nil, doc), 0
	slices.Sort(topics)
	for i, j := 0, 0; i < len(topics); i = j {
		for j < len(topics) && topics[j] == topics[i] {
			j++
		}
		if j-i > most || j-i == most && int(topics[i]) == w.into[voted] {
			topic, most = int(topics[i]), j-i
		}
	}
	return topic, float64(most) / float64(len(topics))
}

// wordless returns the topic of a document that has only hidden tokens. If the chain's
// choice has no word and is gone, it is the topic that has most uses of those tokens.
func (w Words) wordless(doc, voted int) int {
	if w.into[voted] >= 0 {
		return w.into[voted]
	}
	uses := make([]int32, w.menu.Topics())
	for _, token := range w.hidden(doc) {
		for _, count := range w.joint.Word(int(token)) {
			if k := w.into[count.Topic]; k >= 0 {
				uses[k] += count.N
			}
		}
	}
	return slices.Index(uses, slices.Max(uses))
}

package worker

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/store"
)

// sampleTokens is about how much of the corpus the driver sees, to find the themes.
const sampleTokens = 1_000_000

// samples reports whether a fitted document is in the sample. The hash keeps a
// corpus that repeats a pattern from showing just one side.
func (p plan) samples(doc int) bool {
	return uint64(lot(doc))%uint64(1+p.Tokens/sampleTokens) == 0
}

// withTopics returns each word of a document, followed by a topic. The shards
// tell only how many tokens each topic has, so the words that have the fewest
// topics in the menu choose first, and each takes the likeliest that has room.
func withTopics(menu *crf.Menu, f seated) []int32 {
	left, list, order := slices.Clone(f.counts), make([]int32, 2*len(f.bag)), make([]int, len(f.bag))
	for i := range order {
		order[i] = i
	}
	choices := func(i int) int { return len(menu.Word(int(f.bag[i]))) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(choices(a), choices(b)) })
	for _, i := range order {
		best, most := 0, float32(-1)
		for at := 0; at < len(left); at += 2 {
			if p := float32(menu.Probability(int(left[at]), int(f.bag[i]))); left[at+1] > 0 && p > most {
				best, most = at, p
			}
		}
		list[2*i], list[2*i+1] = f.bag[i], left[best]
		left[best+1]--
	}
	for i := 0; list[1] != f.counts[0]; i += 2 { // the main topic goes first, and so wins a tie
		if list[i+1] == f.counts[0] {
			list[0], list[1], list[i], list[i+1] = list[i], list[i+1], list[0], list[1]
		}
	}
	return list
}

func decodeSample(data []byte) ([][]hdptopics.Token, error) {
	lists, err := decodeLists(data)
	sample := make([][]hdptopics.Token, len(lists))
	for d, list := range lists {
		for i := 0; i+1 < len(list); i += 2 {
			sample[d] = append(sample[d], hdptopics.Token{Word: int(list[i]), Topic: int(list[i+1])})
		}
	}
	return sample, err
}

// A stored model is one as its file has it.
type stored struct{ store.Model }

func (m *stored) UnmarshalBinary(data []byte) error {
	sections, err := store.ModelFile.Read(bytes.NewReader(data), 0)
	if err == nil {
		m.Model, err = store.Decode(sections)
	}
	return err
}

// placer returns a function that gives a fitted document's main theme, as a local fit does.
func (m *stored) placer() func(seated) int {
	var words []int32
	var topics []grouping.Count
	return func(f seated) int {
		words, topics = append(words[:0], f.bag...), topics[:0]
		for pair := range slices.Chunk(f.counts, 2) {
			topics = append(topics, grouping.Count{Topic: m.Counts.IDs[pair[0]], Count: int(pair[1])})
		}
		return m.Grouping.Place(words, topics)
	}
}

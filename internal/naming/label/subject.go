package label

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"
)

// A stemSet holds some of a subject's leading stems, a bit for each.
type stemSet = uint64

// A subject is a topic or a theme, as far as its label depends on it.
type subject struct {
	*reading
	senses    Senses
	language  *language // of most of its documents
	documents []*document

	leading   []int32   // its most telling stems, at most 64
	bit       []uint8   // by stem: its place among them from 1, or 0
	precision []float64 // of each: how far it is the subject's own, from 0 to 1
	topics    []topicSample
}

// A topicSample says which leading stems the sampled documents of a topic have.
type topicSample struct {
	id         int
	share      float64 // of the subject's documents
	sets       []stemSet
	prominence [64]float64 // of each stem, from 0 to 1
}

// subject returns nil if the documents of some topics give no phrases.
func (r *reading) subject(topics []int, senses Senses) *subject {
	if r.languages == nil || !slices.ContainsFunc(topics, func(id int) bool { return r.documents[id-1] != nil }) {
		return nil
	}
	s := &subject{reading: r, senses: senses, language: r.languages[0], bit: make([]uint8, len(r.stems))}
	s.lead(topics)
	total, spoken := 0, map[*language]int{}
	for _, id := range topics {
		sample := topicSample{id: id}
		for i := range r.documents[id-1] {
			d := &r.documents[id-1][i]
			s.documents, sample.sets = append(s.documents, d), append(sample.sets, s.stemsOf(d.words))
			if spoken[d.language] += 1 + r.sizes[id-1]/len(r.documents[id-1]); spoken[d.language] > spoken[s.language] {
				s.language = d.language
			}
		}
		if sample.sets != nil {
			sample.share, sample.prominence = float64(r.sizes[id-1]), prominence(sample.sets)
			total += r.sizes[id-1]
			s.topics = append(s.topics, sample)
		}
	}
	for i := range s.topics {
		s.topics[i].share /= float64(total)
	}
	if s.language.and == "" || !s.language.isProse() {
		return nil
	}
	return s
}

// bitOf returns the set of a stem if it is a leading one, and else the empty set.
func (s *subject) bitOf(stem int32) stemSet {
	if stem < 0 || s.bit[stem] == 0 {
		return 0
	}
	return 1 << (s.bit[stem] - 1)
}

func lowest(set stemSet) int { return bits.TrailingZeros64(set) }

// lead finds the stems that are both common in some topics and rare outside them.
func (s *subject) lead(topics []int) {
	counts, tokens := make([]int32, len(s.stems)), 0
	for _, topic := range topics {
		tokens += s.c.Size(topic)
		for _, w := range s.c.Words[topic-1] {
			for _, stem := range s.parts[w.Word] {
				counts[stem] += w.N
			}
		}
	}
	chance := min(float64(tokens)/float64(s.c.Tokens), 0.5)
	precision := func(stem int32) float64 {
		own := float64(counts[stem]) / float64(s.stems[stem].tokens)
		return math.Sqrt(max(own-chance, 0) / (1 - chance))
	}
	type ranked struct {
		stem   int32
		weight float32
	}
	var all []ranked
	commonest := slices.Max(counts)
	for stem, n := range counts {
		if n > commonest/rarestLeading {
			all = append(all, ranked{int32(stem), float32(float64(n) * (precision(int32(stem)) + 0.1))})
		}
	}
	slices.SortFunc(all, func(a, b ranked) int { return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.stem, b.stem)) })
	for i, r := range all[:min(len(all), 64)] {
		s.leading, s.precision, s.bit[r.stem] = append(s.leading, r.stem), append(s.precision, precision(r.stem)), uint8(i+1)
	}
}

// stemsOf returns the leading stems of a bag. A long document must repeat one to be about it.
func (s *subject) stemsOf(bag []int32) (set stemSet) {
	var uses [65]int
	for _, word := range bag {
		for _, stem := range s.parts[word] {
			uses[s.bit[stem]]++
		}
	}
	for i, n := range uses[1:] {
		if n > 0 && n*tokensPerUse >= len(bag) {
			set |= 1 << i
		}
	}
	return set
}

// prominence rises with the share of documents that have a stem, and ever more
// slowly: a word that half of them use names the others too.
func prominence(sets []stemSet) (prominence [64]float64) {
	for _, set := range sets {
		for i := range members(set) {
			prominence[i]++
		}
	}
	for i, n := range prominence {
		share := n / float64(len(sets))
		prominence[i] = (1 + halfShare) * share / (share + halfShare)
	}
	return prominence
}

// members yields the numbers of a set's stems.
func members(set stemSet) iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; set != 0 && yield(lowest(set)); set &= set - 1 {
		}
	}
}

// fits returns how well a phrase with some stems names each topic, from 0 to 1.
// Its best word must tell the topic from others, and its worst must still be true of it.
func (s *subject) fits(phrase stemSet) []float64 {
	fits := make([]float64, len(s.topics))
	for k := range s.topics {
		best, worst, doubt := 0.0, 1.0, 1.0
		for i := range members(phrase) {
			prominence := s.topics[k].prominence[i]
			best, worst, doubt = max(best, prominence*s.precision[i]), min(worst, prominence), doubt*(1-s.precision[i])
		}
		fits[k] = float64(bestShare*best) + float64((1-bestShare)*worst*(1-doubt))
	}
	return fits
}

// cover returns how much of the subject one phrase or two name, from 0 to 1.
// The root favours a phrase that suits all the topics over one that is perfect for a few.
func (s *subject) cover(a, b []float64) (cover float64) {
	for k, t := range s.topics {
		high, low := a[k], 0.0
		if b != nil {
			high, low = max(a[k], b[k]), min(a[k], b[k])
		}
		cover += float64(t.share * math.Sqrt(high+float64(secondFit*low*(1-high))))
	}
	return cover * cover
}

// avoidEachOther reports whether the documents of one topic use either set of
// stems, but both less than half as often as by chance. Synonyms behave so.
func (s *subject) avoidEachOther(a, b stemSet) bool {
	both, expected := 0.0, 0.0
	for _, t := range s.topics {
		var nA, nB, nBoth int
		for _, set := range t.sets {
			nA, nB, nBoth = nA+count(set&a != 0), nB+count(set&b != 0), nBoth+count(set&a != 0 && set&b != 0)
		}
		both, expected = both+float64(nBoth), expected+float64(nA*nB)/float64(len(t.sets))
	}
	return float32(2*both+2) < float32(expected)
}

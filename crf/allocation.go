package crf

import (
	"math"
	"slices"
)

// allocate deals the tables to two sides one by one: by their conditional
// weights, or, if second is a dish, as they are, that dish on side 1. It
// returns log p(split) / (p(merged) q(split)), in which each table's chosen
// weight cancels and leaves (weight_0 + weight_1) / weight_merged.
func (s *splitter) allocate(gamma float64, second int32) float64 {
	s.sides[0], s.sides[1], s.words = s.sides[0][:0], s.sides[1][:0], s.words[:0]
	var tokens [2]int
	odds := product{value: 1}
	for i, t := range s.order {
		party := s.addParty(t)
		likelihood := s.weigh(party, tokens)
		side := i
		switch {
		case i == 1:
			odds.times(gamma)
			odds.times(likelihood[1].value)
			odds.shift += likelihood[1].shift
		case i > 1:
			shift := commonShift(&likelihood)
			w0 := float64(float64(len(s.sides[0])) * likelihood[0].value)
			w1 := float64(float64(len(s.sides[1])) * likelihood[1].value)
			odds.times((w0 + w1) / float64(i))
			odds.shift += shift
			side = 0
			if s.dishOf[t] == second || second < 0 && s.rng.Float64()*(w0+w1) < w1 {
				side = 1
			}
		}
		s.sides[side] = append(s.sides[side], t)
		tokens[side] += len(party)
		for _, word := range party {
			s.counts[word][side]++
		}
	}
	for _, word := range s.words {
		s.counts[word] = [2]int32{}
	}
	return odds.log()
}

// addParty appends a table's words to those counted, and returns them.
func (s *splitter) addParty(t int32) []int32 {
	ref := s.tables[t]
	sh := s.shards[ref.shard]
	words, start := sh.wordsOf(int(ref.doc)), len(s.words)
	s.words = slices.Grow(s.words, len(words))
	party, n := s.words[start:start+len(words)], 0
	for i, seat := range sh.seatsOf(int(ref.doc)) {
		party[n] = words[i]
		n += int((uint32(seat^ref.table) - 1) >> 31)
	}
	for i, word := range party[:n] {
		party[i] = sh.vocabulary[word]
	}
	s.words = s.words[:start+n]
	return party[:n]
}

// weigh returns a party's likelihood on each side, over that on both merged.
func (s *splitter) weigh(party []int32, tokens [2]int) [2]product {
	ratios := [2]product{{value: 1}, {value: 1}}
	repeat, mass := 0.0, s.menu.mass()
	for i, word := range party {
		if repeat++; i == 0 || word != party[i-1] {
			repeat = 0
		}
		prior, size := float64(s.menu.base[word])+repeat, mass+float64(i)
		n0, n1 := float64(s.counts[word][0]), float64(s.counts[word][1])
		size0, size1 := size+float64(tokens[0]), size+float64(tokens[1])
		merged := (size0 + float64(tokens[1])) / ((prior + n0 + n1) * size0 * size1)
		ratios[0].times((prior + n0) * size1 * merged)
		ratios[1].times((prior + n1) * size0 * merged)
	}
	return ratios
}

// commonShift gives two products one shift, and returns it.
func commonShift(p *[2]product) float64 {
	if p[0].shift == p[1].shift {
		return p[0].shift
	}
	a, b := p[0].log(), p[1].log()
	shift := max(a, b)
	p[0].value, p[1].value = math.Exp(a-shift), math.Exp(b-shift)
	return shift
}

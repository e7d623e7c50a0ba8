package crf

import "math"

// allocate deals the tables to two sides one by one: by their conditional
// weights, or, if second is a dish, as they are, that dish on side 1. It
// returns log p(split) / (p(merged) q(split)), in which each table's chosen
// weight cancels and leaves (weight_0 + weight_1) / weight_merged.
func (s *splitter) allocate(gamma float64, second int32) float64 {
	s.sides[0], s.sides[1], s.words = s.sides[0][:0], s.sides[1][:0], s.words[:0]
	var tokens [2]int
	odds := product{value: 1}
	for i, t := range s.order {
		if i%lookAhead == 0 {
			s.fetch(s.order[i:min(i+lookAhead, len(s.order))])
		}
		tableWords := s.addTable(t)
		likelihood := s.weigh(tableWords, tokens)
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
		tokens[side] += len(tableWords)
		for _, word := range tableWords {
			s.counts[word][side]++
		}
	}
	if s.seeds != nil {
		odds.shift += s.seeds.logGain(s.menu, tokens[0], func(word int32) int32 { return s.counts[word][0] }) +
			s.seeds.logGain(s.menu, tokens[1], func(word int32) int32 { return s.counts[word][1] }) -
			s.seeds.logGain(s.menu, tokens[0]+tokens[1], func(word int32) int32 { return s.counts[word][0] + s.counts[word][1] })
	}
	for _, word := range s.words {
		s.counts[word] = [2]int32{}
	}
	return odds.log()
}

const lookAhead = 32

// fetch reads a little of each table's document. In a large corpus they lie far
// apart, and here the waits for them overlap.
func (s *splitter) fetch(tables []int32) {
	var refs [lookAhead]tableRef
	for i, t := range tables {
		refs[i] = s.tables[t]
	}
	var ends [lookAhead][2]int32
	for i, ref := range refs[:len(tables)] {
		ends[i] = [2]int32(s.shards[ref.shard].starts[ref.doc:])
	}
	for i, ref := range refs[:len(tables)] {
		sh, first, last := s.shards[ref.shard], ends[i][0], ends[i][1]-1
		s.fetched += sh.words[first] + sh.words[(first+last)/2] + sh.words[last] + int32(sh.seats[first]+sh.seats[last])
	}
}

// addTable appends a table's words to those counted, and returns them.
func (s *splitter) addTable(t int32) []int32 {
	ref := s.tables[t]
	sh := s.shards[ref.shard]
	start := len(s.words)
	s.words = appendTableWords(s.words, sh.wordsOf(int(ref.doc)), sh.seatsOf(int(ref.doc)), ref.table)
	tableWords := s.words[start:]
	for i, word := range tableWords {
		tableWords[i] = sh.vocabulary[word]
	}
	return tableWords
}

// weigh returns the likelihood of a table's words on each side, over that on both merged.
func (s *splitter) weigh(tableWords []int32, tokens [2]int) [2]product {
	ratios := [2]product{{value: 1}, {value: 1}}
	repeat, mass, run0, run1 := 0, s.menu.mass(), 1.0, 1.0
	for i, word := range tableWords {
		if repeat++; i == 0 || word != tableWords[i-1] {
			repeat = 0
		}
		prior, size := float64(s.menu.base[word])+float64(repeat), mass+float64(i)
		n0, n1 := float64(s.counts[word][0]), float64(s.counts[word][1])
		size0, size1 := size+float64(tokens[0]), size+float64(tokens[1])
		merged := (size0 + float64(tokens[1])) / ((prior + n0 + n1) * size0 * size1)
		run0, run1 = run0*((prior+n0)*size1*merged), run1*((prior+n1)*size0*merged)
		if i%8 == 7 || i == len(tableWords)-1 { // no eight ratios leave the range
			ratios[0].times(run0)
			ratios[1].times(run1)
			run0, run1 = 1, 1
		}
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

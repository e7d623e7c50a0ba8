package crf

import (
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// full is the sampler that keeps each dish's word probabilities φ (Thornton
// 8.1). They are fixed within a sweep, so moves change no counts but m_k.
type full struct {
	*worker
	*sweepPlan
	shard  *shard
	gammas *gammas

	// These are by the shard's own words.
	born     [][]float32 // φ of each dish born in this sweep, by slot beyond newDish
	weighted []float32   // times growth, at least Σ_k m_k φ_kw + γ f_new(w)

	growth  float32 // no dish has multiplied its tables by more in this sweep
	inShard float64 // the base's mass on the shard's words

	row, ratios []float32 // scratch, by dish
	exponents   []int32
}

func (f *full) load(s *shard, r *sweepPlan) {
	f.shard, f.sweepPlan, f.inShard, f.growth = s, r, 0, 1
	f.gammas, f.weighted = newGammas(stream(f.rng.Uint64())), sized(f.weighted, len(s.vocabulary))
	for i, word := range s.vocabulary {
		f.inShard += float64(r.menu.base[word])
		f.weighted[i] = r.phi.weighted[word] + float32(f.gamma*f.newProbability(int32(i), 0, 0))
	}
	f.widen()
}

func (f *full) widen() {
	n := f.width()
	f.weights, f.row, f.ratios, f.exponents = sized(f.weights, n), zeroed(f.row, n), sized(f.ratios, n), padded(f.exponents, n)
}

func (f *full) prior(word int32) float64 { return float64(f.menu.base[f.shard.vocabulary[word]]) }

// newProbability is a word's probability under a new dish that has had some
// tokens, of which some were that word.
func (f *full) newProbability(word int32, repeats, tokens int) float32 {
	return float32((f.prior(word) + float64(repeats)) / (f.menu.mass() + float64(tokens)))
}

func (f *full) probability(k uint16, word int32) float32 {
	if k > f.newDish {
		return f.born[k-f.newDish-1][word]
	}
	return f.phi.values[int(f.shard.vocabulary[word])*f.phi.stride+int(k)]
}

// probabilities returns φ_k(word) by slot. Those not in use hold anything.
func (f *full) probabilities(word int32, repeats, tokens int) []float32 {
	copy(f.row, f.phi.of(f.shard.vocabulary[word]))
	f.row[f.newDish] = f.newProbability(word, repeats, tokens)
	for i, phi := range f.born[:f.slots-int(f.newDish)-1] {
		f.row[int(f.newDish)+1+i] = phi[word]
	}
	return f.row
}

// moveWords draws a table for each word (Thornton eq. 28 and 29). As in the
// marginal sampler, its own table comes first, and a bound stands for a new one.
func (f *full) moveWords() (changed bool) {
	f.groupByDish()
	f.fetch()
	for i, word := range f.words {
		t := f.seats[i]
		from := f.tables[t].dish
		own, seated := f.probability(from, word), float32(0)
		for _, k := range f.served {
			tokens := f.servings[k].tokens
			if k == from {
				tokens--
			}
			seated += float32(float32(tokens) * f.probability(k, word))
		}
		bound := float32(f.newTableScale(f.allTables-1) * roundingRoom * f.growth * f.weighted[word])
		u, stay := float32(f.rng.uniform()*(seated+bound)), float32(float32(f.tables[t].size-1)*own)
		if u < stay || f.mustKeep(from) && f.tables[t].size == 1 {
			continue
		}
		f.sit(i, f.otherSeat(i, u, stay, seated))
		f.note(word, from, f.tables[f.seats[i]].dish)
		changed = true
	}
	f.ungroup()
	return changed
}

// fetch reads the φ that the word moves need, so that the waits for them overlap.
// Inlined, the reads would be optimised away with their sum.
//
//go:noinline
func (f *full) fetch() (sum uint32) {
	values, stride, ids := f.phi.values, f.phi.stride, f.shard.vocabulary
	for _, k := range f.served {
		if k < f.newDish {
			for _, word := range f.words {
				sum += math.Float32bits(values[int(ids[word])*stride+int(k)])
			}
		}
	}
	return sum
}

// otherSeat takes word i from its table, and finishes a draw u that fell beyond that.
func (f *full) otherSeat(i int, u, stay, seated float32) uint16 {
	word, own := f.words[i], f.seats[i]
	dish := f.tables[own].dish
	if f.stand(own) {
		f.removeTable(dish)
	}
	fresh := float32(0)
	if u >= seated {
		vec.Weigh(f.weights, f.probabilities(word, 0, 0), f.dishPrior, &f.sums)
		if !f.outOfTables() {
			fresh = float32(f.newTableScale(f.allTables) * f.sums.Total())
		}
		if u >= seated+fresh {
			u = float32(f.rng.uniform() * (seated + fresh))
		}
	}
	if u < stay {
		return own
	}
	if u < seated {
		last := own
		for t, other := range f.tables {
			if uint16(t) != own && other.size > 0 && u >= stay {
				last, stay = uint16(t), stay+float32(float32(other.size)*f.probability(other.dish, word))
			}
		}
		return last
	}
	if fresh > 0 {
		dish = f.drawDish(f.words[i : i+1])
	}
	f.grow(dish)
	return f.open(dish)
}

// grow adds a table to a dish.
func (f *full) grow(dish uint16) {
	f.addTable(dish)
	before := 1
	if dish < f.newDish {
		before = f.menu.tables[dish]
	}
	f.growth = max(f.growth, f.dishPrior[dish]/float32(before))
}

// moveTable draws a dish for a table (Thornton eq. 31).
func (f *full) moveTable(t *table, tableWords []int32) {
	if f.allTables == 1 && f.dishPrior[f.newDish] == 0 {
		return // the only table, and no new dish to be had
	}
	repeat := 0
	for i, word := range tableWords {
		if repeat++; i == 0 || word != tableWords[i-1] {
			repeat = 0
		}
		if row := f.probabilities(word, repeat, i); i == 0 {
			copy(f.ratios, row)
		} else {
			vec.Weigh(f.ratios, f.ratios, row, &f.sums)
		}
		vec.Normalise(f.ratios, f.exponents)
	}
	f.removeTable(t.dish)
	for k, m := range f.dishPrior {
		if m == 0 { // it must not set the scale
			f.exponents[k] = math.MinInt32 / 2
		}
	}
	vec.Restore(f.ratios, f.exponents)
	vec.Weigh(f.weights, f.ratios, f.dishPrior, &f.sums)
	f.serve(t, tableWords, f.drawDish(tableWords))
	f.grow(t.dish)
}

// drawDish draws from the weights. A new dish gets its φ from the base given
// the words that it is served to (Thornton eq. 30 and 32).
func (f *full) drawDish(tableWords []int32) uint16 {
	dish := uint16(f.sums.Pick(f.weights, float32(f.rng.uniform()*f.sums.Total())))
	if dish != f.newDish {
		return dish
	}
	dish, wider := f.addDish()
	if wider {
		f.widen()
	}
	slot := int(dish - f.newDish - 1)
	if slot == len(f.born) {
		f.born = append(f.born, nil)
	}
	phi, total := sized(f.born[slot], len(f.shard.vocabulary)), 0.0
	for word := range phi {
		f.gammas.fill(phi[word:word+1], f.prior(int32(word)))
	}
	for _, word := range tableWords {
		phi[word] += f.gammas.draw(1)
	}
	// Words outside the shard matter only through their total.
	if rest := f.menu.mass() - f.inShard; len(phi) < f.menu.Vocabulary() && rest > 0 {
		total = float64(f.gammas.draw(rest))
	}
	for _, x := range phi {
		total += float64(x)
	}
	for word, inverse := 0, float32(1/total); word < len(phi); word++ {
		phi[word] = float32(phi[word] * inverse)
		f.weighted[word] += phi[word]
	}
	f.born[slot] = phi
	return dish
}

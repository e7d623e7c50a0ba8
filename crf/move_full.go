package crf

import (
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/vec"
)

// full is the sampler that keeps each dish's word probabilities φ (Thornton
// 8.1). They are fixed within a sweep, so moves change no counts but m_k.
type full struct {
	*worker
	*sweepPlan
	shard *shard

	// A dish born in this sweep has its φ here, by the shard's own words.
	born    [][]float64 // log φ, by slot beyond newDish
	inShard float64     // the base's mass on those words
	scratch []float32
	random  *rand.Rand
}

func (f *full) load(s *shard, r *sweepPlan) {
	f.shard, f.sweepPlan, f.inShard = s, r, 0
	for _, word := range s.vocabulary {
		f.inShard += float64(r.menu.base[word])
	}
	if f.random == nil {
		f.random = rand.New(&f.rng)
	}
	f.widen()
}

func (f *full) widen() {
	f.weights, f.scratch = sized(f.weights, f.width()), sized(f.scratch, f.width())
}

func (f *full) prior(word int32) float64 { return float64(f.menu.base[f.shard.vocabulary[word]]) }

// probabilities returns φ_k(word) by slot; newDish has the base's mean.
func (f *full) probabilities(word int32) []float32 {
	phi := f.scratch
	clear(phi[copy(phi, f.phi.of(f.shard.vocabulary[word])):])
	phi[f.newDish] = float32(f.prior(word) / f.menu.mass())
	for i, logs := range f.born[:f.slots-int(f.newDish)-1] {
		phi[int(f.newDish)+1+i] = flushedExp(logs[word])
	}
	return phi
}

// moveWords draws a table for each word (Thornton eq. 28 and 29).
func (f *full) moveWords() (changed bool) {
	f.groupByDish()
	for i, word := range f.words {
		from := f.tables[f.seats[i]].dish
		if f.mustKeep(from) && f.tables[f.seats[i]].size == 1 {
			continue
		}
		if f.stand(f.seats[i]) {
			f.removeTable(from)
		}
		f.sit(i, f.anyTable(i, word, from))
		f.note(word, from, f.tables[f.seats[i]].dish)
	}
	f.ungroup()
	return true
}

func (f *full) anyTable(i int, word int32, from uint16) uint16 {
	phi := f.probabilities(word)
	seated := float32(0)
	for _, k := range f.served {
		seated += float32(float32(f.servings[k].tokens) * phi[k])
	}
	vec.Weigh(f.weights, phi, f.dishPrior, &f.sums)
	fresh := float32(f.newTableScale(f.allTables) * f.sums.Total())
	if f.outOfTables() {
		fresh = 0
	}
	u := float32(f.rng.uniform() * (seated + fresh))
	if u < seated {
		sum := float32(0)
		for _, k := range f.served {
			if sum += float32(float32(f.servings[k].tokens) * phi[k]); u < sum {
				return f.tableFor(k, &f.rng)
			}
		}
	}
	dish := from
	if fresh > 0 {
		dish = f.drawDish(f.words[i : i+1])
	}
	f.addTable(dish)
	return f.open(dish)
}

// moveTable draws a dish for a table (Thornton eq. 31). It adds logarithms,
// because at a small η most of φ is below the range of any float.
func (f *full) moveTable(t *table, tableWords []int32) {
	if f.allTables == 1 && f.dishPrior[f.newDish] == 0 {
		return // the only table, and no new dish to be had
	}
	logs := f.scratch
	clear(logs)
	old := logs[:vec.Pad(int(f.newDish))]
	fresh, repeat := product{value: 1}, 0
	for i, word := range tableWords {
		if repeat++; i == 0 || word != tableWords[i-1] {
			repeat = 0
		}
		vec.Add(old, f.phi.logsOf(f.shard.vocabulary[word]))
		fresh.times((f.prior(word) + float64(repeat)) / (f.menu.mass() + float64(i)))
	}
	logs[f.newDish] = float32(fresh.log())
	for i, born := range f.born[:f.slots-int(f.newDish)-1] {
		sum := 0.0
		for _, word := range tableWords {
			sum += born[word]
		}
		logs[int(f.newDish)+1+i] = float32(sum)
	}

	f.removeTable(t.dish)
	top := float32(math.Inf(-1))
	for k, m := range f.dishPrior {
		if m > 0 && logs[k] > top {
			top = logs[k]
		}
	}
	for k, m := range f.dishPrior {
		if m > 0 {
			logs[k] = flushedExp(float64(logs[k] - top))
		} else {
			logs[k] = 0
		}
	}
	vec.Weigh(f.weights, logs, f.dishPrior, &f.sums)
	f.serve(t, tableWords, f.drawDish(tableWords))
	f.addTable(t.dish)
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
	// Words outside the shard matter only through their total, the last value.
	n := len(f.shard.vocabulary)
	shapes := sized(f.born[slot], n+1)
	for word := range n {
		shapes[word] = f.prior(int32(word))
	}
	for _, word := range tableWords {
		shapes[word]++
	}
	if shapes[n] = f.menu.mass() - f.inShard; n == f.menu.Vocabulary() || shapes[n] <= 0 {
		shapes = shapes[:n]
	}
	logDirichlet(f.random, shapes)
	f.born[slot] = shapes
	return dish
}

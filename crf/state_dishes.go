package crf

import "github.com/hdptopics/hdptopics/internal/numeric/vec"

// A localMenu is one shard's view of how many tables each dish has. Its slots are
// the menu's topics, then newDish, then the dishes born in this sweep.
//
// The slot newDish stands for every dish not yet tried. It has no words and γ
// tables, so the vector kernels weigh a new dish like any other.
type localMenu struct {
	tableCounts []int     // m_k
	dishPrior   []float32 // m_k again, and γ for newDish
	allTables   int

	newDish uint16
	slots   int
	limit   int      // on slots
	unused  []uint16 // born in this sweep and gone again

	alpha, gamma float32
	newDishPrior float32 // γ, less the seed groups' part
	seeded       []bool
}

func (k *localMenu) load(r *sweepPlan) {
	m := r.menu
	k.alpha, k.gamma = float32(m.alpha), float32(m.gamma)
	k.newDishPrior, k.seeded = float32(m.gamma*r.plainShare), r.seeded
	k.newDish, k.slots, k.unused = uint16(m.Topics()), m.Topics()+1, k.unused[:0]
	k.limit = k.slots + r.births
	k.tableCounts = zeroed(k.tableCounts, vec.Pad(k.slots))
	k.dishPrior = zeroed(k.dishPrior, vec.Pad(k.slots))
	copy(k.tableCounts, m.tables)
	evenOut(k.tableCounts[:m.Topics()], r.evenness)
	for dish, n := range k.tableCounts {
		k.dishPrior[dish] = float32(n)
	}
	k.allTables = sum(k.tableCounts)
	k.offerNewDish()
}

// width is the length of every vector over dishes.
func (k *localMenu) width() int { return len(k.dishPrior) }

func (k *localMenu) offerNewDish() {
	k.dishPrior[k.newDish] = 0
	if k.slots < k.limit || len(k.unused) > 0 {
		k.dishPrior[k.newDish] = k.newDishPrior
	}
}

// addDish returns the slot of a new dish, and whether the localMenu grew wider.
// A menu topic's slot is never reused, since other shards may still serve it.
func (k *localMenu) addDish() (dish uint16, wider bool) {
	if n := len(k.unused); n > 0 {
		dish, k.unused = k.unused[n-1], k.unused[:n-1]
	} else {
		dish, wider = uint16(k.slots), k.slots == k.width()
		k.slots++
		k.tableCounts = padded(k.tableCounts, vec.Pad(k.slots))
		k.dishPrior = padded(k.dishPrior, vec.Pad(k.slots))
	}
	k.offerNewDish()
	return dish, wider
}

// mustKeep reports whether a dish is seeded and has one table left. No dish is born
// into a seed group within a sweep, so for the chain to be exact none may die there.
func (k *localMenu) mustKeep(dish uint16) bool {
	return int(dish) < len(k.seeded) && k.seeded[dish] && k.tableCounts[dish] == 1
}

func (k *localMenu) addTable(dish uint16) {
	k.allTables++
	k.tableCounts[dish]++
	k.dishPrior[dish] = float32(k.tableCounts[dish])
}

func (k *localMenu) removeTable(dish uint16) {
	k.allTables--
	k.tableCounts[dish]--
	k.dishPrior[dish] = float32(k.tableCounts[dish])
	if k.tableCounts[dish] == 0 && dish > k.newDish {
		k.unused = append(k.unused, dish)
		k.offerNewDish()
	}
}

// newTableScale is α/(m+γ), the factor of a new table's weight, at m tables.
func (k *localMenu) newTableScale(tables int) float32 { return k.alpha / (float32(tables) + k.gamma) }

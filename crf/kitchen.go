package crf

import "github.com/hdptopics/hdptopics/internal/vec"

// A kitchen is one shard's view of how popular the dishes are. Its slots are
// the menu's topics, then the blank, then the dishes born in this sweep.
//
// The blank stands for every dish not yet tried. It has no words and γ
// tables, so the vector kernels weigh a new dish like any other.
type kitchen struct {
	tableCounts []int     // m_k
	popularity  []float32 // m_k again, and γ for the blank
	allTables   int

	blank  uint16
	slots  int
	limit  int      // on slots
	unused []uint16 // born in this sweep and gone again

	alpha, gamma float32
}

func (k *kitchen) load(r *round) {
	m := r.menu
	k.alpha, k.gamma = float32(m.alpha), float32(m.gamma)
	k.blank, k.slots, k.unused = uint16(m.Topics()), m.Topics()+1, k.unused[:0]
	k.limit = k.slots + r.births
	k.tableCounts = zeroed(k.tableCounts, vec.Pad(k.slots))
	k.popularity = zeroed(k.popularity, vec.Pad(k.slots))
	copy(k.tableCounts, m.tables)
	for dish, n := range m.tables {
		k.popularity[dish] = float32(n)
	}
	k.allTables = m.allTables()
	k.offerBlank()
}

// width is the length of every vector over dishes.
func (k *kitchen) width() int { return len(k.popularity) }

func (k *kitchen) offerBlank() {
	k.popularity[k.blank] = 0
	if k.slots < k.limit || len(k.unused) > 0 {
		k.popularity[k.blank] = k.gamma
	}
}

// invent returns the slot of a new dish, and whether the kitchen grew wider.
// A menu topic's slot is never reused, since other shards may still serve it.
func (k *kitchen) invent() (dish uint16, wider bool) {
	if n := len(k.unused); n > 0 {
		dish, k.unused = k.unused[n-1], k.unused[:n-1]
	} else {
		dish, wider = uint16(k.slots), k.slots == k.width()
		k.slots++
		k.tableCounts = padded(k.tableCounts, vec.Pad(k.slots))
		k.popularity = padded(k.popularity, vec.Pad(k.slots))
	}
	k.offerBlank()
	return dish, wider
}

func (k *kitchen) addTable(dish uint16) {
	k.allTables++
	k.tableCounts[dish]++
	k.popularity[dish] = float32(k.tableCounts[dish])
}

func (k *kitchen) removeTable(dish uint16) {
	k.allTables--
	k.tableCounts[dish]--
	k.popularity[dish] = float32(k.tableCounts[dish])
	if k.tableCounts[dish] == 0 && dish > k.blank {
		k.unused = append(k.unused, dish)
		k.offerBlank()
	}
}

// opening is α/(m+γ), the factor of a new table's weight, at m tables.
func (k *kitchen) opening(tables int) float32 { return k.alpha / (float32(tables) + k.gamma) }

package fitted

import (
	"cmp"
	"maps"
	"slices"

	"github.com/hdptopics/hdptopics/crf"
)

// A Numbering maps between the three numbers that a topic has: its index in the
// sampler's menu, its public id, and the ids of the fitted topics that a user
// merged into it. No other code renumbers topics.
type Numbering struct {
	MenuIndex []int // by topic
	IDs       []int // by menu index

	// Inherited is the number of topics, from the first, that the model had before
	// the update that made these counts. It is 0 in a loaded model.
	Inherited int

	// Parts has, by topic, its ids before any edit. It is nil if there was none.
	Parts [][]int
	heirs []int // the reverse of Parts
}

// Numbered gives the ids 1, 2, … to the topics at some menu indices, which must all be there.
func Numbered(menuIndex []int) Numbering {
	n := Numbering{MenuIndex: menuIndex, IDs: make([]int, len(menuIndex))}
	for i, k := range menuIndex {
		n.IDs[k] = i + 1
	}
	return n
}

// Topics returns the number of topics.
func (n Numbering) Topics() int { return len(n.MenuIndex) }

// First returns the numbering of the first topics, if those are also the first of the menu.
func (n Numbering) First(topics int) (first Numbering, ok bool) {
	if topics > n.Topics() || slices.ContainsFunc(n.MenuIndex[:topics], func(k int) bool { return k >= topics }) {
		return first, false
	}
	return Numbered(n.MenuIndex[:topics]), true
}

// Extended numbers a menu that starts with the topics of n, which may have none.
// Those keep their ids, and the rest follow by size.
func (n Numbering) Extended(menu *crf.Menu) Numbering {
	order := slices.Clone(n.MenuIndex)
	for k := n.Topics(); k < menu.Topics(); k++ {
		order = append(order, k)
	}
	slices.SortStableFunc(order[n.Topics():], func(a, b int) int { return cmp.Compare(menu.Tokens(b), menu.Tokens(a)) })
	extended := Numbered(order)
	extended.Inherited = n.Topics()
	return extended
}

// A Move says that tokens were in the topic with an id, and were sampled again
// into the one at a menu index.
type Move struct{ FromID, ToIndex int }

// Following gives each topic after the inherited ones the id of the topic that
// had most of its tokens before. The rest, and any whose id would be past the
// last, fill the gaps in order. It also returns each topic's former id, or 0.
func (n Numbering) Following(tokens map[Move]int) (next Numbering, former []int) {
	formerID, indexOf := map[int]int{}, map[int]int{}
	for _, m := range slices.SortedFunc(maps.Keys(tokens), func(a, b Move) int {
		return cmp.Or(tokens[b]-tokens[a], a.FromID-b.FromID, a.ToIndex-b.ToIndex)
	}) {
		if _, taken := indexOf[m.FromID]; !taken && formerID[m.ToIndex] == 0 && m.FromID > n.Inherited && m.ToIndex >= n.Inherited {
			formerID[m.ToIndex], indexOf[m.FromID] = m.FromID, m.ToIndex
		}
	}
	order, former := slices.Clone(n.MenuIndex), make([]int, n.Topics())
	rest := slices.DeleteFunc(slices.Clone(order[n.Inherited:]), func(k int) bool { return formerID[k] > 0 && formerID[k] <= n.Topics() })
	for id := n.Inherited + 1; id <= n.Topics(); id++ {
		k, kept := indexOf[id]
		if !kept {
			k, rest = rest[0], rest[1:]
		}
		order[id-1], former[id-1] = k, formerID[k]
	}
	next = Numbered(order)
	next.Inherited = n.Inherited
	return next, former
}

// Merged makes one topic of each list of ids. The menu keeps its order.
func (n Numbering) Merged(parts [][]int) Numbering {
	heirs := make([]int, n.Topics())
	for i, ids := range parts {
		for _, id := range ids {
			heirs[id-1] = i + 1
		}
	}
	order, next := slices.Repeat([]int{-1}, len(parts)), 0
	for _, id := range n.IDs {
		if index := &order[heirs[id-1]-1]; *index < 0 {
			*index, next = next, next+1
		}
	}
	merged := Numbered(order)
	merged.Parts, merged.heirs = parts, heirs
	return merged
}

// Heir returns the id of the topic that holds the one with an id from before any edit.
func (n Numbering) Heir(id int) int {
	if n.heirs == nil {
		return id
	}
	return n.heirs[id-1]
}

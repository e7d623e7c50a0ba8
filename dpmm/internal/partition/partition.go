// Package partition is the bookkeeping of the samplers that seat items one by one.
package partition

// Partition keeps the sizes of clusters that come and go. Each cluster has a
// slot, a small index that is reused once the cluster is gone, so callers keep
// whatever else a cluster owns in plain slices. Every change takes constant
// time. The zero value is an empty partition.
type Partition struct {
	sizes    []int // by slot
	order    []int // the slots in use, then the free ones
	place    []int // the inverse of order
	clusters int
	items    int
}

// Open returns the slot of a new cluster, which is empty until Add is called.
// The slot is either a freed one or the previous value of Slots.
func (p *Partition) Open() int {
	if n := len(p.order); p.clusters == n {
		p.sizes, p.order, p.place = append(p.sizes, 0), append(p.order, n), append(p.place, n)
	}
	p.clusters++
	return p.order[p.clusters-1]
}

// Add puts one item into the open cluster in slot.
func (p *Partition) Add(slot int) {
	p.sizes[slot]++
	p.items++
}

// Remove takes one item from the cluster in slot. If that was its last, the
// slot is freed and Remove returns true.
func (p *Partition) Remove(slot int) (closed bool) {
	p.sizes[slot]--
	p.items--
	if p.sizes[slot] > 0 {
		return false
	}
	p.clusters--
	at, last := p.place[slot], p.order[p.clusters]
	p.order[at], p.place[last] = last, at
	p.order[p.clusters], p.place[slot] = slot, p.clusters
	return true
}

// Size returns the number of items in slot, which is 0 if it is free.
func (p *Partition) Size(slot int) int { return p.sizes[slot] }

// Active returns the slots in use. The slice is the partition's own: it is
// valid until the next Open or Remove, and must not be changed.
func (p *Partition) Active() []int { return p.order[:p.clusters] }

// Clusters returns the number of slots in use.
func (p *Partition) Clusters() int { return p.clusters }

// Slots returns the number of slots, in use or free.
func (p *Partition) Slots() int { return len(p.order) }

// Items returns the sum of the sizes.
func (p *Partition) Items() int { return p.items }

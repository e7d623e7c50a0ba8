package worker

import (
	"cmp"
	"slices"

	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/naming/label"
)

// An excerpt is in the sample that labels are taken from. A topic keeps those
// with the lowest lots, so the parts' samples add up to an even one.
type excerpt struct {
	Lot  uint32
	Text string
}

// lot scatters the numbers of the fitted documents.
func lot(doc int) uint32 { return uint32(uint64(doc) * 0x9e3779b97f4a7c15 >> 32) }

// newMembers returns each topic's, with room for as many excerpts as a local fit would read.
func newMembers(menu *crf.Menu, tokens int) []members {
	all := make([]members, menu.Topics())
	for k := range all {
		all[k].Room = label.Sampled(menu.Tokens(k), tokens)
	}
	return all
}

func (m *members) wants(lot uint32) bool {
	return len(m.Excerpts) < m.Room || m.Room > 0 && lot < m.Excerpts[m.Room-1].Lot
}

func (m *members) keep(e excerpt) {
	if m.wants(e.Lot) {
		at, _ := slices.BinarySearchFunc(m.Excerpts, e, func(a, b excerpt) int { return cmp.Compare(a.Lot, b.Lot) })
		m.Excerpts = slices.Insert(m.Excerpts[:min(len(m.Excerpts), m.Room-1)], at, e)
	}
}

func (m *members) texts() (texts []string) {
	for _, e := range m.Excerpts {
		texts = append(texts, e.Text)
	}
	return texts
}

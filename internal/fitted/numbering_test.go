package fitted

import (
	"slices"
	"testing"
)

func TestFollowingKeepsTheIdsOfReopenedTopics(t *testing.T) {
	n := Numbered([]int{0, 1, 2, 3})
	n.Inherited = 1
	// Topic 2 went mostly to index 3, and topic 5, past the last, to index 1.
	next, former := n.Following(map[Move]int{{2, 3}: 9, {2, 2}: 4, {5, 1}: 7, {1, 2}: 50, {3, 0}: 50})
	if !slices.Equal(next.MenuIndex, []int{0, 3, 1, 2}) || !slices.Equal(former, []int{0, 2, 5, 0}) || !slices.Equal(next.IDs, []int{1, 3, 4, 2}) {
		t.Errorf("got %+v, formerly %v", next, former)
	}
}

func TestMergedKeepsTheMenusOrder(t *testing.T) {
	merged := Numbered([]int{2, 0, 3, 1}).Merged([][]int{{1, 4}, {2}, {3}})
	if !slices.Equal(merged.MenuIndex, []int{1, 0, 2}) || merged.Heir(4) != 1 || merged.Heir(3) != 3 {
		t.Errorf("got %+v", merged)
	}
}

func TestFirstNeedsTheFirstOfTheMenu(t *testing.T) {
	n := Numbered([]int{1, 0, 3, 2})
	for topics, want := range []bool{true, false, true, false, true, false} {
		if first, ok := n.First(topics); ok != want || ok && first.Topics() != topics {
			t.Errorf("the first %d give %+v, %v", topics, first, ok)
		}
	}
}

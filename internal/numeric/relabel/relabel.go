// Package relabel renumbers the clusters of a partition.
package relabel

import "slices"

// ByAppearance numbers the distinct values from 0 in order of first
// appearance, and counts each.
func ByAppearance[T comparable](values []T) (labels, sizes []int) {
	labels = make([]int, len(values))
	numbers := map[T]int{}
	for i, v := range values {
		k, seen := numbers[v]
		if !seen {
			k, numbers[v], sizes = len(sizes), len(sizes), append(sizes, 0)
		}
		labels[i] = k
		sizes[k]++
	}
	return labels, sizes
}

// BySize numbers them from 0 by falling count, then by first appearance.
func BySize(values []int) []int {
	labels, sizes := ByAppearance(values)
	order, rank := make([]int, len(sizes)), make([]int, len(sizes))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return sizes[b] - sizes[a] })
	for place, k := range order {
		rank[k] = place
	}
	for i, k := range labels {
		labels[i] = rank[k]
	}
	return labels
}

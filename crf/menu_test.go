package crf

import (
	"bytes"
	"math"
	"slices"
	"testing"
)

// twoLists has a topic on words 0 to 2 and another on words 3 to 5.
func twoLists(t testing.TB) *Menu {
	docs := slices.Repeat([][]int32{{0, 1, 2, 0, 1, 2}, {3, 4, 5, 3, 4, 5}}, 100)
	m := finish(t, mustStart(t, docs, 7, Options{Sweeps: 50})).Menu()
	if m.Topics() != 2 {
		t.Fatalf("%d topics", m.Topics())
	}
	return m
}

func TestProbabilitiesAddUpToOne(t *testing.T) {
	m := twoLists(t)
	for k := range m.Topics() {
		total := 0.0
		for word := range m.Vocabulary() {
			total += m.Probability(k, word)
		}
		if math.Abs(total-1) > 1e-6 {
			t.Errorf("topic %d adds up to %g", k, total)
		}
	}
}

func TestInferFollowsTheWords(t *testing.T) {
	m := twoLists(t)
	first := m.Word(0)[0].Topic
	for _, c := range []struct {
		words        []int32
		first, total float64
	}{
		{[]int32{0}, 1, 1},
		{[]int32{4, 5}, 0, 1},
		{[]int32{0, 1, 2, 3, 4, 5}, 0.5, 1},
		{[]int32{0, 0, 0, 0, 0, 1, 3, 4, -1, 99}, 0.75, 1},
		{[]int32{99}, 0, 0},
		{nil, 0, 0},
	} {
		shares := m.Infer(c.words)
		if !(math.Abs(shares[first]-c.first) < 0.03 && math.Abs(shares[0]+shares[1]-c.total) < 1e-6) {
			t.Errorf("%v has the shares %v, want %g for topic %d", c.words, shares, c.first, first)
		}
	}
}

func FuzzMenu(f *testing.F) {
	data := bytesOf(twoLists(f))
	var back Menu
	if err := back.UnmarshalBinary(data); err != nil || !bytes.Equal(bytesOf(&back), data) {
		f.Fatalf("the menu does not come back: %v", err)
	}
	for n := range data {
		if back.UnmarshalBinary(data[:n]) == nil {
			f.Errorf("the first %d bytes were accepted", n)
		}
	}
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		var m Menu
		if m.UnmarshalBinary(data) != nil {
			return
		}
		if shares := m.Infer([]int32{0, 1, 3}); slices.ContainsFunc(shares, math.IsNaN) {
			t.Errorf("shares %v", shares)
		}
		finish(t, must(Extend(&m, [][]int32{{0, 0}}, m.Vocabulary(), Options{Sweeps: 5, Threads: 1})))
	})
}

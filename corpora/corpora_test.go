package corpora

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

func TestPosts(t *testing.T) {
	c, err := corpus.Build(t.Context(), Posts(), corpus.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stories, groups := map[byte]int{}, map[string]bool{}
	for _, row := range c.Rows {
		stories[row.ID[len(row.ID)-1]]++
		groups[row.Group] = true
	}
	if c.Summary.OK != 400 || c.Summary.RepeatedIDs != 0 || len(stories) != 10 || len(groups) != 3 {
		t.Errorf("stories %v, groups %v, %+v", stories, groups, c.Summary)
	}
}

func generate(t *testing.T, p Planted) *Sample {
	t.Helper()
	s, err := p.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestPlantedIsReproducible(t *testing.T) {
	p := Planted{Documents: 500, Mix: 3, Noise: 0.1, Seed: 1}
	s := generate(t, p)
	var tokens, labels, wantTokens, wantLabels bytes.Buffer
	if err := p.Write(&tokens, &labels); err != nil {
		t.Fatal(err)
	}
	for i, bag := range s.Bags {
		fmt.Fprintln(&wantTokens, "w"+strings.ReplaceAll(strings.Trim(fmt.Sprint(bag), "[]"), " ", " w"))
		fmt.Fprintln(&wantLabels, s.Topics[i])
	}
	if tokens.String() != wantTokens.String() || labels.String() != wantLabels.String() {
		t.Error("Write and Generate disagree")
	}
	if p.Documents = 50; !reflect.DeepEqual(generate(t, p).Bags, s.Bags[:50]) {
		t.Error("the longer corpus does not start with the shorter")
	}
	if p.Seed++; reflect.DeepEqual(generate(t, p).Bags, s.Bags[:50]) {
		t.Error("the seed changes nothing")
	}
}

// Word counts from half of the documents must tell the main topics of the others.
func TestPlantedTopicsOverlapButCanBeToldApart(t *testing.T) {
	for _, p := range []Planted{{Documents: 4000, Length: 10}, {Documents: 1000, Length: 100, Mix: 3, Noise: 0.2}} {
		s := generate(t, p)
		half, tokens := len(s.Bags)/2, 0
		counts, sizes := make([][10]float64, s.Vocabulary), [10]float64{}
		for i, bag := range s.Bags[:half] {
			for _, word := range bag {
				counts[word][s.Topics[i]]++
				sizes[s.Topics[i]]++
			}
			tokens += len(bag)
		}
		right := 0
		for i, bag := range s.Bags[half:] {
			var scores [10]float64
			for k := range scores {
				for _, word := range bag {
					scores[k] += math.Log((counts[word][k] + 0.5) / (sizes[k] + 1000))
				}
			}
			if scores[s.Topics[half+i]] == slices.Max(scores[:]) {
				right++
			}
		}
		shared := slices.ContainsFunc(counts, func(c [10]float64) bool { return c[0] > 0 && c[1] > 0 })
		if mean := float64(tokens) / float64(half*p.Length); right*100 < 95*half || !shared || math.Abs(mean-1) > 0.05 {
			t.Errorf("%+v: %d of %d right, words shared %v, %.2f of the length", p, right, half, shared, mean)
		}
	}
}

func TestPlantedEdges(t *testing.T) {
	if s := generate(t, Planted{Topics: 1, Vocabulary: 1, Documents: 2, Length: 1}); !reflect.DeepEqual(s.Bags, [][]int32{{0}, {0}}) {
		t.Errorf("the smallest corpus is %v", s.Bags)
	}
	for vocabulary := 3; vocabulary < 30; vocabulary++ {
		generate(t, Planted{Topics: 3, Vocabulary: vocabulary, Documents: 5})
	}
	for _, p := range []Planted{{Topics: -1}, {Length: -1}, {Topics: 5, Vocabulary: 4}, {Noise: math.NaN()}} {
		if _, err := p.Generate(); err == nil || p.Write(io.Discard, nil) == nil {
			t.Errorf("%+v is accepted", p)
		}
	}
}

func TestZipf(t *testing.T) {
	const draws = 200_000
	z, rng, counts := newZipf(4, 1), rand.New(rand.NewPCG(1, 2)), [4]float64{}
	for range draws {
		counts[z.draw(rng)]++
	}
	for r, want := range []float64{0.48, 0.24, 0.16, 0.12} {
		if got := counts[r] / draws; math.Abs(got-want) > 0.005 {
			t.Errorf("rank %d has share %.3f, want %.2f", r, got, want)
		}
	}
}

func BenchmarkGenerate100MTokens(b *testing.B) {
	for b.Loop() {
		if _, err := (Planted{Topics: 1000, Vocabulary: 500_000, Documents: 500_000, Length: 200, Mix: 3}).Generate(); err != nil {
			b.Fatal(err)
		}
	}
}

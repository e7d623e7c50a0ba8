// Package meaning lets a sampler that only counts tokens use sentence vectors.
// Some of the documents are landmarks, and every document carries the landmarks
// nearest to it as hidden tokens, after its words. Texts that mean the same then
// share tokens, though they share no word.
package meaning

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hdptopics/hdptopics/corpus/embed"
	"github.com/hdptopics/hdptopics/internal/numeric/tensor"
)

const (
	// Eta is the default η. Neighbours share many landmarks, so that with the η of
	// short texts every small neighbourhood would be a topic.
	Eta = 0.2

	maxLandmarks  = 3000 // of the first fit
	maxNeighbours = 12
	batch         = 256 // texts given to the encoder at a time
)

// An Atlas says where a model's documents lie. It never changes.
type Atlas struct {
	Source
	Near [][]int32 // by bag, where each passage is one: its landmarks, the nearest first

	centre     []float32 // vectors are compared after it is taken away
	landmarks  []int8    // their directions, each as long as centre
	neighbours int       // the most that a document has
	reach      float32   // the least cosine with one of them
	matrix     func() *tensor.Matrix
	around     func() [][]match // by landmark
}

// Landmarks returns their number. A nil atlas has none.
func (a *Atlas) Landmarks() int {
	if a == nil {
		return 0
	}
	return len(a.landmarks) / len(a.centre)
}

// A Survey is the placing of some bags.
type Survey struct {
	Wordless []bool                                                                // by bag
	Vectors  func(ctx context.Context, bags []int, width int) ([][]float32, error) // of length 1 or 0
	Progress func(done, total int)                                                 // may be nil
}

// New returns the atlas of a fit's bags, of which there must be at least one.
func New(ctx context.Context, source Source, s Survey) (*Atlas, error) {
	// With few texts, a dozen neighbours would reach across subjects.
	neighbours := min(max(int(math.Sqrt(float64(len(s.Wordless)))/2), 1), maxNeighbours)
	return Atlas{Source: source, neighbours: neighbours}.Extend(ctx, s)
}

// Extend returns an atlas that has more bags. They get the share of maxLandmarks that
// they are of all, so that a new subject has landmarks too. The draw does not depend on
// the fit's seed, which would only make two seeds agree less.
func (a Atlas) Extend(ctx context.Context, s Survey) (*Atlas, error) {
	n, all := len(s.Wordless), len(s.Wordless)+len(a.Near)
	order := rand.New(rand.NewPCG(1, uint64(len(a.Near)))).Perm(n)
	chosen, done := order[:min(n, int((maxLandmarks*int64(n)-1)/int64(all))+1)], 0
	encode := func(bags []int) (vectors [][]float32, err error) {
		for part := range slices.Chunk(bags, batch) {
			more, err := s.Vectors(ctx, part, len(a.Probe))
			if err != nil {
				return nil, err
			}
			if vectors, done = append(vectors, more...), done+len(part); s.Progress != nil {
				s.Progress(done, n)
			}
		}
		return vectors, nil
	}
	vectors, err := encode(chosen)
	if err != nil {
		return nil, err
	}
	a.mark(vectors)
	a.Near = append(slices.Clip(a.Near), make([][]int32, n)...)
	place := func(bags []int) {
		a.match(vectors, func(i int, matches []match) { a.Near[all-n+bags[i]] = a.inReach(matches, s.Wordless[bags[i]]) })
	}
	place(chosen)
	for part := range slices.Chunk(order[len(chosen):], batch) {
		if vectors, err = encode(part); err != nil {
			return nil, err
		}
		place(part)
	}
	return &a, nil
}

// mark adds landmarks. The first ones also set the centre and the reach.
func (a *Atlas) mark(vectors [][]float32) {
	first := a.centre == nil
	if first {
		a.centre = mean(vectors)
	}
	a.landmarks = slices.Clip(a.landmarks)
	for _, v := range vectors {
		a.landmarks = appendBytes(a.landmarks, a.centred(v)[:len(v)])
	}
	if a.prepare(); first {
		// Nearly all of these texts have their full number within reach. One that
		// is far from all of them is not drawn to whichever are least far.
		var last []float32
		a.match(vectors, func(_ int, matches []match) { last = append(last, matches[min(len(matches), a.neighbours)-1].cosine) })
		slices.Sort(last)
		a.reach = last[len(last)/50]
	}
}

// directions encodes texts as unit vectors of a width, or of any if that is 0.
// It trusts no encoder.
func directions(ctx context.Context, e embed.Encoder, texts []string, width int) ([][]float32, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	vectors, err := e.Encode(ctx, texts)
	if err != nil {
		return nil, err
	}
	if len(vectors) != len(texts) {
		return nil, fmt.Errorf("the encoder gave %d vectors for %d texts", len(vectors), len(texts))
	}
	units := make([][]float32, len(vectors))
	for i, v := range vectors {
		if len(v) == 0 {
			return nil, fmt.Errorf("the encoder gave no vector for %.40q", texts[i])
		} else if width > 0 && len(v) != width {
			return nil, fmt.Errorf("the encoder gave %d numbers for %.40q, and %d for another text", len(v), texts[i], width)
		}
		if units[i] = slices.Clone(v); !normalise(units[i]) {
			return nil, fmt.Errorf("the encoder gave a value that is no number for %.40q", texts[i])
		}
	}
	return units, nil
}

func (a *Atlas) prepare() {
	a.around = sync.OnceValue(a.findAround)
	a.matrix = sync.OnceValue(func() *tensor.Matrix {
		width := a.Width()
		weights := make([]float32, a.Landmarks()*width)
		for i := range a.Landmarks() {
			a.add(weights[i*width:], int32(i))
			normalise(weights[i*width:][:width])
		}
		return tensor.NewMatrix(weights, make([]float32, a.Landmarks()))
	})
}

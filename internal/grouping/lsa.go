package grouping

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

const (
	dimensions = 2 * vec.Block

	// The basis comes from an even sample of the documents, and the words that most of them use.
	sampleTokens = 1_000_000
	basisWords   = 10_000
	powerSteps   = 6
)

type vector [dimensions]float32

// An lsa spans the leading right singular vectors of the documents' binary
// tf-idf matrix A (Deerwester et al. 1990). Two documents on one subject lie
// close in it, even if they share no word.
type lsa struct {
	place []int32  // of each word in basis, or -1
	basis []vector // by word, times its idf
	seen  []int32  // by place: the last document that had the word
	clock int32
}

// newLSA iterates V ← AᵀA V from a random start (Halko et al. 2011). Cosines
// depend on the span alone, so no singular value is ever computed.
func newLSA(documents iter.Seq[[]int32], vocabulary int) *lsa {
	var sample [][]int32
	uses := make([]int, vocabulary)
	for words := range documents {
		words = slices.Compact(slices.Sorted(slices.Values(words)))
		for _, w := range words {
			uses[w]++
		}
		sample = append(sample, words)
	}
	l := &lsa{place: slices.Repeat([]int32{-1}, vocabulary)}
	var idf []float32
	for i, w := range commonest(uses) {
		l.place[w] = int32(i)
		idf = append(idf, float32(math.Log(float64(len(sample)+1)/float64(uses[w]))))
	}
	weights := make([]float32, len(sample)) // 1/|row|², which gives the rows unit length
	for d, words := range sample {
		sample[d] = words[:0]
		for _, w := range words {
			if i := l.place[w]; i >= 0 {
				sample[d] = append(sample[d], i)
				weights[d] += float32(idf[i] * idf[i])
			}
		}
		weights[d] = 1 / max(weights[d], 1e-9)
	}

	rank := min(dimensions, max(len(sample)/4, 2)) // fewer than the documents, or nothing is smoothed
	v, next := randomMatrix(len(idf), rank), make([]vector, len(idf))
	for step := range powerSteps {
		scaleEach(v, idf)
		clear(next)
		for d, words := range sample {
			var sum vector
			for _, i := range words {
				vec.Add(sum[:], v[i][:])
			}
			scale(sum[:], weights[d])
			for _, i := range words {
				vec.Add(next[i][:], sum[:])
			}
		}
		v, next = next, v
		if scaleEach(v, idf); step%2 == 1 { // float32 has room for two steps
			orthonormalise(v, rank)
		}
	}
	scaleEach(v, idf)
	l.basis, l.seen = v, make([]int32, len(v))
	return l
}

// commonest returns the words that can link two documents, most used first.
func commonest(uses []int) (words []int) {
	for w, n := range uses {
		if n > 1 {
			words = append(words, w)
		}
	}
	slices.SortStableFunc(words, func(a, b int) int { return cmp.Compare(uses[b], uses[a]) })
	return words[:min(len(words), basisWords)]
}

// embed returns a document's direction, or zero if it has no word of the basis.
func (l *lsa) embed(words []int32) (sum vector) {
	l.clock++
	for _, w := range words {
		if i := l.place[w]; i >= 0 && l.seen[i] != l.clock {
			l.seen[i] = l.clock
			vec.Add(sum[:], l.basis[i][:])
		}
	}
	normalise(sum[:])
	return sum
}

func randomMatrix(rows, columns int) []vector {
	v, rng := make([]vector, rows), rand.NewPCG(1, 1)
	for i := range v {
		for j := range columns {
			v[i][j] = float32(int(rng.Uint64()>>40)-1<<23) / (1 << 23)
		}
	}
	return v
}

// orthonormalise is modified Gram-Schmidt on the first columns of v. One that
// the earlier ones span becomes zero.
func orthonormalise(v []vector, rank int) {
	columns := make([][]float32, rank)
	for j := range columns {
		column := make([]float32, (len(v)+3)&^3)
		for i := range v {
			column[i] = v[i][j]
		}
		normalise(column)
		for _, earlier := range columns[:j] {
			addScaled(column, -dot(column, earlier), earlier)
		}
		if dot(column, column) < 1e-10 {
			clear(column)
		}
		normalise(column)
		for i := range v {
			v[i][j] = column[i]
		}
		columns[j] = column
	}
}

func scaleEach(v []vector, factors []float32) {
	for i := range v {
		scale(v[i][:], factors[i])
	}
}

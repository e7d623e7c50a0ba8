package grouping

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/meaning"
	"github.com/hdptopics/hdptopics/internal/numeric/tensor"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// A sample is an even choice of the documents, and who lies near whom among them.
// It does not depend on the seating.
type sample struct {
	bags           []int       // none if each topic's words must stand in for a document
	vectors        [][]float32 // centred, and of length 1
	neighbourhoods []neighbourhood

	judges []int       // the documents that the silhouette is measured on
	judged tensor.Rows // their vectors
}

// survey completes a sample that has its vectors. Documents are neighbours if they
// are near one landmark, by their words or by their sentence vectors.
func (s *sample) survey(byWords []vector, atlas *meaning.Atlas) {
	var wordLinks float32 = 1
	if atlas != nil {
		near := make([][]int32, len(s.bags))
		for d, bag := range s.bags {
			near[d] = atlas.Near[bag]
		}
		s.neighbourhoods, wordLinks = neighbourhoods(near, meaningLinks), 1-meaningLinks
	}
	s.neighbourhoods = append(s.neighbourhoods, neighbourhoods(nearByWords(byWords), wordLinks)...)

	var rows []float32
	s.judges = evenly(len(s.vectors), maxJudges)
	for _, d := range s.judges {
		rows = append(rows, s.vectors[d]...)
	}
	s.judged.Set(rows, len(s.vectors[0]))
}

// links returns, for each two of some units, the chance that a step from a document
// to one of its landmarks, and on to a document of that, leads from one to the other.
func (s *Space) links(unitOf []int, units int) [][]float32 {
	links, held := table(units, units), make([]float32, units)
	var present []int
	for _, n := range s.neighbourhoods {
		present = present[:0]
		for _, d := range n.documents {
			for _, p := range s.mixtures[d] {
				u := unitOf[p.topic]
				if held[u] == 0 && p.share > 0 {
					present = append(present, u)
				}
				held[u] += p.share
			}
		}
		for _, a := range present {
			for _, b := range present {
				links[a][b] += float32(held[a] * held[b] * n.weight)
			}
		}
		for _, u := range present {
			held[u] = 0
		}
	}
	return links
}

// A neighbourhood is the sampled documents that lie near one landmark.
type neighbourhood struct {
	documents []int32
	weight    float32
}

// neighbourhoods turns each document's landmarks into each landmark's documents.
// Together they weigh as much as weight.
func neighbourhoods(near [][]int32, weight float32) (all []neighbourhood) {
	uses := 0
	for d, landmarks := range near {
		for _, l := range landmarks {
			if int(l) >= len(all) {
				all = append(all, make([]neighbourhood, int(l)+1-len(all))...)
			}
			all[l].documents = append(all[l].documents, int32(d))
			uses++
		}
	}
	all = slices.DeleteFunc(all, func(n neighbourhood) bool { return n.documents == nil })
	for i := range all {
		all[i].weight = weight / float32(uses) / float32(len(all[i].documents))
	}
	return all
}

// nearByWords makes landmarks of an even sample of some LSA vectors, and returns
// the nearest of them for each vector. One of zeros has none.
func nearByWords(vectors []vector) [][]int32 {
	var mean vector
	for i := range vectors {
		addScaled(mean[:], 1/float32(len(vectors)+1), vectors[i][:])
	}
	centred := make([]float32, len(vectors)*dimensions)
	for i, v := range vectors {
		if v != (vector{}) {
			addScaled(v[:], -1, mean[:])
			normalise(v[:])
			copy(centred[i*dimensions:], v[:])
		}
	}
	var weights []float32
	for _, i := range evenly(len(vectors), maxLandmarks) {
		weights = append(weights, centred[i*dimensions:][:dimensions]...)
	}
	landmarks := tensor.NewMatrix(weights, make([]float32, len(weights)/dimensions))

	const chunk = 96
	near, most := make([][]int32, len(vectors)), min(max(int(math.Sqrt(float64(len(vectors))))/2, 2), maxNeighbours)
	workers := parallel.Workers(0)
	parallel.For(workers, workers, func(worker int) {
		var rows tensor.Rows
		cosines := make([]float32, tensor.Room(chunk)*landmarks.Outputs())
		for first := worker * chunk; first < len(vectors); first += workers * chunk {
			end := min(first+chunk, len(vectors))
			rows.Set(centred[first*dimensions:end*dimensions], dimensions)
			landmarks.Apply(cosines, &rows)
			for i := range end - first {
				near[first+i] = largest(cosines[i*landmarks.Outputs():][:landmarks.Outputs()], most)
			}
		}
	})
	return near
}

// largest returns the indices of the n largest positive values, the largest first.
func largest(values []float32, n int) (indices []int32) {
	least := float32(0)
	for i, x := range values {
		if x <= least {
			continue
		}
		at := len(indices)
		for at > 0 && values[indices[at-1]] < x {
			at--
		}
		if indices = slices.Insert(indices[:min(len(indices), n-1)], at, int32(i)); len(indices) == n {
			least = values[indices[n-1]]
		}
	}
	return indices
}

// evenly returns at most so many indices below n, evenly spread.
func evenly(n, most int) []int {
	indices := make([]int, min(n, most))
	for i := range indices {
		indices[i] = int(int64(i) * int64(n) / int64(len(indices)))
	}
	return indices
}

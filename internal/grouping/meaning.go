package grouping

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/meaning"
)

const (
	lsaWeight = 0.6  // beside a sentence vector of length 1
	judges    = 2000 // the most documents that choose the resolution
)

// resolutions run from the sections of a newspaper to single events.
var resolutions = []float32{0, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.45}

// A judge is a document, with its main topic.
type judge struct {
	vector []float32
	topic  int
}

// withMeaning appends a bag's sentence vector, if there is an atlas, to its LSA vector.
func withMeaning(dst []float32, v vector, atlas *meaning.Atlas, bag int) []float32 {
	if dst = append(dst[:0], v[:]...); atlas != nil {
		scale(dst, lsaWeight)
		dst = append(dst, make([]float32, atlas.Width())...)
		atlas.Direction(dst[len(v):], bag)
	}
	return dst
}

// grouped joins units at the usual resolution or, since sentence vectors are
// sharp enough to tell, at the one that sets the documents apart best.
func (s *Space) grouped(units []group) (best []group) {
	if s.judges == nil {
		return foldSmall(louvain(units, s.resolution()))
	}
	var widest float32
	for _, r := range resolutions {
		groups := foldSmall(louvain(units, r))
		if margin := s.margin(groups); best == nil || margin > widest {
			best, widest = groups, margin
		}
	}
	return best
}

// margin is how much higher a document's mean cosine is with the rest of its
// group than with the nearest other: the silhouette (Rousseeuw 1987) before its
// division, which would favour the finest groups on any corpus.
func (s *Space) margin(groups []group) (sum float32) {
	groupOf, centres := slices.Repeat([]int{-1}, len(s.topics)), make([]cluster, len(groups))
	for i, g := range groups {
		for _, k := range g.members {
			groupOf[k] = i
		}
	}
	judges := slices.DeleteFunc(slices.Clone(s.judges), func(j judge) bool { return groupOf[j.topic] < 0 })
	for _, j := range judges {
		centres[groupOf[j.topic]].add(cluster{j.vector, 1}, 1)
	}
	for _, j := range judges {
		own, other := &centres[groupOf[j.topic]], float32(-math.MaxFloat32)
		for i := range centres {
			if c := &centres[i]; c != own && c.share > 0 {
				other = max(other, dot(j.vector, c.sum)/c.share)
			}
		}
		if own.share > 1 && other > -math.MaxFloat32 {
			sum += (dot(j.vector, own.sum)-1)/(own.share-1) - other
		}
	}
	return sum
}

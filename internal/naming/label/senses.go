package label

import (
	"context"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/embed"
)

// Senses hold the sentence vectors of some phrases, each scaled to signed bytes. A
// model keeps them, so that other themes can be labelled later without the encoder.
type Senses map[string][]byte

// Encode returns the senses of the finalists for some groups of topics, as many
// from the front as there is time for. Those that the labeller has are not encoded again.
func (l *Labeller) Encode(ctx context.Context, encoder embed.Encoder, groups [][]int) (Senses, error) {
	var texts []string
	senses, budget := Senses{}, max(fewestEncoded, l.c.Seating.Bags()/documentsPerEncoded)
	for _, topics := range groups {
		if len(senses) >= budget {
			break
		}
		if s := l.reading().subject(topics, nil); s != nil {
			for _, p := range s.phrases() {
				if _, listed := senses[p.text]; !listed && l.Senses[p.text] == nil {
					texts = append(texts, p.text)
				}
				senses[p.text] = l.Senses[p.text]
			}
		}
	}
	if texts == nil {
		return senses, nil
	}
	vectors, err := encoder.Encode(ctx, texts)
	if err != nil || len(vectors) != len(texts) {
		return nil, ctx.Err() // a caller's encoder may know only the documents, and labels can do without it
	}
	for i, v := range vectors {
		senses[texts[i]] = toBytes(v)
	}
	return senses, nil
}

func toBytes(v []float32) []byte {
	var largest float32
	for _, x := range v {
		largest = max(largest, x, -x)
	}
	packed := make([]byte, len(v))
	for i, x := range v {
		if scaled := float64(x / largest * 127); !math.IsNaN(scaled) {
			packed[i] = byte(int8(math.Round(scaled)))
		}
	}
	return packed
}

func cosine(a []byte, b []float32) float64 {
	var dot, aa, bb float64
	for i := range min(len(a), len(b)) {
		x, y := float64(int8(a[i])), float64(b[i])
		dot, aa, bb = dot+float64(x*y), aa+float64(x*x), bb+float64(y*y)
	}
	return dot / max(math.Sqrt(aa*bb), 1e-9)
}

// same reports whether the encoder takes two phrases for synonyms.
func (s Senses) same(a, b string) bool {
	other := make([]float32, len(s[b]))
	for i, x := range s[b] {
		other[i] = float32(int8(x))
	}
	return cosine(s[a], other) > synonyms
}

// sensed ranks phrases anew, by how near the encoder puts each to the documents of each topic.
func (s *subject) sensed(phrases []phrase) []phrase {
	if s.c.Atlas == nil || !slices.ContainsFunc(phrases, func(p phrase) bool { return s.senses[p.text] != nil }) {
		return phrases
	}
	for _, p := range phrases {
		if sense := s.senses[p.text]; sense != nil {
			for k, t := range s.topics {
				near := min(1, max(0, cosine(sense, s.centres()[t.id-1]))/nearest)
				p.fits[k] = float64((1-senseShare)*p.fits[k]) + float64(senseShare*near*near)
			}
		}
	}
	return s.ranked(phrases)
}

// directions returns the sum of those of each topic's sampled documents.
func (r *reading) directions() [][]float32 {
	sums, v := make([][]float32, len(r.documents)), make([]float32, r.c.Atlas.Width())
	for k, documents := range r.documents {
		sums[k] = make([]float32, len(v))
		for _, d := range documents {
			if d.bag < 0 {
				continue
			}
			r.c.Atlas.Direction(v, d.bag)
			for j, x := range v {
				sums[k][j] += x
			}
		}
	}
	return sums
}

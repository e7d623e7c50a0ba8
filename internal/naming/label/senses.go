package label

import (
	"context"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/embed"
)

// Senses hold the sentence vectors of some phrases, each scaled to bytes. A model
// keeps them, so that other themes can be labelled later without the encoder.
type Senses map[string][]byte

// Encode returns the senses of the likeliest phrases for some groups of topics, the first groups first.
func (l *Labeller) Encode(ctx context.Context, encoder embed.Encoder, groups [][]int) (Senses, error) {
	var texts []string
	budget := max(fewestEncoded, l.c.Seating.Bags()/documentsPerEncoded)
	for _, topics := range groups {
		if len(texts) >= budget {
			break
		}
		if s := l.reading().subject(topics, nil); s != nil {
			for _, p := range s.phrases() {
				if !slices.Contains(texts, p.text) {
					texts = append(texts, p.text)
				}
			}
		}
	}
	if texts == nil {
		return nil, nil
	}
	vectors, err := encoder.Encode(ctx, texts)
	if err != nil {
		return nil, err
	}
	senses := Senses{}
	for i, v := range vectors {
		largest := max(slices.Max(v), -slices.Min(v))
		packed := make([]byte, len(v))
		for j, x := range v {
			packed[j] = byte(int8(math.Round(float64(x / largest * 127))))
		}
		senses[texts[i]] = packed
	}
	l.senses = senses
	return senses, nil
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
	var other []float32
	for _, x := range s[b] {
		other = append(other, float32(int8(x)))
	}
	return cosine(s[a], other) > synonyms
}

// sensed ranks the phrases anew, by how near the encoder puts each to the documents of each topic.
func (s *subject) sensed(phrases []phrase) []phrase {
	if s.c.Atlas == nil || slices.ContainsFunc(phrases, func(p phrase) bool { return s.senses[p.text] == nil }) {
		return phrases
	}
	centres := s.centres()
	for _, p := range phrases {
		sense := s.senses[p.text]
		for k, t := range s.topics {
			near := min(1, max(0, cosine(sense, centres[t.id-1]))/nearest)
			p.fits[k] = float64((1-senseShare)*p.fits[k]) + float64(senseShare*near*near)
		}
	}
	return s.ranked(phrases)
}

// meanDirections returns the sum of the directions of each topic's sampled documents.
func (r *reading) meanDirections() [][]float32 {
	centres, v := make([][]float32, len(r.documents)), make([]float32, r.c.Atlas.Width())
	for k, documents := range r.documents {
		centres[k] = make([]float32, len(v))
		for _, d := range documents[:min(len(documents), 4*fewestSampled)] {
			if d.bag < 0 {
				continue
			}
			r.c.Atlas.Direction(v, d.bag)
			for j, x := range v {
				centres[k][j] += x
			}
		}
	}
	return centres
}

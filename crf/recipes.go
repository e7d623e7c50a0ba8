package crf

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/vec"
)

// recipes are the full sampler's word probabilities φ and their logarithms,
// with a row of topics for each word.
type recipes struct {
	stride      int
	phi, logs   []float32
	normalisers []float64
}

// maxRecipes limits topics × words for the full sampler, to 8 GB.
const maxRecipes = 1 << 30

func checkRecipes(topics, vocabulary int) error {
	if topics*vocabulary > maxRecipes {
		return fmt.Errorf("the full sampler cannot hold %d topics × %d words; use the marginal sampler", topics, vocabulary)
	}
	return nil
}

func (r *recipes) of(word int32) []float32     { return r.phi[int(word)*r.stride:][:r.stride] }
func (r *recipes) logsOf(word int32) []float32 { return r.logs[int(word)*r.stride:][:r.stride] }

// draw draws each topic's φ from Dirichlet(η_w + n_kw) (Thornton eq. 33), as
// Gamma draws over their sum. A topic has a count of at least 1, so its sum
// is far from underflow.
func (r *recipes) draw(c crew, m *Menu, s stream) {
	topics, n := m.Topics(), blocks(m.Vocabulary())
	r.stride = vec.Pad(topics)
	r.phi, r.logs = sized(r.phi, r.stride*m.Vocabulary()), sized(r.logs, r.stride*m.Vocabulary())
	r.normalisers = zeroed(r.normalisers, (n+1)*topics)
	c.each(n, func(_ *worker, block int) {
		rng, sums := s.sub(block).rand(), r.normalisers[(block+1)*topics:]
		from, to := blockRange(block, m.Vocabulary())
		for word := from; word < to; word++ {
			phi, logs := r.of(int32(word)), r.logsOf(int32(word))
			prior, cells := float64(m.base[word]), m.rows[word]
			for k := range topics {
				shape := prior
				if len(cells) > 0 && int(cells[0].Topic) == k {
					shape, cells = shape+float64(cells[0].N), cells[1:]
				}
				x, logX := drawGamma(rng, shape)
				phi[k], logs[k] = x, float32(logX)
				sums[k] += float64(phi[k])
			}
			clear(phi[topics:])
			clear(logs[topics:])
		}
	})
	inverse, shift := make([]float32, r.stride), make([]float32, r.stride)
	for k := range topics {
		total := 0.0
		for block := range n {
			total += r.normalisers[(block+1)*topics+k]
		}
		inverse[k], shift[k] = float32(1/total), float32(-math.Log(total))
	}
	c.each(n, func(w *worker, block int) {
		from, to := blockRange(block, m.Vocabulary())
		for word := int32(from); word < int32(to); word++ {
			vec.Weigh(r.of(word), r.of(word), inverse, &w.sums)
			vec.Add(r.logsOf(word), shift)
		}
	})
}

// logDirichlet replaces shapes by the logarithms of one Dirichlet draw.
func logDirichlet(rng *rand.Rand, shapes []float64) {
	total := 0.0
	for i, shape := range shapes {
		x, logX := drawGamma(rng, shape)
		shapes[i], total = logX, total+float64(x)
	}
	shift := math.Log(total)
	for i := range shapes {
		shapes[i] -= shift
	}
}

// drawGamma returns a Gamma(shape, 1) draw and its logarithm. Nearly all shapes
// are a bare η_w, below 1. Those take the rejection method of Ahrens and Dieter
// 1974, under x^(shape-1) up to 1 and e^-x beyond, which here needs no logarithm.
func drawGamma(rng *rand.Rand, shape float64) (x float32, logX float64) {
	if shape >= 1 {
		logX = draw.LogGamma(rng, shape)
		return flushedExp(logX), logX
	}
	for {
		if rng.Float64()*(math.E+shape) < math.E {
			logX = -rng.ExpFloat64() / shape
			if x = flushedExp(logX); x < 1e-12 || rng.ExpFloat64() > float64(x) {
				return x, logX
			}
		} else if logX = math.Log1p(rng.ExpFloat64()); rng.ExpFloat64() > (1-shape)*logX {
			return flushedExp(logX), logX
		}
	}
}

// flushedExp is e^x, or 0 where products with it could be denormal and slow.
func flushedExp(x float64) float32 {
	if x < -55 {
		return 0
	}
	return float32(math.Exp(x))
}

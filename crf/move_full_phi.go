package crf

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hdptopics/hdptopics/internal/draw"
	"github.com/hdptopics/hdptopics/internal/vec"
)

// A phiMatrix holds the full sampler's word probabilities φ and their logarithms,
// with a row of topics for each word.
type phiMatrix struct {
	stride       int
	values, logs []float32
	normalisers  []float64
}

// maxPhi limits topics × words for the full sampler, to 8 GB.
const maxPhi = 1 << 30

func checkPhi(topics, vocabulary int) error {
	if topics*vocabulary > maxPhi {
		return fmt.Errorf("the full sampler cannot hold %d topics × %d words; use the marginal sampler", topics, vocabulary)
	}
	return nil
}

func (p *phiMatrix) of(word int32) []float32     { return p.values[int(word)*p.stride:][:p.stride] }
func (p *phiMatrix) logsOf(word int32) []float32 { return p.logs[int(word)*p.stride:][:p.stride] }

// draw draws each topic's φ from Dirichlet(η_w + n_kw) (Thornton eq. 33), as
// Gamma draws over their sum. A topic has a count of at least 1, so its sum
// is far from underflow.
func (p *phiMatrix) draw(ws workers, m *Menu, s stream) {
	topics, n := m.Topics(), blocks(m.Vocabulary())
	p.stride = vec.Pad(topics)
	p.values, p.logs = sized(p.values, p.stride*m.Vocabulary()), sized(p.logs, p.stride*m.Vocabulary())
	p.normalisers = zeroed(p.normalisers, (n+1)*topics)
	ws.each(n, func(_ *worker, block int) {
		rng, sums := s.sub(block).rand(), p.normalisers[(block+1)*topics:]
		from, to := blockRange(block, m.Vocabulary())
		for word := from; word < to; word++ {
			phi, logs := p.of(int32(word)), p.logsOf(int32(word))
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
	inverse, shift := make([]float32, p.stride), make([]float32, p.stride)
	for k := range topics {
		total := 0.0
		for block := range n {
			total += p.normalisers[(block+1)*topics+k]
		}
		inverse[k], shift[k] = float32(1/total), float32(-math.Log(total))
	}
	ws.each(n, func(w *worker, block int) {
		from, to := blockRange(block, m.Vocabulary())
		for word := int32(from); word < int32(to); word++ {
			vec.Weigh(p.of(word), p.of(word), inverse, &w.sums)
			vec.Add(p.logsOf(word), shift)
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

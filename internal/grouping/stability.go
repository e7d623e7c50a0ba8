package grouping

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// MinStability is the stability below which a theme is marked as unstable.
const MinStability = 0.7

// linkNoise is the widest change to a link, in standard errors.
const linkNoise = 1.2

// shakes multiply the resolution in the trials of one seating.
var shakes = []float32{0.78, 0.87, 0.93, 0.98, 1.02, 1.08, 1.15, 1.28}

// stability predicts, for each of some themes, Dice's overlap between its documents
// and those of the closest theme under another seed. Each pooled chain is such a
// trial. So is grouping again with noise on the links and the resolution, but that
// leaves the topics as they are, and is therefore lowered for a theme with a blurred edge.
func (f finding) stability(themes []int) []float32 {
	groups := f.byUnit(themes)
	stability, rng := make([]float32, slices.Max(groups)+1), rand.NewPCG(1, 1)
	networks, overlaps := make([]network, len(shakes)), make([][]float32, len(shakes))
	for i := range shakes {
		networks[i] = f.shaken(rng)
	}
	parallel.For(len(shakes), 0, func(i int) {
		o := table(len(f.units), len(f.units))
		for u, group := range f.at(networks[i], shakes[i]*f.resolution) {
			o[u][group] = f.units[u].weight
		}
		overlaps[i] = opinion(o).overlaps(groups)
	})
	for _, trial := range overlaps {
		for t, overlap := range trial {
			stability[t] += overlap / float32(len(shakes))
		}
	}
	for t, sharpness := range f.sharpness(groups) {
		stability[t] = float32(stability[t] * root(root(sharpness)))
	}
	for _, o := range f.opinions {
		for t, overlap := range o.overlaps(groups) {
			stability[t] += overlap
		}
	}
	if len(f.opinions) == 0 {
		return stability
	}
	for t := range stability { // two pooled fits agree better than two chains: the root fits bench/themes
		stability[t] = root(stability[t] / float32(1+len(f.opinions)))
	}
	return stability
}

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// byUnit undoes byTopic. A unit that the themes part goes with its last topic.
func (g *graph) byUnit(themes []int) []int {
	groups := make([]int, len(g.units))
	for k, u := range g.unitOf {
		groups[u] = themes[k]
	}
	return groups
}

// shaken returns the network with as much noise on its links as another sample of documents would bring.
func (g *graph) shaken(rng *rand.PCG) network {
	n := network{g.units, table(len(g.units), len(g.units))}
	for a := range g.units {
		for b := range a {
			uniform := float32(int(rng.Uint64()>>40)-1<<23) / (1 << 23)
			tie := g.ties[a][b] + float32(linkNoise*uniform*root(g.links[a][b]/float32(len(g.space.mixtures))))
			n.ties[a][b], n.ties[b][a] = tie, tie
		}
	}
	return n
}

// overlaps returns, for each group of units, Dice's overlap with the opinion's closest theme.
func (o opinion) overlaps(groups []int) []float32 {
	shared, sizes := table(slices.Max(groups)+1, len(o[0])), make([]float32, len(o[0]))
	for u, row := range o {
		for theirs, n := range row {
			shared[groups[u]][theirs] += n
			sizes[theirs] += n
		}
	}
	overlaps := make([]float32, len(shared))
	for t, row := range shared {
		size := total(row)
		for theirs, n := range row {
			if n > 0 {
				overlaps[t] = max(overlaps[t], 2*n/(size+sizes[theirs]))
			}
		}
	}
	return overlaps
}

// sharpness returns, for each group, the share of its links that stay within it,
// from 0 for as many as by chance to 1 for all.
func (g *graph) sharpness(groups []int) []float32 {
	within, all := g.retention(groups)
	for t := range within {
		if all[t] > 0.999 {
			within[t] = 1
		} else if all[t] > 0 {
			within[t] = min(max((within[t]/all[t]-all[t])/(1-all[t]), 0), 1)
		}
	}
	return within
}

// rate gives themes a stability from their sharpness alone, where no trial could find them again.
func (g *Grouping) rate(themes []Theme) {
	claims := make([]Claim, g.counts.Topics())
	for t, theme := range themes {
		for _, id := range theme.Topics {
			claims[id-1].Theme = t + 1
		}
	}
	links := Tuned.graph(NewSpace(g.counts.ByPassage()), claims, func(Claim) bool { return true })
	for u, sharpness := range links.sharpness(identity(len(links.units))) {
		themes[links.units[u].claim.Theme-1].Stability = rounded(root(sharpness))
	}
}

// rateCut rates the themes of another cut of g. One that g has too keeps its stability.
func (g *Grouping) rateCut(themes []Theme) {
	g.inherit(themes, nil)
	if g.counts.Seating.Bags() == 0 {
		return
	}
	rated := slices.Clone(themes)
	g.rate(rated)
	for t, theme := range themes {
		if len(theme.Topics) > 0 && !slices.Equal(theme.Topics, slices.Sorted(slices.Values(g.Themes[g.ThemeOf[theme.Topics[0]-1]-1].Topics))) {
			themes[t] = rated[t]
		}
	}
}

// inherit gives each of some themes the mean stability of the themes of g that its
// tokens are in. Parts has, by topic, the ids in g of the topics merged into it, or is nil.
func (g *Grouping) inherit(themes []Theme, parts [][]int) {
	for t, theme := range themes {
		var sum, tokens float64
		for _, topic := range theme.Topics {
			former := []int{topic}
			if parts != nil {
				former = parts[topic-1]
			}
			for _, id := range former {
				size := float64(g.counts.Size(id))
				sum, tokens = sum+float64(size*g.Themes[g.ThemeOf[id-1]-1].Stability), tokens+size
			}
		}
		themes[t].Stability = rounded(float32(sum / max(tokens, 1)))
	}
}

func rounded(stability float32) float64 { return round.Places(float64(stability), 2) }

package grouping

import "github.com/hdptopics/hdptopics/internal/numeric/round"

// MinStability is the stability below which a theme is marked as unstable.
const MinStability = 0.6

// rate gives each theme its stability: Dice's overlap between the documents whose
// main topic is in it and those that their words place in it.
func (g *Grouping) rate() {
	both, either := make([]float64, len(g.Themes)), make([]float64, len(g.Themes))
	for bag, placed := range g.BagThemes() {
		sampled := g.ThemeOf[g.counts.Seating.Main(bag)-1]
		either[placed-1]++
		if either[sampled-1]++; sampled == int(placed) {
			both[placed-1]++
		}
	}
	for i := range g.Themes {
		g.Themes[i].Stability = round.Places((2*both[i]+1)/(either[i]+1), 2)
	}
}

package dpmm

import (
	"cmp"
	"math"

	"github.com/hdptopics/hdptopics/internal/numeric/draw"
)

// neal holds the algorithms of Neal (2000) that keep the clusters' parameters.
//
// Algorithms 1 and 6 are stated on each item's own parameter. Items with equal
// parameters are a cluster, so they are algorithms 2 and 5 without the step
// that updates a whole cluster's parameter, which is why they mix slowly.
type neal[X, P any] struct {
	restaurant[X, P]
	options Options
	base    Posterior[X, P] // algorithms 1 and 2
	offers  []P             // algorithms 4 and 8
}

func newNeal[X, P any](s *state[X, P], o Options) *neal[X, P] {
	switch o.Algorithm {
	case Neal5, Neal6:
		s.moves = []Move{{Name: "reseat"}}
	case Neal7:
		s.moves = []Move{{Name: "open"}, {Name: "close"}}
	}
	return &neal[X, P]{restaurant: newRestaurant(s), options: o}
}

func (n *neal[X, P]) sweep() {
	algorithm := n.options.Algorithm
	switch algorithm {
	case Neal1, Neal2:
		n.base = n.conjugate.NewPosterior()
		n.visit(n.gibbs)
	case Neal4:
		n.visit(n.noGaps)
	case Neal5, Neal6:
		n.visit(n.proposeFromPrior)
	case Neal7:
		n.visit(n.proposeSingleton)
		n.visit(n.partialGibbs)
	case Neal8:
		n.visit(n.auxiliary)
	}
	if algorithm != Neal1 && algorithm != Neal6 {
		n.updateParameters()
	}
	n.updateAlpha()
}

func (n *neal[X, P]) visit(step func(i int)) {
	for i := range n.data {
		step(i)
	}
}

// gibbs (algorithm 2) opens a cluster with weight α ∫ F(x | θ) dG₀(θ), and
// draws its parameter given x.
func (n *neal[X, P]) gibbs(i int) {
	x := n.data[i]
	n.partition.Remove(n.slots[i])
	n.weighClusters(x)
	n.weights = append(n.weights, math.Log(n.alpha.Value)+n.base.LogPredictive(x))
	if n.choose(i) < 0 {
		return
	}
	n.base.Add(x)
	n.seat(i, n.open(n.base.Draw(n.rng)))
	n.base.Reset()
}

// auxiliary (algorithm 8) offers m new parameters with weight α/m each.
func (n *neal[X, P]) auxiliary(i int) {
	m := n.options.Auxiliary
	n.offer(i, m, n.alpha.Value/float64(m))
}

// noGaps (algorithm 4) offers one new parameter with weight α/(k+1), where the
// other items are in k clusters. A singleton takes part only if it holds the
// last of the k+1 labels, which has probability 1/(k+1).
func (n *neal[X, P]) noGaps(i int) {
	labels := n.partition.Clusters()
	if !n.singleton(i) {
		labels++
	} else if n.rng.IntN(labels) != 0 {
		return
	}
	n.offer(i, 1, n.alpha.Value/float64(labels))
}

// offer reseats item i among the clusters and m parameters of the given weight
// each. They come from the base, but a singleton's own parameter is the first.
func (n *neal[X, P]) offer(i, m int, weight float64) {
	n.offers = n.offers[:0]
	if n.partition.Remove(n.slots[i]) {
		n.offers = append(n.offers, n.parameters[n.slots[i]])
	}
	for len(n.offers) < m {
		n.offers = append(n.offers, n.family.Draw(n.rng))
	}
	n.weighClusters(n.data[i])
	logWeight := math.Log(weight)
	for _, p := range n.offers {
		n.weights = append(n.weights, logWeight+n.family.LogLikelihood(n.data[i], p))
	}
	if taken := n.choose(i); taken >= 0 {
		n.seat(i, n.open(n.offers[taken]))
	}
}

// proposeFromPrior (algorithm 5) proposes from the prior given the other
// items, so the acceptance ratio is that of the likelihoods.
func (n *neal[X, P]) proposeFromPrior(i int) {
	others := float64(len(n.data) - 1)
	for range cmp.Or(n.options.Repeats, 4) {
		if n.rng.Float64()*(others+n.alpha.Value) < others {
			n.tryJoin(i, 0, &n.moves[0])
		} else {
			n.tryOpen(i, 0, &n.moves[0])
		}
	}
}

// proposeSingleton (algorithm 7) proposes that a singleton join a cluster, and
// that any other item open one. The prior odds of opening are α/(n-1).
func (n *neal[X, P]) proposeSingleton(i int) {
	if len(n.data) == 1 {
		return
	}
	logOdds := math.Log(n.alpha.Value) - n.logs[len(n.data)-1]
	if n.singleton(i) {
		n.tryJoin(i, -logOdds, &n.moves[1])
	} else {
		n.tryOpen(i, logOdds, &n.moves[0])
	}
}

// partialGibbs (algorithm 7) moves an item without opening or closing a cluster.
func (n *neal[X, P]) partialGibbs(i int) {
	if !n.singleton(i) {
		n.partition.Remove(n.slots[i])
		n.weighClusters(n.data[i])
		n.choose(i)
	}
}

// tryJoin proposes that item i sit with another, taken at random.
func (n *neal[X, P]) tryJoin(i int, logOdds float64, move *Move) {
	slot := n.slots[n.other(i)]
	if slot != n.slots[i] && move.decide(n.rng, logOdds+n.gain(i, n.parameters[slot])) {
		n.partition.Remove(n.slots[i])
		n.seat(i, slot)
	}
}

// tryOpen proposes that item i sit alone, with a parameter from the base.
func (n *neal[X, P]) tryOpen(i int, logOdds float64, move *Move) {
	if p := n.family.Draw(n.rng); move.decide(n.rng, logOdds+n.gain(i, p)) {
		n.partition.Remove(n.slots[i])
		n.seat(i, n.open(p))
	}
}

// gain returns the log likelihood ratio of p to item i's present parameter.
func (n *neal[X, P]) gain(i int, p P) float64 {
	return n.family.LogLikelihood(n.data[i], p) - n.family.LogLikelihood(n.data[i], n.parameters[n.slots[i]])
}

func (n *neal[X, P]) singleton(i int) bool { return n.partition.Size(n.slots[i]) == 1 }

// weighClusters sets the weights to log(size × likelihood) for each cluster.
func (n *neal[X, P]) weighClusters(x X) {
	n.weights = n.weights[:0]
	for _, slot := range n.partition.Active() {
		n.weights = append(n.weights, n.logSize(slot)+n.family.LogLikelihood(x, n.parameters[slot]))
	}
}

// choose draws from the weights. If it draws a cluster, it seats item i there
// and returns -1. Otherwise it returns the index among the weights that follow.
func (n *neal[X, P]) choose(i int) int {
	k, active := draw.FromLogs(n.rng, n.weights), n.partition.Active()
	if k >= len(active) {
		return k - len(active)
	}
	n.seat(i, active[k])
	return -1
}

func (n *neal[X, P]) open(p P) int {
	slot := n.partition.Open()
	if slot == len(n.parameters) {
		n.parameters = append(n.parameters, p)
	}
	n.parameters[slot] = p
	return slot
}

package crf

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hdptopics/hdptopics/internal/testkit/geweke"
)

// A world is one draw of everything in the model, the words included.
type world struct {
	alpha, gamma float64
	base         []float64
	seats        [][]int // by document and token
	dishes       [][]int // by document and table
	docs         [][]int32
	seeds        *Seeds // of one word, with even odds
}

const worldWords, worldEta = 4, 0.4

var worldLengths = []int{4, 3, 2}

// joinOrOpen draws an index in proportion to sizes, or len(sizes) by weight a.
func joinOrOpen(rng *rand.Rand, sizes *[]float64, a float64) int {
	i := int(distuv.NewCategorical(append(slices.Clone(*sizes), a), rng).Rand())
	if i == len(*sizes) {
		*sizes = append(*sizes, 0)
	}
	(*sizes)[i]++
	return i
}

func priorWorld(rng *rand.Rand, seeds *Seeds) *world {
	prior := distuv.Gamma{Alpha: exactPrior.Shape, Beta: exactPrior.Rate, Src: rng}
	w := &world{alpha: prior.Rand(), gamma: prior.Rand(), seeds: seeds}
	for _, p := range distmv.NewDirichlet(slices.Repeat([]float64{1}, worldWords), rng).Rand(nil) {
		w.base = append(w.base, p*worldWords*worldEta)
	}
	var dishPrior []float64
	for _, n := range worldLengths {
		var sizes []float64
		var seats, dishes []int
		for range n {
			if seats = append(seats, joinOrOpen(rng, &sizes, w.alpha)); len(sizes) > len(dishes) {
				dishes = append(dishes, joinOrOpen(rng, &dishPrior, w.gamma))
			}
		}
		w.seats, w.dishes = append(w.seats, seats), append(w.dishes, dishes)
	}
	w.drawWords(rng)
	return w
}

// drawWords draws each topic's words from its urn.
func (w *world) drawWords(rng *rand.Rand) {
	urns := map[int][]float64{}
	w.docs = make([][]int32, len(w.seats))
	for d, seats := range w.seats {
		for _, t := range seats {
			k := w.dishes[d][t]
			if urns[k] == nil {
				urns[k] = slices.Clone(w.base)
				if w.seeds != nil && rng.IntN(2) == 0 {
					urns[k][w.seeds.Groups[0][0]] += leastWordMass
				}
			}
			word := int(distuv.NewCategorical(urns[k], rng).Rand())
			urns[k][word]++
			w.docs[d] = append(w.docs[d], int32(word))
		}
	}
}

func (w *world) topics() int { return slices.Max(slices.Concat(w.dishes...)) + 1 }

// restart starts a copy of a chain that was only assembled, on other words in
// documents of the same lengths. Unlike New, it does not allocate a worker,
// which takes far longer than a sweep of so few words.
func restart(t *testing.T, c Chain, docs [][]int32, seed uint64) *Chain {
	c.menu, c.docs, c.options.Seed = new(Menu), docs, seed
	c.shards = []*shard{newShard(docs, 0, worldWords)}
	if err := c.startMenu(worldWords); err != nil {
		t.Fatal(err)
	}
	c.pass(func(w *worker, i int) { w.seatAtRandom(c.shards[i], i, c.firstSeating()) })
	return &c
}

// sweep puts a new chain in this world's state, and runs one sweep and a draw of the base.
func (w *world) sweep(c *Chain) {
	c.alphaPrior, c.gammaPrior, c.seedOdds = exactPrior, exactPrior, 1
	c.menu.alpha, c.menu.gamma = w.alpha, w.gamma
	for word, mass := range w.base {
		c.menu.base[word] = float32(max(mass, minBase))
	}
	c.menu.addTopics(w.topics())
	s := c.shards[0]
	places := make([][]int, len(w.docs)) // of each token in the shard's order
	c.pass(func(worker *worker, _ int) {
		worker.rewrite(s, c.menu.Topics(), func(d int) {
			before := slices.Clone(worker.seats)
			old := slices.Clone(worker.tables)
			taken := make([]bool, len(w.docs[d]))
			for i, word := range w.docs[d] {
				at := slices.IndexFunc(worker.words, func(local int32) bool { return s.vocabulary[local] == word })
				for taken[at] {
					at++
				}
				taken[at], worker.seats[at], places[d] = true, uint16(w.seats[d][i]), append(places[d], at)
			}
			var dishes []uint16
			for _, k := range w.dishes[d] {
				dishes = append(dishes, uint16(k))
			}
			worker.enter(worker.words, worker.seats, dishes)
			worker.tidy()
			for i, word := range worker.words {
				worker.note(word, old[before[i]].dish, worker.tables[worker.seats[i]].dish)
			}
		})
	})

	c.trace = make([]Step, warmSweeps+baseEvery*splitMergeEvery-1) // so that this sweep makes every move
	c.Sweep()

	w.alpha, w.gamma = c.menu.alpha, c.menu.gamma
	for word, mass := range c.menu.base {
		w.base[word] = float64(mass)
	}
	for d := range w.docs {
		w.dishes[d] = nil
		for _, k := range s.dishesOf(d) {
			w.dishes[d] = append(w.dishes[d], int(k))
		}
		for i, at := range places[d] {
			w.seats[d][i] = int(s.seatsOf(d)[at])
		}
	}
}

func (w *world) figures() geweke.Figures {
	return geweke.Figures{
		"alpha": w.alpha, "gamma": w.gamma,
		"topics": float64(w.topics()), "tables": float64(len(slices.Concat(w.dishes...))),
		"log base":               math.Log(w.base[0]),
		"largest base":           slices.Max(w.base),
		"base of the first word": w.base[w.docs[0][0]],
		"repeat in a document":   geweke.Indicator(w.docs[0][0] == w.docs[0][1]),
		"repeat across":          geweke.Indicator(w.docs[0][0] == w.docs[1][0]),
	}
}

// Geweke 2004: sweeps that alternate with fresh words keep the joint prior.
func TestLearnedBaseKeepsTheJointDistribution(t *testing.T) {
	if testing.Short() {
		t.Skip("long chains")
	}
	for name, o := range map[string]Options{"marginal": {}, "full": {Sampler: Full}, "seeded": {Seeds: &Seeds{[][]int32{{0}}}}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, 2))
			w := priorWorld(rng, o.Seeds)
			o.Eta, o.Sweeps, o.Threads = worldEta, endless, 1
			blank, err := assemble(nil, w.docs, worldWords, o)
			if err != nil {
				t.Fatal(err)
			}
			direct := func() geweke.Figures { return priorWorld(rng, o.Seeds).figures() }
			err = geweke.Test{Draws: 20_000, Apart: 4, Effective: 500}.Compare(direct, func() geweke.Figures {
				w.drawWords(rng)
				w.sweep(restart(t, *blank, w.docs, rng.Uint64()))
				return w.figures()
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestDrawTablesHasTheRightMean(t *testing.T) {
	source := stream(1).source()
	for _, c := range []struct {
		a float32
		n int
	}{{0.1, 1}, {0.1, 20}, {0.5, 5000}, {3, 100_000}} {
		want, variance := 0.0, 0.0
		for i := range c.n {
			p := float64(c.a) / (float64(c.a) + float64(i))
			want, variance = want+p, variance+p*(1-p)
		}
		const draws = 5000
		total := 0
		for range draws {
			total += 1 + drawTables(&source, c.a, 1, c.n)
		}
		if got := float64(total) / draws; math.Abs(got-want) > 4*math.Sqrt(variance/draws) {
			t.Errorf("%d customers at %g fill %.3f tables, want %.3f", c.n, c.a, got, want)
		}
	}
}

func TestNegativeExpHasFiveDigits(t *testing.T) {
	for x := 0.0; x < leastLog; x += 0.0037 {
		if got := float64(negativeExp(x)); math.Abs(got*math.Exp(x)-1) > 1e-5 {
			t.Fatalf("e^-%g is not %g", x, got)
		}
	}
}

func TestDrawGammaFollowsItsDistribution(t *testing.T) {
	g := newGammas(1)
	for _, shape := range []float64{0.02, 0.3, 0.95, 4} {
		const draws = 20_000
		levels := make([]float64, draws)
		for i := range levels {
			x := g.draw(shape)
			if levels[i] = (distuv.Gamma{Alpha: shape, Beta: 1}).CDF(float64(x)); x == negativeExp(leastLog) {
				levels[i] *= g.rng.Float64() // it stands for all below it
			}
		}
		slices.Sort(levels)
		for i, level := range levels {
			if math.Abs(level-float64(i)/draws) > 2/math.Sqrt(draws) {
				t.Fatalf("shape %g: draw %d of %d is at the level %.4f", shape, i, draws, level)
			}
		}
	}
}

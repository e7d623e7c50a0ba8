package sampling

import (
	"slices"

	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
	"github.com/hdptopics/hdptopics/internal/numeric/vec"
)

// These keep a fit within about four times the time of one chain. Many short
// chains agreed better than a few long ones on all five corpora of bench/themes.
const (
	mostPooledTokens = 250_000 // beyond that, one chain takes over a second
	pooledTokens     = 360_000 // of all chains together
	fewestChains     = 4
	mostChains       = 18

	poolingSteps = 3   // of k-means, before and after each joining
	twinCosine   = 0.6 // between the centres of two topics that most chains have as one
)

// defaultChains returns how many chains are pooled. An update has one, and so has
// a fit whose options say how the chain is to run.
func (in input) defaultChains(o crf.Options) int {
	tokens := 0
	for _, bag := range in.bags {
		tokens += len(bag)
	}
	if tokens > mostPooledTokens || in.old != nil || o.Sweeps > 0 || o.Sampler == crf.Full || o.NoSplitMerge {
		return 1
	}
	return min(max(pooledTokens/max(tokens, 1), fewestChains), mostChains)
}

// mainTopics returns each chain's main topic for every bag.
func mainTopics(chains []*crf.Chain, bags int) (mains [][]int32) {
	for _, chain := range chains {
		own := make([]int32, bags)
		for bag := range own {
			topic, _ := chain.MainTopic(bag)
			own[bag] = int32(topic)
		}
		mains = append(mains, own)
	}
	return mains
}

// pool moves the tokens of the kept chain to the topics that the chains agree on.
// With keepAll, as when the user chose the number of topics, it does so only if none is lost.
func pool(chains []*crf.Chain, kept, bags int, keepAll bool) error {
	topics := make([][]int32, len(chains))
	for c, chain := range chains {
		for bag := range bags {
			topics[c] = chain.AppendTopics(topics[c], bag)
		}
	}
	agreed := consensus(topics, kept, !keepAll)
	_, before := relabel.ByAppearance(topics[kept])
	if _, sizes := relabel.ByAppearance(agreed); keepAll && len(sizes) < len(before) {
		return nil
	}
	return chains[kept].Reseat(agreed)
}

// A kind is the tokens that every chain treats alike.
type kind struct {
	first, tokens int
	topic         int32
}

// consensus takes each chain's topic for every token, and returns one topic of the
// first chain's for each. It is k-means on the tokens' topics in all chains, coded
// one-hot (Topchy et al. 2003), and starts from the first chain. If join is set, two
// of its topics become one where most chains have them so.
func consensus(topics [][]int32, first int, join bool) []int32 {
	kindOf := make([]int, len(topics[first]))
	for _, chain := range topics {
		width := int(slices.Max(chain)) + 1
		for i, k := range chain {
			kindOf[i] = kindOf[i]*width + int(k)
		}
		kindOf, _ = relabel.ByAppearance(kindOf)
	}
	var kinds []kind
	for i, k := range kindOf {
		if k == len(kinds) {
			kinds = append(kinds, kind{first: i, topic: topics[first][i]})
		}
		kinds[k].tokens++
	}
	centres := newCentres(topics, int(slices.Max(topics[first]))+1)
	for round := range 3 {
		if join && round > 0 {
			centres.fit(kinds)
			centres.joinTwins(kinds)
		}
		for range poolingSteps {
			if centres.fit(kinds); !centres.assign(kinds) {
				break
			}
		}
	}
	agreed := make([]int32, len(kindOf))
	for i, k := range kindOf {
		agreed[i] = kinds[k].topic
	}
	return agreed
}

// centres says where each chain has the tokens of each pooled topic.
type centres struct {
	topics [][]int32     // by chain and token
	shares [][][]float32 // by chain, its topic, and pooled topic: the share of that one's tokens
	start  []float32     // by pooled topic: minus half its squared length
}

func newCentres(topics [][]int32, pooled int) *centres {
	c := &centres{topics, make([][][]float32, len(topics)), make([]float32, vec.Pad(pooled))}
	for chain := range topics {
		for range slices.Max(topics[chain]) + 1 {
			c.shares[chain] = append(c.shares[chain], make([]float32, len(c.start)))
		}
	}
	return c
}

func (c *centres) fit(kinds []kind) {
	sizes := make([]float32, len(c.start))
	for _, k := range kinds {
		sizes[k.topic] += float32(k.tokens)
	}
	for topic, size := range sizes {
		if c.start[topic] = 0; size == 0 { // an empty topic stays so
			c.start[topic] = -float32(len(c.topics))
		}
	}
	for chain, rows := range c.shares {
		for _, row := range rows {
			clear(row)
		}
		for _, k := range kinds {
			rows[c.topics[chain][k.first]][k.topic] += float32(k.tokens) / sizes[k.topic]
		}
		for _, row := range rows {
			for topic, share := range row {
				c.start[topic] -= float32(share*share) / 2
			}
		}
	}
}

// assign gives each kind its nearest centre, and reports whether any moved.
func (c *centres) assign(kinds []kind) (moved bool) {
	scores := make([]float32, len(c.start))
	for i := range kinds {
		k := &kinds[i]
		copy(scores, c.start)
		for chain, rows := range c.shares {
			vec.Add(scores, rows[c.topics[chain][k.first]])
		}
		best := scores[k.topic]
		for topic, score := range scores {
			if score > best {
				k.topic, best, moved = int32(topic), score, true
			}
		}
	}
	return moved
}

// joinTwins makes one topic of each two whose centres are alike, and nearest to each other.
func (c *centres) joinTwins(kinds []kind) {
	products := slices.Collect(slices.Chunk(make([]float32, len(c.start)*len(c.start)), len(c.start)))
	for _, row := range slices.Concat(c.shares...) {
		var present []int
		for topic, share := range row {
			if share > 0 {
				present = append(present, topic)
			}
		}
		for _, a := range present {
			for _, b := range present {
				products[a][b] += float32(row[a] * row[b])
			}
		}
	}
	twin := make([]int, len(products))
	for a := range products {
		best := float32(twinCosine * twinCosine)
		twin[a] = a
		for b, product := range products[a] {
			if square := product * product / products[a][a] / products[b][b]; b != a && product > 0 && square > best {
				twin[a], best = b, square
			}
		}
	}
	for i := range kinds {
		if a := int(kinds[i].topic); twin[twin[a]] == a {
			kinds[i].topic = int32(min(a, twin[a]))
		}
	}
}

package grouping

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

// planted returns a space whose topic k points near axis k % themes.
func planted(topics, themes int) *Space {
	rng, s := rand.New(rand.NewPCG(1, 2)), &Space{}
	for k := range topics {
		c := cluster{make([]float32, dimensions), float32(1+rng.Float64()) / 1.5 / float32(topics)}
		for j := range c.sum {
			c.sum[j] = float32(rng.NormFloat64()) / 50
		}
		c.sum[k%themes]++
		normalise(c.sum)
		scale(c.sum, c.share)
		s.topics = append(s.topics, c)
	}
	s.chooseLeaders()
	return s
}

func open(Claim) bool { return false }

func TestTheTreeHoldsTheGroups(t *testing.T) {
	for _, c := range []struct{ topics, themes, want int }{{40, 8, 8}, {maxLeaders + 200, 7, 7}, {200, 50, most}, {Few, 2, Few}} {
		s, free := planted(c.topics, c.themes), slices.Repeat([]Claim{Free}, c.topics)
		groups, _ := relabel.ByAppearance(s.Group(free, open))
		tree := s.Tree(groups)
		if err := tree.Check(c.topics); err != nil || slices.Max(groups)+1 != c.want || !slices.Equal(tree.Cut(c.want, free, free), groups) {
			t.Errorf("%+v: %d groups, %v", c, slices.Max(groups)+1, err)
		}
		for k := c.themes; k < c.topics && c.topics > Few; k++ {
			if groups[k] != groups[k%c.themes] {
				t.Fatalf("%+v: topic %d is not with its like", c, k)
			}
		}
	}
}

func TestClaimsHold(t *testing.T) {
	s, claims := planted(40, 8), slices.Repeat([]Claim{Free}, 40)
	claims[0], claims[1], claims[8], claims[2] = Claim{Theme: 5}, Claim{Theme: 5}, Claim{Theme: 6}, Claim{Seed: 1}
	groups := s.Group(claims, func(claim Claim) bool { return claim.Seed > 0 })
	if groups[0] != groups[1] || groups[0] == groups[8] || groups[9] != groups[1] || groups[10] == groups[2] {
		t.Errorf("got %v", groups)
	}
}

func TestMalformedTrees(t *testing.T) {
	for _, tree := range []Tree{{}, {{0, 1}, {1, 0}}, {{0, 1}, {1, 3}}, {{0, 1}, {-1, 2}}} {
		if tree.Check(3) == nil {
			t.Errorf("%v passes", tree)
		}
	}
}

// Two eras divide the topics more than their twenty subjects do.
func TestOneContrastDoesNotHideTheSubjects(t *testing.T) {
	s := planted(160, 20)
	if r := s.resolution(); r != leastResolution {
		t.Errorf("without the eras the resolution is %v", r)
	}
	for k, topic := range s.topics {
		topic.sum[dimensions-1] = topic.share * 0.7 * float32(1-2*(k/80))
		normalise(topic.sum)
		scale(topic.sum, topic.share)
	}
	if groups := s.Group(slices.Repeat([]Claim{Free}, 160), open); slices.Max(groups)+1 < 20 {
		t.Errorf("%d groups at the resolution %v", slices.Max(groups)+1, s.resolution())
	}
}

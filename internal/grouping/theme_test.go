package grouping

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
)

const each = 6 // documents of a planted topic

// planted returns a space whose topic k points near axis k % themes. Change, if
// there is one, is given each document's vector, with its topic.
func planted(topics, themes int, change ...func(v *vector, topic int)) *Space {
	rng, s := rand.New(rand.NewPCG(1, 2)), &Space{sample: &sample{bags: identity(topics * each)}}
	vectors, mains := make([]vector, topics*each), make([]int32, topics*each)
	for d := range vectors {
		v := &vectors[d]
		for j := range v {
			v[j] = float32(rng.NormFloat64()) / 50
		}
		v[d/each%themes]++
		for _, change := range change {
			change(v, d/each)
		}
		normalise(v[:])
		s.vectors, mains[d] = append(s.vectors, v[:]), int32(d/each)
	}
	s.survey(vectors, nil)
	return s.reseated(mains)
}

func free(topics int) []Claim { return make([]Claim, topics) }

func open(Claim) bool { return false }

func TestTheTreeHoldsTheGroups(t *testing.T) {
	for _, c := range []struct{ topics, themes, want int }{{40, 8, 8}, {maxLeaders + 200, 7, 7}, {200, 50, most}, {Few, 2, Few}} {
		s, free := planted(c.topics, c.themes), free(c.topics)
		groups, _ := relabel.ByAppearance(Tuned.group(s, free, open, nil).themes)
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
	groups := Tuned.group(s, claims, func(claim Claim) bool { return claim.Seed > 0 }, nil).themes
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
	s := planted(160, 20, func(v *vector, topic int) { v[dimensions-1] = 0.7 * float32(1-2*(topic/80)) })
	themes := Tuned.group(s, free(160), open, nil).themes
	if count := slices.Max(themes) + 1; count < 20 {
		t.Errorf("%d themes", count)
	}
}

// Half of the topics are on four subjects that have much in common.
func TestAnOversizedThemeIsSplit(t *testing.T) {
	s := planted(80, 8, func(v *vector, topic int) {
		if topic%8 < 4 {
			v[dimensions-1] = 2
		}
	})
	if _, sizes := relabel.ByAppearance(Tuned.group(s, free(80), open, nil).themes); slices.Max(sizes) > 80/3 {
		t.Errorf("the themes have %v topics", sizes)
	}
}

// Subjects 0 and 1 are sharp. The other documents lie on a ring, whatever their topics.
func TestAThemeWithNoEdgeIsUnstable(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	s := planted(160, 8, func(v *vector, topic int) {
		if topic%8 > 1 {
			v[topic%8]--
			v[20], v[21] = float32(rng.NormFloat64()), float32(rng.NormFloat64())
		}
	})
	found := Tuned.group(s, free(160), open, nil)
	for theme, stability := range found.stability(found.themes) {
		if sharp := theme == found.themes[0] || theme == found.themes[1]; sharp && stability < 0.95 || !sharp && stability > MinStability {
			t.Errorf("theme %d has stability %v; is it sharp? %v", theme, stability, sharp)
		}
	}
}

// The other chains all mix subjects 0 and 1 in their topics, or only some of them do.
func TestThemesAreThoseThatTheChainsAgreeOn(t *testing.T) {
	s := planted(40, 8)
	apart, mixed := make([]int32, 40*each), make([]int32, 40*each)
	for d := range apart {
		if apart[d], mixed[d] = int32(d/each), int32(d/each); d/each%8 == 1 {
			mixed[d]--
		}
	}
	all := Tuned.group(s, free(40), open, [][]int32{mixed, mixed, mixed, mixed})
	some := Tuned.group(s, free(40), open, [][]int32{apart, apart, apart, mixed})
	stability := some.stability(some.themes)
	if all.themes[0] != all.themes[1] || some.themes[0] == some.themes[1] || stability[some.themes[0]] >= stability[some.themes[2]] {
		t.Errorf("got %v, and %v with %v", all.themes, some.themes, stability)
	}
}

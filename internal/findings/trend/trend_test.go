package trend

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// A writer draws documents of two parts. The first has the given share of all tokens.
type writer struct {
	name   string
	length func(*rand.Rand) int
	mix    func(rng *rand.Rand, share float64) float64 // one document's share
}

func pure(rng *rand.Rand, share float64) float64 {
	if rng.Float64() < share {
		return 1
	}
	return 0
}

func blended(concentration float64) func(*rand.Rand, float64) float64 {
	return func(rng *rand.Rand, share float64) float64 {
		return distuv.Beta{Alpha: concentration * share, Beta: concentration * (1 - share), Src: rng}.Rand()
	}
}

func short(rng *rand.Rand) int { return 2 + rng.IntN(10) }
func long(rng *rand.Rand) int  { return 1 + int(150*math.Exp(0.6*rng.NormFloat64())) }

var writers = []writer{
	{"tweets of one theme", short, pure},
	{"tweets with stray words", short, func(rng *rand.Rand, share float64) float64 { return 0.8*pure(rng, share) + 0.2*share }},
	{"articles", long, blended(0.7)},
	{"speeches on everything", long, blended(10)},
}

func (w writer) sample(rng *rand.Rand, documents int, share float64) *Sample {
	s := NewSample(2)
	for range documents {
		n, mix := w.length(rng), w.mix(rng, share)
		y := int(mix*float64(n) + rng.Float64()) // rounded at random, so the mean is kept
		s.Add(float64(n), []Count{{0, float64(y)}, {1, float64(n - y)}})
	}
	return s
}

func TestIntervalsCover93To97Percent(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates")
	}
	const trials = 4000
	rng := rand.New(rand.NewPCG(1, 1))
	for _, w := range writers {
		for _, share := range []float64{0.03, 0.1, 0.4} {
			for _, documents := range []int{10, 40, 200} {
				covered, whole := 0, NewSample(2)
				for trial := range trials {
					if trial%100 == 0 { // the other periods of a corpus
						whole = w.sample(rng, 20*documents, share)
					}
					s := w.sample(rng, documents, share)
					if low, high := s.Interval(0, Join(2, whole, s)); low <= share && share <= high {
						covered++
					}
				}
				percent := 100 * float64(covered) / trials
				t.Logf("%s, share %v, %d documents: %.1f%%", w.name, share, documents, percent)
				if percent < 93 || percent > 97 {
					t.Errorf("%s, share %v, %d documents: %.1f%% covered", w.name, share, documents, percent)
				}
			}
		}
	}
}

func TestIntervalsCountDocumentsNotTokens(t *testing.T) {
	for _, tokens := range []float64{1, 1000} {
		s := NewSample(2)
		for i := range 100 {
			s.Add(tokens, []Count{{min(i/20, 1), tokens}})
		}
		if low, high := s.Interval(0, s); math.Abs(low-0.1334) > 0.001 || math.Abs(high-0.2888) > 0.001 { // Wilson's for 20 of 100
			t.Errorf("%v tokens a document: %v to %v", tokens, low, high)
		}
	}
	one := NewSample(2)
	if low, high := one.Interval(0, one); low != 0 || high != 1 {
		t.Errorf("no document: %v to %v", low, high)
	}
	one.Add(500, []Count{{0, 500}})
	if low, high := one.Interval(0, one); low > 0.25 || high != 1 {
		t.Errorf("one document: %v to %v", low, high)
	}
}

func splitOf(sides ...*Sample) *Split {
	s := NewSplit(len(sides), 2)
	s.Sides, s.Whole, s.units = sides, Join(2, sides...), Join(2, sides...)
	return s
}

func contrasts(groups ...*Sample) []Contrast {
	return Contrasts(splitOf(groups...), splitOf(groups...), third)
}

// thirds are the early, the middle and the late documents of a source.
type thirds [3]*Sample

func changes(sources ...thirds) []Change {
	var eras []Era
	all := thirds{NewSample(2), NewSample(2), NewSample(2)}
	for _, s := range sources {
		eras, all = append(eras, Era{s[0], s[2]}), thirds{Join(2, all[0], s[0]), Join(2, all[1], s[1]), Join(2, all[2], s[2])}
	}
	return Changes(eras, splitOf(all[0], all[2]), all[1], third)
}

func TestTheRestOfASideHoldsEachUnitOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	halves, want := [2]*Split{NewSplit(3, 2), NewSplit(3, 2)}, NewSample(2)
	for unit := range 50 {
		var pieces []Piece
		var rest Tally
		size := 0.0
		for _, side := range rng.Perm(3)[:1+rng.IntN(3)] {
			n := float64(1 + rng.IntN(9))
			if pieces = append(pieces, Piece{side, n, []Count{{rng.IntN(2), n}}}); side != 0 {
				rest.Add(pieces[len(pieces)-1].Counts, 1)
				size += n
			}
		}
		if halves[unit%2].Add(pieces...); size > 0 {
			want.Add(size, rest.Counts)
		}
	}
	if halves[0].Merge(halves[1]); !reflect.DeepEqual(halves[0].Rest(0), want) {
		t.Errorf("%+v, want %+v", halves[0].Rest(0), want)
	}
}

func TestEqualSharesSeldomGiveAFinding(t *testing.T) {
	const trials = 150
	rng := rand.New(rand.NewPCG(2, 2))
	for _, w := range writers {
		alarms := 0
		for range trials {
			var groups []*Sample
			for i := range 30 {
				groups = append(groups, w.sample(rng, 5+i, 0.05))
			}
			if contrasts(groups...) != nil || changes(thirds{Join(2, groups[:17]...), Join(2, groups[17:24]...), Join(2, groups[24:]...)}) != nil {
				alarms++
			}
		}
		if t.Logf("%s: %d of %d", w.name, alarms, trials); alarms > trials/20 {
			t.Errorf("%s: %d of %d corpora gave a finding", w.name, alarms, trials)
		}
	}
}

func TestFindings(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	era := func(documents [3]int, shares ...float64) (e thirds) {
		for i := range e {
			e[i] = writers[1].sample(rng, documents[i], shares[i])
		}
		return e
	}
	even := [3]int{400, 400, 400}
	groups := era(even, 0.05, 0.15, 0.05)
	if found := contrasts(groups[:]...); len(found) != 1 || found[0].Side != 1 || found[0].Part != 0 || found[0].Share < 2*found[0].Base {
		t.Errorf("contrasts %+v", found)
	}
	for name, c := range map[string]struct {
		sources     []thirds
		rose, mixed bool
	}{
		"a rise":           {[]thirds{era(even, 0.05, 0.1, 0.15)}, true, false},
		"a peak":           {[]thirds{era(even, 0.02, 0.5, 0.12)}, false, false},
		"too small to say": {[]thirds{era([3]int{40000, 0, 40000}, 0.3, 0.3, 0.32)}, false, false},
		"another writer":   {[]thirds{era([3]int{900, 500, 100}, 0.02, 0.02, 0.02), era([3]int{100, 500, 900}, 0.15, 0.15, 0.15)}, true, true},
	} {
		found := changes(c.sources...)
		if c.rose != (len(found) > 0) || c.rose && (found[0].Part != 0 || found[0].Share < found[0].Base || found[0].Mixed != c.mixed) {
			t.Errorf("%s: %+v", name, found)
		}
	}
}

func TestThirds(t *testing.T) {
	for _, c := range []struct {
		documents   []int
		early, late int
	}{
		{[]int{5, 5}, 1, 1}, {[]int{5, 5, 5}, 1, 2}, {[]int{1, 1, 1, 1, 1, 1}, 2, 4},
		{[]int{100, 1, 1}, 1, 1}, {[]int{1, 1, 100}, 2, 2}, {[]int{1, 0, 100, 0, 1}, 2, 3},
	} {
		if early, late := Thirds(c.documents); early != c.early || late != c.late {
			t.Errorf("%v: %d and %d", c.documents, early, late)
		}
	}
}

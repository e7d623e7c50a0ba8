package trend

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

const days, topics, sources = 200, 40, 5

const third = 1.0 / 3

// quiet returns posts in which nothing happens. Each source has its own
// favourite topics, and posts come in clumps of the given size.
func quiet(rng *rand.Rand, volume func(day, source int) int, clump func() int) (posts []Post) {
	for day := range days {
		for source := range sources {
			for range volume(day, source) {
				topic := (rng.IntN(1+rng.IntN(topics)) + source*topics/sources) % topics
				for range clump() {
					posts = append(posts, Post{int32(day), int32(topic), int32(source), 1, 1})
				}
			}
		}
	}
	return posts
}

func steady(int, int) int { return 8 }
func single() int         { return 1 }

func TestQuietStreamsHaveAtMostOneBurst(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	geometric := func() int { return 1 + int(2*rng.ExpFloat64()) }
	for _, c := range []struct {
		name   string
		volume func(day, source int) int
		clump  func() int
	}{
		{"steady", steady, single},
		{"sources that flood", func(int, int) int { return 1 + int(3*math.Exp(1.5*rng.NormFloat64())) }, single},
		{"sources that come and go", func(day, source int) int { return 1 + 40*max(0, 1-(day/40-source)*(day/40-source)) }, single},
		{"a source that joins late", func(day, source int) int { return 8 * min(1, source+day/150) }, single},
		{"threads", steady, geometric},
		{"retweets", steady, func() int { return 1 + rng.IntN(10)/9*rng.IntN(20) }},
	} {
		const trials = 30
		alarms := 0
		for range trials {
			found := Bursts(quiet(rng, c.volume, c.clump), third)
			if alarms += len(found); len(found) > 1 {
				t.Errorf("%s: %+v", c.name, found)
			}
		}
		if t.Logf("%s: %d bursts in %d streams", c.name, alarms, trials); alarms > trials/10 {
			t.Errorf("%s: %d bursts in %d streams", c.name, alarms, trials)
		}
	}
}

func TestPlantedBurstsAreFoundStrongestFirst(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	posts := quiet(rng, steady, single)
	planted := []struct{ topic, first, last, daily int }{{3, 100, 129, 15}, {7, 20, 20, 90}, {7, 150, 150, 60}, {11, 195, 199, 8}}
	for _, p := range planted {
		for i := range (p.last - p.first + 1) * p.daily {
			posts = append(posts, Post{int32(p.first + i/p.daily), int32(p.topic), rng.Int32N(sources), 1, 1})
		}
	}
	found := Bursts(posts, third)
	if len(found) != len(planted) {
		t.Fatalf("%+v", found)
	}
	for i, p := range planted {
		b, length := found[i], p.last-p.first+1
		if b.Topic != p.topic || b.First != p.first || b.Last != p.last || b.Documents < length*p.daily || b.Expected < 0.5*float64(length) || b.Expected > 4*float64(length) {
			t.Errorf("found %+v for %+v", b, p)
		}
	}

	for i := range posts { // as when each file holds a week
		posts[i].Source = posts[i].Moment / 7
	}
	if found := Bursts(posts, third); len(found) != len(planted) {
		t.Errorf("with a source for each week: %+v", found)
	}

	rng.Shuffle(len(posts), func(i, j int) { posts[i].Moment, posts[j].Moment = posts[j].Moment, posts[i].Moment })
	if found := Bursts(posts, third); found != nil {
		t.Errorf("with the dates shuffled: %+v", found)
	}
}

func TestTail(t *testing.T) {
	if got, want := tail(30, 100, 0.1, 1), (distuv.Binomial{N: 100, P: 0.1}).Survival(29); math.Abs(got/want-1) > 0.01 {
		t.Errorf("without clumps: %v, want %v", got, want)
	}
	if got := tail(8, 10, 0.5, 4); math.Abs(got-3.0/11) > 1e-6 { // a = b = 1, so every count is as likely
		t.Errorf("uniform: %v", got)
	}
}

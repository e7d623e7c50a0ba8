package trend

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hdptopics/hdptopics/internal/sys/parallel"
)

// A Post is one or more documents as Bursts sees them. The first three fields count from 0.
type Post struct {
	Moment    int32 // such as its day; every moment should have a post
	Topic     int32
	Source    int32 // one of a few
	Documents int32

	// Weight is the number of samples that the documents are worth. All that one unit
	// has in one topic should weigh 1 together.
	Weight float32
}

func (p Post) weight() float64    { return float64(p.Weight) }
func (p Post) documents() float64 { return float64(p.Documents) }

// A Burst is a run of moments in which a topic had far more than its usual part of the posts.
type Burst struct {
	Topic       int
	First, Last int // moments
	Documents   int
	Expected    float64 // at the rate that each source has outside the topic's bursts
	surprise    float64
}

const (
	leastBurst = 2 // times what was expected
	mostBursts = 8 // that are sought in one topic
)

// Bursts returns the bursts of all topics, strongest first, with a portion of
// the chance of a false finding.
//
// It is a scan statistic (Kulldorff, 1997). A topic's most surprising run of
// moments is tested, set aside, and the search repeated. Three things that are
// no news are allowed for: the number of runs and topics that were searched; a
// source that writes more than usual about what it always does; and posts that
// come in clumps, as threads and retweets do.
func Bursts(posts []Post, portion float64) []Burst {
	all, documents := newStream(posts, Post.weight), newStream(posts, Post.documents)
	if all.moments < 3 {
		return nil
	}
	topics := slices.DeleteFunc(byTopic(posts), func(own []Post) bool { return !enough(total(own)) })
	runs := float64(all.moments) * float64(all.moments+1) / 2
	limit := portion * falseAlarm / runs / float64(len(topics))
	scans := make([]*scan, len(topics))
	parallel.For(len(topics), 0, func(i int) { scans[i] = all.scan(topics[i], limit) })
	usual := usualClumping(scans)
	var found []Burst
	for _, s := range scans {
		found = append(found, s.bursts(documents, usual, limit)...)
	}
	slices.SortStableFunc(found, func(a, b Burst) int { return cmp.Compare(float32(b.surprise), float32(a.surprise)) })
	return found
}

func total(posts []Post) (weight float64) {
	for _, p := range posts {
		weight += p.weight()
	}
	return weight
}

// enough allows for the rounding of weights.
func enough(weight float64) bool { return weight > LeastUnits-0.01 }

func byTopic(posts []Post) (topics [][]Post) {
	for _, p := range posts {
		for int(p.Topic) >= len(topics) {
			topics = append(topics, nil)
		}
		topics[p.Topic] = append(topics[p.Topic], p)
	}
	return topics
}

// A stream counts the posts of all topics.
type stream struct {
	amount  func(Post) float64 // what a post counts for
	moments int
	volume  []float64   // by moment
	before  [][]float64 // by source, the posts before each moment
}

func newStream(posts []Post, amount func(Post) float64) *stream {
	moments, sources := 0, 0
	for _, p := range posts {
		moments, sources = max(moments, int(p.Moment)+1), max(sources, int(p.Source)+1)
	}
	s := &stream{amount, moments, make([]float64, moments), make([][]float64, sources)}
	for i := range s.before {
		s.before[i] = make([]float64, moments+1)
	}
	for _, p := range posts {
		s.volume[p.Moment] += amount(p)
		s.before[p.Source][p.Moment+1] += amount(p)
	}
	for _, before := range s.before {
		for m := range moments {
			before[m+1] += before[m]
		}
	}
	return s
}

// A scan holds one topic's most surprising runs, in the order they were found.
type scan struct {
	*stream
	topic int
	posts []Post
	runs  []run

	clumping []float64 // of the moments that are left after each run
}

// A run is the moments from first to last. Of the posts that no earlier run
// took, it holds some and leaves the rest.
type run struct {
	first, last int
	held, rest  tally
}

// A tally counts a topic's posts, and those of all topics.
type tally struct{ own, all float64 }

func (t tally) plus(other tally) tally { return tally{t.own + other.own, t.all + other.all} }

// surprise is the log likelihood ratio of two rates against one.
func (r run) surprise() float64 {
	own := r.held.own + r.rest.own
	return own * divergence(r.held.own/own, r.held.all/(r.held.all+r.rest.all))
}

func (s *stream) scan(posts []Post, limit float64) *scan {
	sc := &scan{stream: s, topic: int(posts[0].Topic), posts: posts}
	counts, taken := make([]float64, s.moments), make([]bool, s.moments)
	for _, p := range posts {
		counts[p.Moment] += p.weight()
	}
	left := tally{own: total(posts)}
	for _, n := range s.volume {
		left.all += n
	}
	for len(sc.runs) < mostBursts && enough(left.own) {
		r, ok := s.bestRun(counts, taken, left)
		if !ok {
			break
		}
		for m := r.first; m <= r.last; m++ {
			taken[m] = true
		}
		left = r.rest
		sc.runs, sc.clumping = append(sc.runs, r), append(sc.clumping, s.clumping(counts, taken, left))
		if sc.runs[0].surprise() < -math.Log(limit)/2 { // far from a burst, as most topics are
			break
		}
	}
	return sc
}

// bestRun finds the most surprising run that takes at most half of the moments.
// For a given rise in the rate the log likelihood is a sum over moments, whose
// best run one pass finds (Kadane's algorithm). It tries several rises.
func (s *stream) bestRun(counts []float64, taken []bool, left tally) (best run, ok bool) {
	for _, rise := range []float64{1.5, 2, 3, 5, 10, 30} {
		gain, cost := math.Log(rise), (rise-1)*left.own/left.all
		var r, top run
		var sum, most float64
		for m, n := range counts {
			if sum += float64(gain*n) - float64(cost*s.volume[m]); sum <= 0 || taken[m] { // the conversions forbid fusing
				r, sum = run{first: m + 1}, 0
				continue
			}
			r.last, r.held = m, tally{r.held.own + n, r.held.all + s.volume[m]}
			if sum > most && 2*(r.last-r.first+1) <= s.moments {
				top, most = r, sum
			}
		}
		top.rest = tally{left.own - top.held.own, left.all - top.held.all}
		if most > 0 && top.rest.all > 1e-6 && (!ok || top.surprise() > best.surprise()) {
			best, ok = top, true
		}
	}
	return best, ok
}

// clumping is the variance of a topic's counts over their mean, which is 1 if
// its posts come one by one. It is taken from the steps between neighbouring
// moments, so that a slow drift does not count.
func (s *stream) clumping(counts []float64, taken []bool, left tally) float64 {
	rate := left.own / left.all
	var steps, expected float64
	for m := 1; m < s.moments; m++ {
		if !taken[m-1] && !taken[m] {
			step := counts[m] - counts[m-1] - rate*(s.volume[m]-s.volume[m-1])
			steps, expected = steps+step*step, expected+rate*(s.volume[m]+s.volume[m-1])
		}
	}
	return max(1, steps/max(expected, 1))
}

// usualClumping is that of the median post's topic, outside its first run.
func usualClumping(scans []*scan) float64 {
	scans = slices.DeleteFunc(slices.Clone(scans), func(s *scan) bool { return s.runs == nil })
	slices.SortFunc(scans, func(a, b *scan) int { return cmp.Compare(a.clumping[0], b.clumping[0]) })
	posts := 0.0
	for _, s := range scans {
		posts += total(s.posts)
	}
	for _, s := range scans {
		if posts -= 2 * total(s.posts); posts <= 0 {
			return s.clumping[0]
		}
	}
	return 1
}

// bursts tests the runs in turn, until one could be chance.
func (s *scan) bursts(documents *stream, usualClumping, limit float64) (found []Burst) {
	for i, r := range s.runs {
		// A topic may clump more than is usual. Its next few runs may be bursts too, so they don't count.
		const spared = 3
		clumping := max(usualClumping, s.clumping[min(i+spared, len(s.runs)-1)])
		own := r.held.own + r.rest.own
		if tail(r.held.own, own, r.held.all/(r.held.all+r.rest.all), clumping) > limit {
			break
		}
		_, _, score := s.withinSources(s.posts, s.runs[:i+1])
		held, expected, _ := documents.withinSources(s.posts, s.runs[:i+1])
		if held >= leastBurst*expected && distuv.UnitNormal.CDF(-score/math.Sqrt(clumping)) <= limit && !slices.ContainsFunc(found, r.trails) {
			found = append(found, Burst{s.topic, r.first, r.last, int(held), expected, r.surprise()})
		}
	}
	return found
}

// trails reports whether a run is only the build-up or the aftermath of a burst.
func (r run) trails(b Burst) bool {
	return max(r.first-b.Last, b.First-r.last) <= 1+(b.Last-b.First)/4
}

// withinSources compares the last of a topic's runs with what each source wrote
// outside them all. It returns the posts in the run, those to expect at the rates
// outside, and Mantel and Haenszel's score. Sources that wrote next to nothing
// outside are taken to write as they always would, unless they make up most of
// the run, as files by the week do.
func (s *stream) withinSources(posts []Post, runs []run) (held, expected, score float64) {
	const leastOutside = 20
	sources, all := s.bySource(posts, runs)
	var excess, variance float64
	rate := (all.rest.own + 0.5) / all.rest.all
	add := func(held, rest tally) {
		own, part := held.own+rest.own, held.all/(held.all+rest.all)
		excess, variance = excess+held.own-own*part, variance+own*part*(1-part)
		expected += held.all * (rest.own + leastOutside*rate) / (rest.all + leastOutside)
	}
	var strangers tally
	for _, source := range sources {
		if source.rest.all >= leastOutside {
			add(source.held, source.rest)
		} else {
			strangers = strangers.plus(source.held)
		}
	}
	if 2*strangers.all > all.held.all {
		add(strangers, all.rest)
	} else {
		expected += strangers.own
	}
	return all.held.own, max(expected, all.held.all*0.5/all.rest.all), excess / math.Sqrt(max(variance, 1e-9))
}

// bySource counts the last of a topic's runs again, for each source and for all.
func (s *stream) bySource(posts []Post, runs []run) (sources []run, all run) {
	sources, last := make([]run, len(s.before)), runs[len(runs)-1]
	for _, p := range posts {
		switch slices.IndexFunc(runs, func(r run) bool { return r.first <= int(p.Moment) && int(p.Moment) <= r.last }) {
		case len(runs) - 1:
			sources[p.Source].held.own += s.amount(p)
		case -1:
			sources[p.Source].rest.own += s.amount(p)
		}
	}
	for i, before := range s.before {
		source := &sources[i]
		source.held.all, source.rest.all = before[last.last+1]-before[last.first], before[s.moments]
		for _, r := range runs {
			source.rest.all -= before[r.last+1] - before[r.first]
		}
		all.held, all.rest = all.held.plus(source.held), all.rest.plus(source.rest)
	}
	return sources, all
}

// tail returns the chance that at least k of n posts fall in a given part of
// the stream, if their variance is clumping times the binomial's. The
// distribution is the beta-binomial.
func tail(k, n, part, clumping float64) float64 {
	if k <= n*part || clumping >= n {
		return 1
	}
	k = min(k, n) // weights are rounded
	size := (n - clumping) / max(clumping-1, 1e-4)
	a, b := size*part, size*(1-part)
	logBeta := func(a, b float64) float64 { return logGamma(a) + logGamma(b) - logGamma(a+b) }
	term := math.Exp(logBeta(k+a, n-k+b) - logBeta(a, b) - logBeta(k+1, n-k+1) - math.Log(n+1))
	sum := term
	for ; k < n && term > sum*1e-9; k++ {
		term *= (n - k) * (k + a) / ((k + 1) * (n - k - 1 + b))
		sum += term
	}
	return sum
}

func logGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return y
}

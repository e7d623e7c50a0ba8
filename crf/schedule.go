package crf

import (
	"cmp"
	"slices"
)

// A schedule says what happens in which sweep, and when to stop.
type schedule struct {
	options      Options
	ceiling      int     // on topics, or 0: Options.Topics, or what checkSupport set
	needsSupport bool    // no option says how fine topics are to be
	leastEta     float64 // how far η may fall, or 0 if it is fixed
	warmsUp      bool    // see warmup.go
	trace        []Step
	last         int // the final sweep, or 0 while that is unknown
	settled      bool
}

const (
	baseEvery       = 5
	splitMergeEvery = 5
	refineEvery     = 5
	supportEvery    = 20
	maxVotingSweeps = 100
	coarsenFrom     = 20
	warmSweeps      = 50

	// The stopping rule: see level. A warm-up leaves less to gain from a long run.
	minSweeps, minWarmedSweeps = 100, 32
	tolerance, warmedTolerance = 0.015, 0.06
	maxSweeps                  = 1000

	// A small corpus gets more sweeps, up to this many moves of a word.
	cheapMoves = 8_000_000
)

func (s *schedule) sweeps() int { return len(s.trace) }

func (s *schedule) done() bool { return s.last > 0 && s.sweeps() >= s.last }

// voting reports whether a sweep is one of the last, from which documents get
// their topics. They are at most a fifth of the run.
func (s *schedule) voting(sweep int) bool {
	return s.last > 0 && sweep > s.last-min(maxVotingSweeps, s.last/5)
}

// drawsPhi reports whether a sweep is the full sampler's. Its φ fit whatever
// words a topic has, so it would hold on to the random start for hundreds of
// sweeps; it starts where some marginal sweeps, at most a quarter of the run, end.
func (s *schedule) drawsPhi(sweep int) bool {
	return s.options.Sampler == Full && sweep > min(warmSweeps, cmp.Or(s.options.Sweeps, maxSweeps)/4)
}

// coarsening reports whether the ceiling is in force.
func (s *schedule) coarsening(sweep int) bool {
	from := coarsenFrom
	if s.options.Sweeps > 0 {
		from = min(from, s.options.Sweeps/5)
	}
	return s.ceiling > 0 && sweep > from
}

// merges returns how many pairs of topics to merge after a sweep: a twelfth of
// the surplus, or more if a short run must finish by three fifths of its sweeps.
func (s *schedule) merges(sweep, topics int) int {
	surplus := topics - s.ceiling
	if !s.coarsening(sweep) || surplus <= 0 {
		return 0
	}
	steps, least := 12, 0
	if s.options.Topics == 0 { // only small topics go, which need less care
		steps, least = 4, min(surplus, topics/20)
	}
	if s.options.Sweeps > 0 {
		steps = min(steps, max((s.options.Sweeps*3/5-sweep)/4, 1))
	}
	return max((surplus+steps-1)/steps, least)
}

// checkingSupport reports whether the ceiling may be lowered after a sweep, which
// must leave time to merge.
func (s *schedule) checkingSupport(sweep int) bool {
	return s.needsSupport && sweep%supportEvery == 0 && s.last == s.options.Sweeps && 2*sweep <= cmp.Or(s.options.Sweeps, maxSweeps)
}

// refining reports whether topics are split now, if they are fewer than was asked
// for. Votes could not follow a split, so the last waits until they are counted.
func (s *schedule) refining() bool {
	return s.done() || s.sweeps()%refineEvery == 0 && !s.voting(s.sweeps())
}

// folding reports whether blends are sought after a sweep, and from how many tokens.
// That happens only in the first half of a run, and never takes from a number of
// topics that was asked for. Even weights keep smaller copies alive too.
func (s *schedule) folding(sweep, tokens int) (large int, due bool) {
	if 2*sweep > cmp.Or(s.options.Sweeps, maxSweeps) || s.options.Topics > 0 || s.voting(sweep) {
		return 0, false
	}
	if s.warmsUp && (sweep == warmUpSweeps || sweep == 40) {
		return min(max(tokens/400, 1000), largeTopic), true
	}
	return largeTopic, slices.Contains([]int{5, 10, 20, 40}, sweep)
}

// largeTableRate is high at first, while long documents still look for their topics.
func largeTableRate(sweep int) int { return max(400/sweep, 4) }

// leastChance is high at first too, while copies of one topic still trade tables
// that fit them all well.
func leastChance(sweep int) float32 { return min(max(12/float32(sweep), 0.125), 1) }

// drawingBase reports whether the base is drawn after a sweep. It has far to go in a
// warm-up. But a base that follows long documents closely would leave them too many topics.
func (s *schedule) drawingBase(sweep int) bool {
	early := s.warmingUp(sweep) && (sweep%3 == 0 || sweep > probeSweep && !s.breakingUp(sweep))
	return s.options.Base == LearnedBase && (early || sweep%baseEvery == 0)
}

func (s *schedule) splitMerging(sweep int) bool {
	return !s.options.NoSplitMerge && sweep%splitMergeEvery == 0 && !s.voting(sweep)
}

// fewestSweeps comes before the stopping rule applies. In a small corpus the log
// joint is too noisy to show the slow gains of split-merge moves, and they are cheap.
func (s *schedule) fewestSweeps(tokens int) int {
	if s.endsEarly() {
		return minWarmedSweeps
	}
	if s.options.NoSplitMerge || s.options.Sampler == Full {
		return minSweeps
	}
	return max(min(cheapMoves/tokens, 4*minSweeps)*4/max(s.options.Beside+1, 4), minSweeps)
}

// closingSweeps is how many follow once the chain has settled.
func (s *schedule) closingSweeps() int {
	if s.endsEarly() {
		return greedySweeps
	}
	return min(s.sweeps()/4, maxVotingSweeps)
}

// record adds a sweep to the trace, and applies the stopping rule. Of all the
// tokens in the menu, some are being seated.
func (s *schedule) record(step Step, seating, all int) {
	s.trace = append(s.trace, step)
	if s.options.Sweeps > 0 {
		s.settled = s.done() && s.level(seating)
	} else if s.last == 0 {
		due := s.sweeps() >= s.fewestSweeps(all)
		// Where words have nothing to do with their documents, α climbs for ever.
		hopeless := s.options.Alpha == 0 && step.Alpha > 10 && step.Tables > seating/2
		if s.settled = due && s.level(seating); s.settled || due && hopeless || s.sweeps() >= maxSweeps-maxVotingSweeps {
			s.last = s.sweeps() + s.closingSweeps()
		}
	}
}

// level reports whether the log joint has stopped climbing: its mean over the
// last quarter of the sweeps is within a tolerance, in nats a token, of its mean
// over the quarter before.
func (s *schedule) level(tokens int) bool {
	n := s.sweeps() / 4
	if n < 5 || s.ceiling > 0 && s.trace[s.sweeps()-2*n].Topics > s.ceiling {
		return false
	}
	climb := 0.0
	for i := s.sweeps() - n; i < s.sweeps(); i++ {
		climb += s.trace[i].LogJoint - s.trace[i-n].LogJoint
	}
	if s.warmsUp {
		return climb/float64(n) < warmedTolerance*float64(tokens)
	}
	return climb/float64(n) < tolerance*float64(tokens)
}

package crf

// With many documents, a chain goes wrong in two ways that take hundreds of sweeps
// to mend. A warm-up steers the first sweeps past both. They are no draws from
// the posterior; the sweeps after them are.
//
// Topics that take an early lead swallow others while all are still noise. So
// the weights m_k are evened out at first.
//
// Documents that mix topics break into tables only as fast as α grows, and α
// only as fast as the tables do. So if they are still breaking up at probeSweep,
// α is raised at once. Even weights then end, as they would only breed copies.
const (
	warmUpDocuments = 10_000 // from here on, the first topics do not grow with the corpus
	warmUpTokens    = 250_000

	warmUpSweeps = 30
	probeSweep   = 10
	raisedUntil  = 20
	alphaRise    = 40

	// A topic with few tables gains no more than this many for each, so that it can still die.
	mostGain = 8

	greedySweeps = 4
)

// needsWarmUp is for a first fit whose options leave the start to the chain.
func needsWarmUp(o Options, documents, tokens int) bool {
	return documents >= warmUpDocuments && tokens >= warmUpTokens && o.InitTopics == 0 && o.Topics == 0
}

// warmingUp reports whether a sweep is in the warm-up, which ends by the middle of a short run.
func (s *schedule) warmingUp(sweep int) bool {
	return s.warmsUp && sweep < warmUpSweeps && (s.options.Sweeps == 0 || 2*sweep <= s.options.Sweeps)
}

// breakingUp reports whether a sweep comes after the probe, and that found α rising.
func (s *schedule) breakingUp(sweep int) bool {
	return sweep > probeSweep && s.trace[probeSweep-1].Alpha > s.trace[probeSweep/2-1].Alpha
}

// evenness is the weight, in a sweep, of equal shares for the topics against their own.
func (s *schedule) evenness(sweep int) float32 {
	if !s.warmingUp(sweep) || s.breakingUp(sweep) {
		return 0
	}
	return float32(warmUpSweeps-sweep) / float32(sweep)
}

// leastAlpha is the floor under the α of a sweep.
func (s *schedule) leastAlpha(sweep int) float64 {
	if !s.warmingUp(sweep) || !s.breakingUp(sweep) || sweep > raisedUntil {
		return 0
	}
	return min(alphaRise*s.trace[probeSweep-1].Alpha, 1)
}

// evenOut adds tables that are not there to m_k.
func evenOut(tables []int, evenness float32) {
	mean := sum(tables) / max(len(tables), 1)
	for k, n := range tables {
		tables[k] += int(evenness * float32(min(mean, mostGain*max(n-1, 0))))
	}
}

// endsEarly reports whether the chain may settle soon after its warm-up. One
// of several may not, since they are compared by the draws of their last halves.
func (s *schedule) endsEarly() bool {
	return s.warmsUp && s.options.Sampler == Marginal && s.options.Sweeps == 0 && s.options.Beside == 0
}

// greedy reports whether, in the coming sweep, a table takes its likeliest dish.
// A run that ends early closes that way, since it is too short for a vote among
// draws to find each document's likeliest topic.
func (s *schedule) greedy() bool { return s.endsEarly() && s.last > 0 }

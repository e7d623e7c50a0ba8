package grouping

const (
	// Topics belong together as long as their mean cosine is above the resolution.
	// Those of unrelated subjects are a little below 0, since the vectors are centred.
	leastResolution = 0.05

	// usualSquare is the most that the mean square cosine between topics reaches
	// in collections of news, posts or questions.
	usualSquare = 0.04
	steepness   = 5
)

// resolution rises by the spread that the cosines have beyond the usual. That
// comes from one contrast that runs through all the topics, as time does through
// decades of speeches, and would otherwise be all that the themes show.
func (s *Space) resolution() float32 {
	if len(s.leaders) < dimensions { // too few to tell
		return leastResolution
	}
	var squares, weights float32
	for i, a := range s.leaders {
		for _, b := range s.leaders[:i] {
			cosine, weight := affinity(s.topics[a], s.topics[b]), float32(s.topics[a].share*s.topics[b].share)
			squares, weights = squares+float32(weight*float32(cosine*cosine)), weights+weight
		}
	}
	return max(leastResolution, steepness*(squares/weights-usualSquare))
}

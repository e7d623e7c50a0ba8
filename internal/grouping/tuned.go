package grouping

const (
	// Few is the most topics that are each a theme of their own.
	Few = 10
	// Fewest is the number of themes below which the default cut does not go.
	Fewest = 5

	most     = 30
	minShare = 0.01 // of the documents, for a theme that nobody asked for

	// A theme with more topics, and less sharpness, is split. Chosen by reading the themes of 63,000 tweets on health.
	manyTopics = 60
	blurred    = 0.5

	// These bound the time, and are as in package meaning.
	maxSample     = 12_000 // documents
	maxJudges     = 2000   // of those, for the silhouette
	maxLandmarks  = 3000
	maxNeighbours = 12
	maxLeaders    = 1000

	lsaWeight    = 0.6     // of the LSA vector, beside a sentence vector of length 1
	meaningLinks = 2.0 / 3 // the share of all links that sentence vectors give, if there are any
)

// A Tuning holds the numbers that were chosen on the corpora of bench/themes, which
// also scores each corpus with those that the others would choose.
type Tuning struct {
	Cosine    float32 // the weight of two topics' cosine, beside how many times more than by chance they are linked
	Retention float32 // the weight of the share of links that stay in their theme, beside the silhouette
	Agreement float32 // how alike the chains must treat two topics for them to share a theme
	MaxShare  float32 // of the documents: a larger theme is split
}

// Tuned is what every fit uses.
var Tuned = Tuning{Cosine: 5, Retention: 0.5, Agreement: 0.6, MaxShare: 0.33}

// resolutions run from the sections of a newspaper to single events.
var resolutions = []float32{0.25, 0.7, 1, 1.4, 2, 2.8, 4, 5.6, 8}

package label

// These were chosen by reading the labels of the airline, banking, BBC, clinc, complaints,
// crisis, AG News, M-CID, newsgroup and TNEWS corpora. They are not fitted to a score.
const (
	mostSampled        = 4000 // documents whose excerpts are read, shared among the topics by size
	fewestSampled      = 20   // of a topic
	tokensPerUse       = 100  // a long document must use a word once in so many tokens to be about it
	tokensPerSmallWord = 50   // texts with fewer small words are not prose

	longestPhrase = 4  // words, small ones included
	mostStems     = 3  // in a phrase
	usesPerPlural = 12 // of a singular that is not known to take "a": a rarer plural is passed over
	rarestLeading = 50 // a word of a label is at most so many times rarer than the subject's commonest
	finalists     = 12

	halfShare = 0.25 // of a topic's documents: a word in so many is 62% as prominent as one in all
	bestShare = 0.35 // of a phrase's fit comes from its best word, and the rest from its worst
	secondFit = 0.5  // what a second phrase adds to a topic that the first already names
	cohesive  = 0.6  // a phrase that has this share of its rarest word's uses is a fixed one

	// What each kind of label is worth, beside a fixed noun phrase of two words.
	wordWorth     = 0.66 // one word
	nameWorth     = 0.88 // a name
	singularWorth = 0.85 // one word, which needs "a"
	linkWorth     = 0.9  // "cost of living"
	actionWorth   = 0.8  // "reset my password"
	vagueWorth    = 0.6  // a hashtag, a possessive, or a noun such as "people"
	fragmentWorth = 0.5  // "Hong" without "Kong"
	pairWorth     = 0.83 // two phrases
	pairedWorth   = 0.75 // the most that a phrase is worth in a pair
	mixedWorth    = 0.85 // two phrases, of which only one is a name

	// With sentence vectors.
	fewestEncoded       = 100  // phrases
	documentsPerEncoded = 10   // a phrase has a third of the tokens of even a short document
	senseShare          = 0.3  // of a phrase's fit comes from its vector
	nearest             = 0.6  // the cosine with a topic's documents at which a phrase fits it fully
	synonyms            = 0.65 // the cosine from which two phrases mean the same

	leastQuality = 0.2 // of a phrase that is considered at all
	leastScore   = 0.1 // below it no phrase is true of the subject, and its label is a list of words
)

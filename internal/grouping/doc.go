// Package grouping finds the level above the topics. Nothing here is a draw from
// the HDP posterior: it is a summary of one, and leaves the topics as they are.
//
//	grouping.go    the stage itself: counts → themes
//	themes.go      how themes are ordered, numbered and counted
//	seed.go        the words that a seed stands for
//	seeded.go      the topics that a seed takes
//	lsa.go         documents → vectors, by latent semantic analysis
//	space.go       a topic's vector is the mean of its documents'
//	neighbours.go  which documents lie near one another
//	graph.go       ties between topics, and the resolution that groups them best
//	network.go     the search for groups, at one resolution
//	group.go       the default themes: those that the chains agree on
//	stability.go   how well each would come back under another seed
//	tuned.go       the numbers that were chosen by trial
//	tree.go        a tree over the topics, one cut of which is those themes
//	place.go       a document's main theme
//	infer.go       the topics and the theme of a new document
//
// Every product is converted before it is added, so that no processor fuses the
// two and all give the same themes.
package grouping

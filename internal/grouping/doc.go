// Package grouping finds the level above the topics. Nothing here is a draw from
// the HDP posterior: it is a summary of one, and leaves the topics as they are.
//
//	grouping.go    the stage itself: counts → themes
//	themes.go      how themes are ordered, numbered and counted
//	seed.go        the words that a seed stands for
//	seeded.go      the topics that a seed takes
//	lsa.go         documents → vectors, by latent semantic analysis
//	meaning.go     sentence vectors join those, if the fit has them
//	space.go       a topic's vector is the mean of its documents'
//	group.go       the default themes: topics that point the same way
//	resolution.go  how alike those must be
//	tree.go        a tree over the topics, one cut of which is those themes
//	place.go       a document's main theme
//	infer.go       the topics and the theme of a new document
//
// Every product is converted before it is added, so that no processor fuses the
// two and all give the same themes.
package grouping

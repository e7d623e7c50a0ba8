// Package codebook keeps what a user has changed about a model. A codebook speaks
// in names and numbers, which change. This package turns them into identities
// once, so that no other stage has to compare a name.
//
//	edits.go    the changes, by identity
//	code.go     the rows of a codebook, and the key that says what each row was
//	apply.go    rows → edits: which cells were changed, names and merges of topics
//	place.go    rows → edits: themes
//	plan.go     edits → what the stages must make of a model
//	carry.go    edits of a model → those of its update, or of another cut
//	changes.go  says in sentences what an edit did
//	format2.go  the edits of older model files, which were kept by name
package codebook

// Package namer asks a language model what to call a topic or a theme.
//
// Give a [Namer] to the WithNames method of a model. [Chat] is one, for any
// server of the OpenAI chat protocol.
package namer

import (
	"context"
	"errors"
)

// A Namer names one subject at a time.
type Namer interface {
	// Name returns an error that wraps [ErrNoName] if only this subject is at
	// fault. After two other errors in a row it is not asked again.
	Name(ctx context.Context, s Subject) (Answer, error)
}

// ErrNoName is in the error of a reply that came, but held no name.
var ErrNoName = errors.New("the reply holds no name")

// A Subject is all that a namer learns of a topic or a theme.
type Subject struct {
	Kind       string   // "theme" or "topic"
	Language   string   // the English name of the documents' main language; empty if it is unknown
	Label      string   // what it is called without a namer
	Words      []string // the commonest first
	Topics     []string // the labels of a theme's largest topics
	Examples   []string // excerpts of typical documents
	Neighbours []string // the names or labels of the subjects that it must be told from
}

// An Answer is plain text. A model keeps it on one line, and cuts it if it is long.
type Answer struct {
	Name    string `json:"name"`    // a few words
	Summary string `json:"summary"` // one sentence
}

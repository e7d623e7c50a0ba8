// Package source reads documents from files, folders, archives and standard
// input: plain text, posts from social networks, tables, JSON, Markdown, HTML,
// Word, PDF, mail and bags of words.
//
// Formats and encodings are recognised by content. Every decision is noted in
// a [Report] and can be overruled in [Options]; messages name each option by
// its command-line flag, so --text-field stands for Options.TextField. A record
// that cannot be read becomes a document with Err set, and reading goes on,
// unless most of a file's records are lost.
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
)

// A Reader reads the documents of some paths. It is not safe for concurrent use.
type Reader struct {
	roots    []root
	settings settings
	journal  journal
	vectors  string
}

// Open checks the options and that each path exists. A path is a file, a
// folder, or "-" for standard input. Nothing is held open.
func Open(paths []string, o Options) (*Reader, error) {
	s, err := o.parse()
	if err != nil {
		return nil, err
	}
	roots, err := findRoots(paths)
	if err != nil {
		return nil, err
	}
	return &Reader{roots: roots, settings: s, vectors: o.Vectors}, nil
}

// Documents yields the documents in the order of the paths, and within a folder
// in the order of the names. Lines from a pipe are yielded as they arrive.
//
// An error ends the sequence. It is the context's, the first bad record under
// Options.Strict, the reason why the only file gave no document at all, or the
// loss of most of a file's records.
func (r *Reader) Documents(ctx context.Context) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		r.journal = journal{}
		run := &run{ctx: ctx, settings: r.settings, journal: &r.journal, orders: map[string]*orders{}}
		if run.yield, run.err = run.withVectors(r.vectors, yield); run.err != nil {
			yield(corpus.Document{}, run.err)
			return
		}
		for _, c := range run.collect(r.roots) {
			c.read()
		}
		if run.release() == nil {
			run.err = cmp.Or(ctx.Err(), run.seen.check(run.where), run.checkVectors(r.vectors))
		}
		if run.err != nil && run.err != errStopped {
			yield(corpus.Document{}, run.err)
		}
	}
}

// Report describes the latest pass over Documents.
func (r *Reader) Report() Report { return r.journal.report() }

// errStopped ends a run whose consumer wants no more.
var errStopped = errors.New("stopped")

// A run is one pass over the input.
type run struct {
	settings
	*journal
	ctx   context.Context
	yield func(corpus.Document, error) bool
	err   error // why the run has ended

	documents    int       // made so far, those that wait included
	waiting      []pending // for the order of day and month to show
	waitingBytes int
	orders       map[string]*orders // by format and columns

	template
	vectors  [][]float32 // by record
	seen     rowCount
	buffers  bufferPool
	codePage *decode.Charset // the latest that was guessed
}

// hand gives a finished document to the consumer. It returns r.err.
func (r *run) hand(d *corpus.Document) error {
	if r.err == nil {
		r.err = r.ctx.Err()
	}
	if r.err != nil {
		return r.err
	}
	if d.Err != nil {
		problem := fmt.Errorf("%s: %w", d.Source, d.Err)
		if r.Strict {
			r.err = problem
			return r.err
		}
		r.countUnreadable(problem)
	}
	r.delivered++
	if !r.yield(*d, nil) {
		r.err = errStopped
	}
	return r.err
}

// fail ends the run with an error, after the documents that came before it.
func (r *run) fail(err error) {
	if r.release() == nil {
		r.err = err
	}
}

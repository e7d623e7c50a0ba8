package source

import (
	"fmt"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/numeric/npy"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// withVectors returns a yield that gives each document the row of Options.Vectors that its record has.
func (r *run) withVectors(path string, yield func(corpus.Document, error) bool) (_ func(corpus.Document, error) bool, err error) {
	if path == "" {
		return yield, nil
	}
	if r.vectors, err = npy.Read(path); err != nil {
		return nil, err
	}
	return func(d corpus.Document, err error) bool {
		if d.Record > len(r.vectors) {
			return true // the rest is only counted, for the error
		}
		if d.Record > 0 {
			d.Vector = r.vectors[d.Record-1]
		}
		return yield(d, err)
	}, nil
}

// checkVectors reports, once all is read, if the vectors were not one for each record.
func (r *run) checkVectors(path string) error {
	if path == "" || len(r.vectors) == r.seen.rows {
		return nil
	}
	return fmt.Errorf("%s has %s and the input has %s; --vectors needs a row for each record, also one that has no text or that --where leaves out, but none for a blank line",
		path, prose.Count(len(r.vectors), "row"), prose.Count(r.seen.rows, "record"))
}

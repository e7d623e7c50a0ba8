// Package worker does the tokenizing and sampling of a fit on Spark, whose
// Python side only moves opaque frames between processes.
//
// A process answers one request. A request and its answer are each a run of
// frames, a little-endian uint32 length and that many bytes, closed by the length
// 0xFFFFFFFF. A request's first frame is a JSON header that names the operation.
// An answer depends on its request alone, so lost work can be done again anywhere.
package worker

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

// protocol changes whenever the Python side would have to.
const protocol = 3

// The frames that each operation takes, and after the arrow those that it gives.
// A star means any number, in the order of the corpus. "seated" is four frames: a
// part, its ledger, its outcomes and its changed ids.
var operations = map[string]func(*call) error{
	"hello": hello, // → build

	"columns": guessColumns, // the opening rows of a table → the columns of ids, times and groups
	"ids":     dealIDs,      // the number of buckets, part → (bucket number, ids)*
	"rename":  renameIDs,    // ids → (part number, changed ids)*

	"count":    count,         // part → census
	"censuses": addCensuses,   // census* → census
	"lexicon":  chooseLexicon, // census* → lexicon, summary
	"bag":      bag,           // lexicon, part → ledger, tally

	"start":   start,   // lexicon, tally* → plan, head, orders, status
	"deal":    deal,    // plan, ledger → (shard number, bags)*
	"pack":    pack,    // plan, bags* → documents
	"serve":   serve,   // orders, (documents, seating)* → seating*, report
	"reports": combine, // report* → report
	"merge":   merge,   // head, report* → head, orders, status
	"outcome": outcome, // plan, orders, (documents, seating)* → (part number, outcomes)*

	"survey":    takeSurvey,                // plan, head, seated → survey
	"surveys":   addSurveys,                // survey* → survey
	"model":     assemble,                  // plan, head, lexicon, summary, survey* → plan, model
	"total":     takeTotal,                 // plan, model, seated → total
	"totals":    addTotals,                 // total* → total
	"complete":  complete,                  // plan, model, total* → model
	"documents": describe,                  // plan, model, seated → results*
	"infer":     infer,                     // model, part* → results*
	"topics":    giveResult("topics.json"), // model → that file
	"outline":   giveResult("themes.json"), // likewise
}

// A header opens a request.
type header struct {
	Protocol          int
	Build             string // of the driver's binary, if the request is not its first
	Operation         string
	Index             int // of the part or shard
	Themes            int // 0 leaves their number to the data
	DateOrder, Period string
	Notes             []string // on how the files were read
	Text              corpus.Options
	Sampler           crf.Options
}

// A call is a request that is being answered.
type call struct {
	header
	frames
	ctx   context.Context
	build string
}

// Run answers the request that in holds. build is the binary's version.
func Run(ctx context.Context, in io.Reader, out io.Writer, build string) error {
	c := &call{frames: frames{in: bufio.NewReader(in), out: out}, ctx: ctx, build: build}
	if err := c.open(); err != nil {
		return err
	}
	operation, ok := operations[c.Operation]
	if !ok {
		return fmt.Errorf("the worker has no operation %q", c.Operation)
	}
	err := operation(c)
	if err = cmp.Or(c.err, err); err != nil { // a broken stream is the cause of all that follows
		return err
	}
	return c.close()
}

func (c *call) open() error {
	data := c.take()
	if c.err != nil {
		return c.err
	}
	var versions struct {
		Protocol int
		Build    string
	}
	switch err := json.Unmarshal(data, &versions); {
	case err != nil:
		return fmt.Errorf("the request has no header: %w", err)
	case versions.Protocol != protocol:
		return fmt.Errorf("this binary (%s) speaks worker protocol %d and the Spark package speaks %d; install both from one release",
			c.build, protocol, versions.Protocol)
	case versions.Build != "" && versions.Build != c.build:
		return fmt.Errorf("this binary is version %s and the driver's is %s; they must be the same", c.build, versions.Build)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&c.header); err != nil {
		return fmt.Errorf("the request's header: %w", err)
	}
	return cmp.Or(c.Text.Validate(), c.Sampler.Validate())
}

func hello(c *call) error {
	c.give([]byte(c.build))
	return nil
}

package store

import (
	"bufio"
	"cmp"
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// SpillRows is the number of rows from which they wait on disk while the chains
// run. The sampler never reads them, and they take hundreds of bytes each.
var SpillRows = 100_000

// WithoutRows calls work while the rows of c are in a temporary file beside the
// checkpoint, if there is one and they are many. Each side is given back to the
// system before the other takes its place.
func WithoutRows(c *corpus.Corpus, checkpoint string, work func() error) error {
	if checkpoint == "" || len(c.Rows) < SpillRows {
		return work()
	}
	f, err := os.OpenFile(atomicfile.TempName(checkpoint), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return atomicfile.Blame(filepath.Dir(checkpoint), err)
	}
	if os.Remove(f.Name()) != nil { // at once, so that a kill leaves nothing, but Windows removes no open file
		defer os.Remove(f.Name())
	}
	defer f.Close()
	w := bufio.NewWriterSize(f, 1<<16)
	written := &meter{w: w}
	if err := cmp.Or(writeRows(written, c.Rows), w.Flush()); err != nil {
		return atomicfile.Blame(filepath.Dir(checkpoint), err)
	}
	c.Rows = nil
	debug.FreeOSMemory()
	if err := work(); err != nil {
		return err
	}
	debug.FreeOSMemory()
	data := make([]byte, written.n)
	if _, err := f.ReadAt(data, 0); err != nil {
		return err
	}
	c.Rows, err = readRows(data, wire.MaxInt)
	return err
}

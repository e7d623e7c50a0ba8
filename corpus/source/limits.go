package source

import (
	"errors"
	"fmt"
	"io"

	"github.com/hdptopics/hdptopics/internal/prose"
)

// The limits lie far above real use, and bound the memory that a broken or
// hostile file can take.
const (
	maxRecord       = 256 << 20   // bytes in a line, row, JSON record, message or document
	maxInMemory     = 1 << 30     // bytes in a PDF or archive that cannot be read in place
	maxColumns      = 1 << 20     // cells in a row
	maxCells        = 200_000_000 // in a Table
	maxNesting      = 1000        // levels of JSON
	maxArchiveDepth = 4           // archives or compressed files within one another
	maxMailDepth    = 20          // MIME parts within one another
	maxBagWords     = 10_000_000  // in one bag of words

	// A file may unpack to freeExpansion bytes plus maxExpansion times its size.
	freeExpansion = 128 << 20
	maxExpansion  = 250
)

var (
	errRecordSize = fmt.Errorf("larger than the limit of %d MiB for one record", maxRecord>>20)
	errInMemory   = fmt.Errorf("larger than the limit of %d GiB for unpacking in memory", maxInMemory>>30)
	errColumns    = fmt.Errorf("more than the limit of %s cells in a row", prose.Number(maxColumns))
	errCells      = fmt.Errorf("more than the limit of %s cells in a table", prose.Number(maxCells))
	errNesting    = fmt.Errorf("nested deeper than the limit of %d levels", maxNesting)
	errDepth      = fmt.Errorf("packed deeper than the limit of %d levels", maxArchiveDepth)
	errMailDepth  = fmt.Errorf("parts nested deeper than the limit of %d levels", maxMailDepth)
	errExpansion  = fmt.Errorf("unpacks to more than the limit of %d MiB plus %d times its size; if that is right, unpack it first",
		freeExpansion>>20, maxExpansion)
	errBagSize = fmt.Errorf("the counts add up to more than the limit of %s words", prose.Number(maxBagWords))
	errCutOff  = errors.New("cut off before its end")
)

// An allowance is what one file on disk, with all that is packed in it, may
// unpack to.
type allowance struct {
	size, read int64 // of the file; a pipe has no size
	unpacked   int64
}

func (a *allowance) spend(n int64) error {
	if n < 0 || n > freeExpansion+maxExpansion*max(a.size, a.read)-a.unpacked {
		return errExpansion
	}
	a.unpacked += n
	return nil
}

// A meter tells count how much each Read brought, and fails when count does.
type meter struct {
	io.Reader
	count func(n int64) error
}

func (m meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	if err := m.count(int64(n)); err != nil {
		return 0, err
	}
	return n, err
}

// capped returns a reader that fails with tooLarge after limit bytes.
func capped(r io.Reader, limit int64, tooLarge error) io.Reader {
	return meter{r, func(n int64) error {
		if limit -= n; limit < 0 {
			return tooLarge
		}
		return nil
	}}
}

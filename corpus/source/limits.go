package source

import (
	"fmt"
	"io"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// maxArchiveDepth is how many archives or compressed files may lie within one another.
const maxArchiveDepth = 4

var errDepth = fmt.Errorf("packed deeper than the limit of %d levels", maxArchiveDepth)

// An allowance is what one file on disk, with all that is packed in it, may
// unpack to.
type allowance struct {
	size, read int64 // of the file; a pipe has no size
	unpacked   int64
}

func (a *allowance) spend(n int64) error {
	if n < 0 || n > format.FreeExpansion+format.MaxExpansion*max(a.size, a.read)-a.unpacked {
		return format.ErrExpansion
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

package format

import "fmt"

// The limits lie far above real use, and bound the memory that a broken or
// hostile file can take. One that concerns a single family stands with it.
const (
	MaxRecord   = 256 << 20 // bytes in a line, row, JSON record, message or document
	MaxInMemory = 1 << 30   // bytes in a PDF or archive that cannot be read in place
	MaxNesting  = 1000      // levels of JSON or XML

	// A file may unpack to FreeExpansion bytes plus MaxExpansion times its size.
	FreeExpansion = 128 << 20
	MaxExpansion  = 250
)

// The errors of the limits.
var (
	ErrRecordSize = fmt.Errorf("larger than the limit of %d MiB for one record", MaxRecord>>20)
	ErrInMemory   = fmt.Errorf("larger than the limit of %d GiB for unpacking in memory", MaxInMemory>>30)
	ErrNesting    = fmt.Errorf("nested deeper than the limit of %d levels", MaxNesting)
	ErrExpansion  = fmt.Errorf("unpacks to more than the limit of %d MiB plus %d times its size; if that is right, unpack it first",
		FreeExpansion>>20, MaxExpansion)
)

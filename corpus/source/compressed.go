package source

import (
	"bytes"
	"compress/bzip2"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1F\x8B")) }

// isZstd also knows the skippable frame with which pzstd starts.
func isZstd(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\x28\xB5\x2F\xFD")) || bytes.HasPrefix(head, []byte("\x50\x2A\x4D\x18"))
}

func isBzip2(head []byte) bool {
	return len(head) >= 10 && string(head[:3]) == "BZh" && string(head[4:10]) == "1AY&SY"
}

func isCompressed(head []byte) bool { return isGzip(head) || isZstd(head) || isBzip2(head) }

// decompress returns the content of a compressed file, and nil for any other.
func (c *content) decompress() (io.Reader, error) {
	if !isCompressed(c.file.Head) {
		return nil, nil
	}
	if c.depth++; c.depth > maxArchiveDepth {
		return nil, errDepth
	}
	c.allowance.size = max(c.allowance.size, c.diskSize())
	c.disk = nil
	var content io.Reader
	switch {
	case isGzip(c.file.Head):
		z, err := gzip.NewReader(c.raw)
		if err != nil {
			return nil, err
		}
		content = z
	case isZstd(c.file.Head):
		const window = 1 << 31 // as Reddit's dumps need
		z, err := zstd.NewReader(c.raw, zstd.WithDecoderMaxWindow(window), zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		c.cleanups = append(c.cleanups, z.Close)
		content = z
	default:
		content = bzip2.NewReader(c.raw)
	}
	return meter{content, c.allowance.spend}, nil
}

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
func (f *file) decompress() (io.Reader, error) {
	if !isCompressed(f.head) {
		return nil, nil
	}
	if f.depth++; f.depth > maxArchiveDepth {
		return nil, errDepth
	}
	f.allowance.size = max(f.allowance.size, f.diskSize())
	f.disk = nil
	var content io.Reader
	switch {
	case isGzip(f.head):
		z, err := gzip.NewReader(f.raw)
		if err != nil {
			return nil, err
		}
		content = z
	case isZstd(f.head):
		const window = 1 << 31 // as Reddit's dumps need
		z, err := zstd.NewReader(f.raw, zstd.WithDecoderMaxWindow(window), zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		f.cleanups = append(f.cleanups, z.Close)
		content = z
	default:
		content = bzip2.NewReader(f.raw)
	}
	return meter{content, f.allowance.spend}, nil
}

package source

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"io"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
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
	var packed, unpacked int64
	src := bufio.NewReaderSize(meter{c.raw, func(n int64) error { packed += n; return nil }}, 512)
	var plain io.Reader
	switch {
	case isGzip(c.file.Head):
		z, err := gzip.NewReader(src)
		if err != nil {
			return nil, err
		}
		plain = z
	case isZstd(c.file.Head):
		const window = 1 << 31 // as Reddit's dumps need
		z, err := zstd.NewReader(src, zstd.WithDecoderMaxWindow(window), zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		c.cleanups = append(c.cleanups, z.Close)
		plain = z
	default:
		plain = bzip2.NewReader(src)
	}
	return meter{plain, func(n int64) error {
		// No text packs so well, unless it repeats itself.
		if unpacked += n; unpacked > 50*packed && !c.measured {
			if c.measured = true; c.unpacksTooFar() {
				return format.ErrExpansion
			}
		}
		return cmp.Or(c.allowance.spend(n), c.ctx.Err())
	}}, nil
}

// unpacksTooFar unpacks the file once more, keeping nothing, so that one past the
// limit is refused before its documents cost time and memory.
func (c *content) unpacksTooFar() bool {
	if c.file.Pipe || c.file.Name == stdinName && c.file.Path == "" {
		return false
	}
	allowance := *c.allowance
	again := content{run: c.run, file: &format.File{Entry: c.file.Entry}, allowance: &allowance, measured: true}
	defer again.close()
	err := again.open()
	if err == nil {
		_, err = io.Copy(io.Discard, again.raw)
	}
	return err == format.ErrExpansion
}

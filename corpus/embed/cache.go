package embed

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"sync"
)

const (
	// arithmetic is raised by any change that moves a vector, to leave old caches behind.
	arithmetic = 1

	maxCacheBytes = 1 << 30 // a file that has passed it is started afresh by the next run
)

// A cache is one file for each model, of records of one size: a text's key, its
// vector's code, and a CRC of both. Records are only appended, and each is checked
// when it is used, so neither a crash nor a second process can cause a wrong
// vector. Every failure is only a miss. A nil cache keeps nothing.
type cache struct {
	mutex   sync.Mutex
	file    *os.File
	record  int64
	offsets map[key]int64
}

type key [16]byte

func keyOf(text string) key {
	sum := sha256.Sum256([]byte(text))
	return key(sum[:])
}

func newCache(dir, checksum string, width int) *cache {
	if dir == "" || os.MkdirAll(dir, 0o700) != nil {
		return nil
	}
	path := filepath.Join(dir, fmt.Sprintf("%.32s-%d.vectors", checksum, arithmetic))
	if info, err := os.Stat(path); err == nil && info.Size() > maxCacheBytes {
		os.Remove(path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil
	}
	c := &cache{file: file, record: int64(len(key{}) + width + crc32.Size), offsets: map[key]int64{}}
	reader, record := bufio.NewReaderSize(file, 1<<20), make([]byte, c.record)
	for offset := int64(0); ; offset += c.record {
		if _, err := io.ReadFull(reader, record); err != nil {
			return c
		}
		c.offsets[key(record)] = offset
	}
}

// find fills in the codes that are known, and lists the other texts.
func (c *cache) find(texts []string, codes [][]byte) (missing []int) {
	for i, text := range texts {
		if codes[i] = c.code(text); codes[i] == nil {
			missing = append(missing, i)
		}
	}
	return missing
}

func (c *cache) code(text string) []byte {
	if c == nil {
		return nil
	}
	k := keyOf(text)
	c.mutex.Lock()
	offset, ok := c.offsets[k]
	c.mutex.Unlock()
	if !ok {
		return nil
	}
	record := make([]byte, c.record)
	body, check := record[:c.record-crc32.Size], record[c.record-crc32.Size:]
	if _, err := c.file.ReadAt(record, offset); err != nil || key(body) != k || crc32.ChecksumIEEE(body) != binary.LittleEndian.Uint32(check) {
		return nil
	}
	return body[len(k):]
}

// add keeps the codes of a batch of the texts.
func (c *cache) add(texts []string, codes [][]byte, batch []int) {
	if c == nil {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	end, err := c.file.Seek(0, io.SeekEnd)
	if err != nil {
		return
	}
	records := make([]byte, (c.record-end%c.record)%c.record) // fills up one that was cut short
	for _, i := range batch {
		k, start := keyOf(texts[i]), len(records)
		c.offsets[k] = end + int64(start)
		records = append(append(records, k[:]...), codes[i]...)
		records = binary.LittleEndian.AppendUint32(records, crc32.ChecksumIEEE(records[start:]))
	}
	_, _ = c.file.Write(records)
}

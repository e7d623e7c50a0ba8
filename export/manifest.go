package export

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// A manifest lists, by name, the files that were written into a folder.
type manifest map[string]entry

type entry struct {
	Set string `json:"set"`
	CRC uint32 `json:"crc32"`

	// A model file ends with its own CRC, so all models have the same one. This other sum tells them apart.
	Castagnoli uint32 `json:"crc32c,omitempty"`

	// An attached file may be too large or too far away to read, and is known by its name and size.
	Attached bool  `json:"attached,omitempty"`
	Size     int64 `json:"size,omitempty"`
}

func readManifest(path string) (manifest, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return manifest{}, nil
	} else if err != nil {
		return nil, err
	}
	var m manifest
	sound := json.Unmarshal(data, &m) == nil && m != nil
	for name := range m {
		sound = sound && filepath.IsLocal(name)
	}
	if !sound {
		return nil, fmt.Errorf("%s, the list of earlier results, is damaged; choose another folder", path)
	}
	return m, nil
}

func (m manifest) write(w io.Writer) error { return json.NewEncoder(w).Encode(m) }

// describes reports whether the file at path is still as it was written.
func (e entry) describes(path string) bool {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return false
	} else if e.Attached {
		return info.Size() == e.Size
	}
	found := sumOf(path)
	return found.CRC == e.CRC && (found.Castagnoli == e.Castagnoli || e.Castagnoli == 0)
}

// sumOf returns the sums of a file, or of as much as can be read of it.
func sumOf(path string) (found entry) {
	if f, err := os.Open(path); err == nil {
		defer f.Close()
		_, _ = io.Copy(&found, f)
	}
	return found
}

// Write adds bytes to the sums.
func (e *entry) Write(p []byte) (int, error) {
	e.CRC = crc32.Update(e.CRC, crc32.IEEETable, p)
	e.Castagnoli = crc32.Update(e.Castagnoli, crc32.MakeTable(crc32.Castagnoli), p)
	return len(p), nil
}

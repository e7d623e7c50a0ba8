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
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, f)
	return err == nil && sum.Sum32() == e.CRC
}

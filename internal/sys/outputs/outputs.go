// Package outputs tells a folder of hdptopics' results from one of input.
package outputs

import (
	"os"
	"path/filepath"
)

// Marker is the hidden file in every folder that a run has written.
const Marker = ".hdptopics"

// In reports whether a folder on disk holds results.
func In(dir string) bool {
	return Holds(func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return err == nil
	})
}

// Holds reports whether a folder that has some files holds results, also as a copy without the hidden ones.
func Holds(has func(name string) bool) bool {
	return has(Marker) || has("model.hdp") && has("topics.json")
}

package main

import (
	"io/fs"
	"os"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/export"
)

// openFolder holds an output folder, and prints its warnings.
func openFolder(cmd *cobra.Command, dir, set string) (*export.Folder, error) {
	folder, err := export.Open(dir, set)
	if err == nil {
		folder.Warn = func(message string) { warn(cmd, "%s", message) }
	}
	return folder, err
}

// The results that only some models have.
var (
	possibleTable = regexp.MustCompile(`^((topics|themes)_by_(time|group)\.csv|(events|findings|scores|effects|themes_by_column)\.csv|themes\.json)$`)
	possibleCloud = regexp.MustCompile(`^clouds/((topic|theme)-\d+|overview)\.(svg|png)$`)
)

// possibleNames lists the files in dir whose place a model may need, so that
// none of them stops a run after its sampling.
func (r *results) possibleNames(dir string) (names []string) {
	for _, pattern := range []string{"*", "clouds/*"} {
		found, _ := fs.Glob(os.DirFS(dir), pattern)
		for _, name := range found {
			if possibleTable.MatchString(name) || !r.noPictures && possibleCloud.MatchString(name) {
				names = append(names, name)
			}
		}
	}
	return names
}

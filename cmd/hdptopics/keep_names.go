package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/store"
	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
)

// keepNames saves the codebook of the edited model in dir, if writing m there would
// lose its edits. An edit is meant to change names, and loses them only if it undoes all.
func keepNames(cmd *cobra.Command, dir string, m *hdptopics.Model) error {
	path := filepath.Join(dir, hdptopics.FileName)
	if !store.HasEdits(path) {
		return nil
	}
	old, err := hdptopics.Load(path)
	if err != nil || m != m.Unedited() && (cmd.Name() == "edit" || hasNamesOf(m, old)) {
		return nil // a damaged model has no codebook to keep
	}
	files, err := export.As(old, "codebook")
	var book bytes.Buffer
	if err = cmp.Or(err, files[0].Write(&book)); err != nil {
		return err
	}
	kept := filepath.Join(dir, "codebook.kept.csv")
	for n := 2; ; n++ {
		there, err := os.ReadFile(kept)
		if errors.Is(err, fs.ErrNotExist) || bytes.Equal(there, book.Bytes()) {
			break
		} else if err != nil {
			return err
		}
		kept = filepath.Join(dir, fmt.Sprintf("codebook.kept-%d.csv", n))
	}
	if err := atomicfile.Write(kept, store.Raw(book.Bytes())); err != nil {
		return err
	}
	warn(cmd, "the model that was in %s had your names and merges. They are kept in %s; 'hdptopics edit %s %s -o %s' applies those that fit the new model, or says which do not",
		dir, kept, dir, kept, dir)
	return nil
}

// hasNamesOf reports whether m has every name that old was given.
func hasNamesOf(m, old *hdptopics.Model) bool {
	names := func(m *hdptopics.Model) (given []string) {
		for _, t := range m.Topics() {
			given = append(given, t.Name, m.Themes()[t.Theme-1].Name)
		}
		return given
	}
	has := slices.Concat(names(m), names(old.Unedited()), []string{""})
	return !slices.ContainsFunc(names(old), func(name string) bool { return !slices.Contains(has, name) })
}

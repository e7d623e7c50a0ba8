package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// tableResults is where a table command writes, and what it shows meanwhile.
type tableResults struct {
	output  string
	bar     progress
	written []string
}

func (r *tableResults) addFlag(cmd *cobra.Command) {
	r.output = defaultOutput
	outputFlag(cmd, &r.output)
}

func (r *tableResults) showSweep(done, total int) { r.bar.show(done, total, "sweep %d", done) }

// write makes sure that the named files can be written before work makes a set of them.
func (r *tableResults) write(cmd *cobra.Command, set string, names []string, work func() ([]export.File, error)) error {
	if r.output == "" {
		return usagef("missing -o DIR")
	}
	folder, err := openFolder(cmd, r.output, set)
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Check(names...); err != nil {
		return err
	}
	files, err := work()
	if r.bar.clear(); err != nil {
		return err
	}
	for _, file := range files {
		r.written = append(r.written, file.Name)
	}
	return folder.Replace(cmd.Context(), files)
}

func (r *tableResults) printWritten(cmd *cobra.Command) {
	fmt.Fprintf(cmd.OutOrStdout(), "\nWrote %s.\n", filepath.Join(r.output, andList(r.written)))
}

// filesOf gives each name the writer in its place.
func filesOf(names []string, writers ...func(io.Writer) error) (files []export.File) {
	for i, name := range names {
		files = append(files, export.File{Name: name, Write: writers[i]})
	}
	return files
}

// printClusterLines has line print the largest clusters, and counts the rest.
func printClusterLines[C any](out io.Writer, clusters []C, line func(C)) {
	const most = 20
	for _, c := range clusters[:min(len(clusters), most)] {
		line(c)
	}
	if rest := len(clusters) - most; rest > 0 {
		fmt.Fprintf(out, "%7s and %s\n", "...", prose.Count(rest, "smaller cluster"))
	}
}

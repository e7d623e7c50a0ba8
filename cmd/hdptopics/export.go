package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, exportCommand) }

type exporter struct {
	results
	namer          nameSource
	format, output string
	themes         int
	by             []string
	period         string
}

func exportCommand() *cobra.Command {
	var o exporter
	cmd := &cobra.Command{
		Use:   "export MODEL [--as FORMAT] [-o DIR]",
		Short: "Write a model's results again, or in another tool's format",
		Long: `Export writes the files that fit does, from the model alone. With --as it writes
only those that another tool reads. DIR is the model's folder unless given.`,
		Example: `  hdptopics export out --themes 8
  hdptopics export out --by region,age --period quarter
  hdptopics export out --as xlsx
  hdptopics export out --as pyldavis -o vis
  hdptopics export out --font NotoSansCJK-Regular.ttc`,
		Args: needs("MODEL"),
		RunE: o.run,
	}
	cmd.Flags().SortFlags = false
	outputFlag(cmd, &o.output)
	cmd.Flags().StringVar(&o.format, "as", "", "write `FORMAT`: "+strings.Join(export.Formats(), ", "))
	choices(cmd, "as", export.Formats()...)
	themesFlag(cmd, &o.themes, "as in the model")
	comparisonFlags(cmd, &o.by, &o.period)
	o.namer.flag(cmd)
	o.flags(cmd)
	for _, flag := range []string{"assignments", "no-pictures", "font", "namer"} {
		cmd.MarkFlagsMutuallyExclusive("as", flag)
	}
	return cmd
}

func (o *exporter) run(cmd *cobra.Command, args []string) error {
	set := fitSet
	if cmd.Flags().Changed("as") {
		if !slices.Contains(export.Formats(), o.format) {
			return usagef("unknown format %q for --as; choose one of %s", o.format, strings.Join(export.Formats(), ", "))
		}
		if set += "/" + o.format; o.format == "codebook" {
			set = o.format // it outlives an edit in place, which it can undo
		}
	}
	if err := o.namer.open(cmd); err != nil {
		return err
	}
	path := args[0]
	if info, err := os.Stat(path); err != nil {
		_, err = hdptopics.Load(path) // for its message
		return err
	} else if info.IsDir() {
		path = filepath.Join(path, hdptopics.FileName)
	}
	if o.output == "" {
		o.output = filepath.Dir(path)
	}
	folder, err := openFolder(cmd, o.output, set)
	if err != nil {
		return err
	}
	defer folder.Close()
	m, err := hdptopics.Load(path)
	if err != nil {
		return err
	}
	loaded := m
	if m, err = compared(cmd, m, o.by, o.period); err != nil {
		return usageError{err}
	}
	if o.themes > 0 {
		if m, err = m.WithThemes(o.themes); err != nil {
			return err
		}
		checkCounts(cmd, m, 0, o.themes)
	}
	if set == fitSet {
		return o.writeAll(cmd, folder, loaded, o.namer.name(cmd, m, o.output), path)
	}
	files, err := export.As(m, o.format)
	if err != nil {
		return err
	}
	if err := folder.Replace(cmd.Context(), files); err != nil {
		return err
	}
	const listed = 5
	for _, file := range files[:min(len(files), listed)] {
		fmt.Fprintln(cmd.OutOrStdout(), filepath.Join(o.output, file.Name))
	}
	if len(files) > listed {
		fmt.Fprintf(cmd.OutOrStdout(), "and %s\n", prose.Count(len(files)-listed, "more file"))
	}
	return nil
}

func (o *exporter) writeAll(cmd *cobra.Command, folder *export.Folder, loaded, m *hdptopics.Model, path string) error {
	files := []export.File{modelFile(m)}
	if sameFile(path, filepath.Join(o.output, hdptopics.FileName)) && folder.Check(hdptopics.FileName) != nil {
		files = nil // a copy that the user put there stays the user's
	}
	if sameFile(path, filepath.Join(o.output, hdptopics.FileName)) {
		files = append(files, stillJoined(folder, o.output, loaded, m)...)
	}
	if err := o.write(cmd, folder, m, files...); err != nil {
		return err
	}
	if safe := folder.Scratch(hdptopics.FileName); sameFile(path, safe) {
		finish(folder) // the fit that left it there is now complete
	}
	if o.themes > 0 || o.namer.chat != nil {
		printAnswer(cmd, m)
	}
	checkEffects(cmd, m, o.by)
	o.printNext(cmd, o.output)
	return nil
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}

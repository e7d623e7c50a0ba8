package main

import (
	"context"
	"errors"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// sourceFlags adds the flags that say how files are read.
func sourceFlags(cmd *cobra.Command, o *source.Options) {
	f := cmd.Flags()
	f.StringVar(&o.Format, "format", "", "read every file as `FORMAT`: "+strings.Join(source.Formats(), ", "))
	f.StringVar(&o.Per, "per", "", "make a document of each `UNIT`: file, line, paragraph or passage")
	f.StringVar(&o.Encoding, "encoding", "", "decode files as `NAME`, such as utf-16le or windows-1251")
	f.StringVar(&o.TextField, "text-field", "", "take the text from `FIELD`: a column's name or number, or a JSON path")
	f.StringVar(&o.IDField, "id-field", "", "take ids from `FIELD`, or none")
	f.StringVar(&o.TimeField, "time-field", "", "take times from `FIELD`, or none")
	f.StringVar(&o.GroupField, "group-field", "", "take groups from `FIELD`, from several with commas, or none")
	rowFlags(cmd, o)
	f.StringVar(&o.DateOrder, "date-order", "", "read 01/02/2024 in `ORDER`: dmy or mdy")
	f.StringArrayVar(&o.Exclude, "exclude", nil, "pass over the folder `DIR`; may be repeated")
	f.StringVar(&o.Vectors, "vectors", "", "use your own sentence vectors, in place of --embed: a NumPy `FILE` with a row for each record")
	f.BoolVar(&o.Strict, "strict", false, "stop at the first record that cannot be read")
	choices(cmd, "format", source.Formats()...)
	choices(cmd, "per", "file", "line", "paragraph", "passage")
	choices(cmd, "date-order", "dmy", "mdy")
}

// An input is the documents that a command was given.
type input struct {
	cmd    *cobra.Command
	reader *source.Reader
	bar    progress

	paths        []string
	options      source.Options
	recalled     []string // the flags that a model has set
	recalledRows []string // and, for an update, those about rows, with their values
	piped        bool     // it cannot be read twice
}

// openInput checks the paths and options. The output folder, if any, is not read.
func openInput(cmd *cobra.Command, paths []string, o source.Options, output string) (*input, error) {
	if o.Vectors != "" && cmd.Flags().Changed("embed") {
		return nil, usagef("--vectors takes the place of --embed; give one of them")
	}
	for _, path := range paths {
		if sameFile(path, output) {
			return nil, usagef("%s is both the input and the output; give -o another folder", path)
		}
	}
	if output != "" {
		o.Exclude = append(slices.Clip(o.Exclude), output)
	}
	reader, err := source.Open(paths, o)
	if errors.Is(err, source.ErrOption) {
		return nil, usageError{err}
	} else if err != nil {
		return nil, err
	}
	return &input{cmd: cmd, reader: reader, paths: paths, options: o}, nil
}

// inputName names the documents after their files or folders, or after the
// folder that many of those share. It is empty if there is no such name.
func inputName(paths []string) string {
	var names, parents []string
	for _, path := range paths {
		whole, err := filepath.Abs(path) // "." has a name too
		if path == "-" || err != nil {
			return ""
		}
		names, parents = append(names, filepath.Base(whole)), append(parents, filepath.Dir(whole))
	}
	if names = slices.Compact(names); len(names) <= 3 {
		return strings.Join(names, ", ")
	}
	if len(slices.Compact(parents)) == 1 {
		return filepath.Base(parents[0])
	}
	return ""
}

// documents reads the input and shows how far it has got.
func (in *input) documents(ctx context.Context) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		n := 0
		for d, err := range in.records(ctx) {
			if n++; n%256 == 0 {
				in.bar.show(0, 0, "reading: %s", prose.Count(n, "document"))
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

// account prints the reader's warnings and returns its notes, once the
// documents have been read.
func (in *input) account() []string {
	in.bar.clear()
	report := in.reader.Report()
	for _, warning := range report.Warnings {
		warn(in.cmd, "%s", warning)
	}
	return append(in.recalledNotes(), report.Notes...)
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/sys/outputs"
)

// A model remembers the reading flags that it was given, and under endingsKey
// the endings of the files that they were for.
const endingsKey = "endings"

// layoutFlags describe one kind of file, and fieldFlags a table of any format.
func layoutFlags(o *source.Options) map[string]*string {
	return map[string]*string{"format": &o.Format, "per": &o.Per, "name-fields": &o.NameFields, "encoding": &o.Encoding}
}

func fieldFlags(o *source.Options) map[string]*string {
	return map[string]*string{
		"text-field": &o.TextField, "id-field": &o.IDField, "time-field": &o.TimeField, "group-field": &o.GroupField,
		"date-order": &o.DateOrder,
	}
}

func readingFlags(o *source.Options) map[string]*string {
	flags := layoutFlags(o)
	maps.Copy(flags, fieldFlags(o))
	return flags
}

var tableEndings = []string{".csv", ".tsv", ".json", ".jsonl", ".ndjson", ".xlsx", ".ods", ".parquet"}

// reading returns what a model is to remember of this input, or nil if no flag is set.
func (in *input) reading() map[string]string {
	reading := map[string]string{}
	for name, value := range readingFlags(&in.options) {
		if *value != "" {
			reading[name] = *value
		}
	}
	for name, value := range map[string]string{"where": strings.Join(in.options.Where, "\n"), "unit-field": in.options.UnitField} {
		if value != "" { // only an update recalls these
			reading[name] = value
		}
	}
	if len(reading) == 0 {
		return nil
	}
	reading[endingsKey] = strings.Join(in.endings(), "/")
	return reading
}

// endings lists those of the input's names, under any that says it is packed.
// That of standard input is "-".
func (in *input) endings() []string {
	found := map[string]bool{}
	add := func(name string) {
		name = strings.ToLower(name)
		if ext := filepath.Ext(name); slices.Contains([]string{".gz", ".bz2", ".zst", ".xz"}, ext) {
			name = strings.TrimSuffix(name, ext)
		}
		found[filepath.Ext(name)] = true
	}
	for _, path := range in.paths {
		if info, err := os.Stat(path); path == "-" || err != nil || !info.IsDir() && !info.Mode().IsRegular() {
			found["-"] = true
		} else if !info.IsDir() {
			add(path)
		} else {
			// The reader reports what cannot be listed.
			_ = fs.WalkDir(os.DirFS(path), ".", func(name string, d fs.DirEntry, err error) error {
				switch {
				case err != nil || name == ".":
				case d.IsDir() && (d.Name()[0] == '.' || outputs.In(filepath.Join(path, name))):
					return fs.SkipDir
				case !d.IsDir() && d.Name()[0] != '.':
					add(name)
				}
				return nil
			})
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// recall sets the flags that the model remembers and the user has not given,
// as far as they suit the input. alsoTables lists further endings that may hold fields.
func (in *input) recall(reading map[string]string, alsoTables ...string) (err error) {
	if len(reading) == 0 {
		return nil
	}
	endings, then := in.endings(), strings.Split(reading[endingsKey], "/")
	among := func(list []string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return slices.Contains(list, ending) })
	}
	var flags map[string]*string
	if among(then) && (in.options.Format == "" || in.options.Format == reading["format"]) {
		flags = readingFlags(&in.options)
	} else if among(tableEndings) || among(alsoTables) {
		flags = fieldFlags(&in.options)
	}
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		if reading[name] != "" && *flags[name] == "" && !in.cmd.Flags().Changed(name) {
			*flags[name], in.recalled = reading[name], append(in.recalled, name)
		}
	}
	in.piped = among([]string{"-"})
	in.reader, err = source.Open(in.paths, in.options)
	return err
}

// records reads the input. A recalled flag that does not fit the first file is
// given up, with a warning.
func (in *input) records(ctx context.Context) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		for fresh, again := !in.piped, true; again; {
			again = false
			for d, err := range in.reader.Documents(ctx) {
				if name := in.refused(err); name != "" && fresh {
					warn(in.cmd, "%v; the model was fitted with that flag, and this input is read without it", err)
					if err = in.forget(name); err == nil {
						again = true
						break
					}
				} else if name != "" {
					err = fmt.Errorf("%w; the model was fitted with that flag: give another, or --%s= for none", err, name)
				}
				if fresh = false; !yield(d, err) {
					return
				}
			}
		}
	}
}

// refused returns the recalled flag that err is about, if any.
func (in *input) refused(err error) string {
	for _, name := range in.recalled {
		if errors.Is(err, source.ErrOption) && strings.Contains(err.Error(), "--"+name+" ") {
			return name
		}
	}
	return ""
}

// forget starts the reading again without a recalled flag.
func (in *input) forget(name string) (err error) {
	*readingFlags(&in.options)[name] = ""
	in.recalled = slices.DeleteFunc(in.recalled, func(n string) bool { return n == name })
	in.reader, err = source.Open(in.paths, in.options)
	return err
}

func (in *input) recalledNotes() []string {
	if len(in.recalled)+len(in.recalledRows) == 0 {
		return nil
	}
	note := "read as the model's own documents were:"
	for _, name := range in.recalled {
		note += fmt.Sprintf(" --%s %q", name, *readingFlags(&in.options)[name])
	}
	return []string{strings.Join(append([]string{note}, in.recalledRows...), " ")}
}

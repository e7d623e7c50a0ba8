package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/embed"
)

// autoModel is the value of a plain --embed.
const autoModel = "auto"

// An embedding is the value of --embed, or "" without the flag.
type embedding string

func (e *embedding) String() string { return string(*e) }
func (e *embedding) Type() string   { return "MODEL" }

func (e *embedding) Set(value string) error {
	if *e = embedding(value); value == "" {
		return errors.New("it needs a model's name or folder, or no = at all")
	}
	return nil
}

// flag adds --embed to the command that chooses the sentence model.
func (e *embedding) flag(f *pflag.FlagSet) {
	f.VarPF(e, "embed", "", "also use what the texts mean, by a sentence `MODEL`: a Hugging Face name or a folder").NoOptDefVal = autoModel
}

// movedFlag adds it to one that needs the sentence model of a fit.
func (e *embedding) movedFlag(f *pflag.FlagSet) {
	f.VarPF(e, "embed", "", "find the fit's sentence `MODEL` here, if it has moved").NoOptDefVal = autoModel
}

// check catches "--embed MODEL", which would read the model as documents.
func (e embedding) check(paths []string) error {
	for _, path := range paths {
		named := len(paths) > 1 && path != "-" && !exists(path) && strings.Contains(strings.Join(os.Args, " "), " --embed "+path)
		if e == autoModel && (named || exists(filepath.Join(path, "model.safetensors"))) {
			return usagef("if %s is the sentence model, write --embed=%s", path, path)
		}
	}
	return nil
}

// options returns the settings for a sentence model, whose progress goes to a bar.
func (e embedding) options(bar *progress, threads int) hdptopics.Embed {
	o := hdptopics.Embed{
		Options: embed.Options{Threads: threads, Downloading: func(file string, done, total int64) {
			bar.show(int(done>>20), int(max(total, 0)>>20), "downloading %s: %d MB", file, done>>20)
		}, Warn: func(message string) {
			bar.clear()
			fmt.Fprintln(os.Stderr, "warning:", oneLine(message))
		}},
		Progress: func(done, total int) { bar.show(done, total, "encoding: %d of %d texts", done, total) },
	}
	if e != autoModel {
		o.Model = string(e)
	}
	return o
}

// fitting is options for a fit or an update, which keep their vectors.
func (e embedding) fitting(bar *progress, threads int) *hdptopics.Embed {
	o := e.options(bar, threads)
	if dir, err := os.UserCacheDir(); err == nil {
		o.Cache = filepath.Join(dir, "hdptopics", "vectors")
	}
	if o.Cache = cmp.Or(os.Getenv("HDPTOPICS_VECTORS"), o.Cache); o.Cache == "off" {
		o.Cache = ""
	}
	return &o
}

// attach opens the sentence model that m needs for new documents, if any.
func (e embedding) attach(cmd *cobra.Command, m *hdptopics.Model, threads int) (*hdptopics.Model, error) {
	if e == "" && !m.Embedded() {
		return m, nil
	}
	var bar progress
	defer bar.clear()
	m, err := m.WithEncoder(cmd.Context(), e.options(&bar, threads))
	return m, e.advise(err)
}

// advise adds the way out to an error about a missing sentence model.
func (e embedding) advise(err error) error {
	if e == "" && errors.Is(err, hdptopics.ErrEncoder) {
		return fmt.Errorf("%v; if you have a copy, name its folder with --embed=FOLDER", err)
	}
	return err
}

// suggestEmbed follows a fit that the words alone could not support well.
func suggestEmbed(cmd *cobra.Command, m *hdptopics.Model) {
	const few, short = 5000, 30 // documents, and tokens in each
	const advice = "--embed also uses what the texts mean, and downloads a sentence model the first time."
	switch t := m.Totals(); {
	case m.Embedded():
	case m.Weak() != "":
		fmt.Fprintln(cmd.OutOrStdout(), advice)
	case t.Documents < few && t.Tokens < short*t.Documents:
		fmt.Fprintf(cmd.OutOrStdout(), "So few short texts share few words. %s\n", advice)
	}
}

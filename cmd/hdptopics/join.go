package main

import (
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/export"
)

const joinedName = "joined.csv"

// joining is the flag --join, and the rows that it has gathered.
type joining struct {
	wanted bool
	rows   *export.Join
}

func (j *joining) flag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&j.wanted, "join", false, "also write joined.csv: the input's rows, each with its theme and topic")
}

// watch makes the options pass on every row. The input may be read once start has been called.
func (j *joining) watch(o *source.Options) {
	if j.wanted {
		o.EachRow = func(r source.Row) error { return j.rows.Add(r) }
	}
}

func (j *joining) start(folder *export.Folder) (err error) {
	if !j.wanted {
		return nil
	}
	if err := folder.Check(joinedName); err != nil {
		return err
	}
	j.rows, err = export.NewJoin(folder.Scratch(""))
	return err
}

func (j *joining) close() {
	if j.rows != nil {
		j.rows.Close()
	}
}

// files returns joined.csv, if it is wanted.
func (j *joining) files(m *hdptopics.Model, docs iter.Seq2[int, hdptopics.Document]) []export.File {
	if !j.wanted {
		return nil
	}
	return []export.File{j.rows.File(m, docs)}
}

// fittedAnswers remembers which of the documents to be inferred a model lists.
type fittedAnswers struct {
	m    *hdptopics.Model
	rows []int // of the model, by document; -1 for a new one
}

func (f *fittedAnswers) watch(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		for d, err := range docs {
			if err == nil {
				f.rows = append(f.rows, f.m.Find(d))
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

// over yields the fitted document in the place of each inferred one that has any.
func (f *fittedAnswers) over(inferred []hdptopics.Document) iter.Seq2[int, hdptopics.Document] {
	return func(yield func(int, hdptopics.Document) bool) {
		for i, d := range inferred {
			if fitted, ok := f.m.Document(f.rows[i]); ok {
				d = fitted
			}
			if !yield(i, d) {
				return
			}
		}
	}
}

// stillJoined returns the joined.csv in a model's own folder, if the model that takes its place gives the same answers.
func stillJoined(folder *export.Folder, dir string, old, m *hdptopics.Model) []export.File {
	path := filepath.Join(dir, joinedName)
	sameThemes := slices.EqualFunc(old.Themes(), m.Themes(), func(a, b hdptopics.Theme) bool { return a.Title() == b.Title() && slices.Equal(a.Topics, b.Topics) })
	sameTopics := slices.EqualFunc(old.Topics(), m.Topics(), func(a, b hdptopics.Topic) bool { return a.Title() == b.Title() })
	if !sameThemes || !sameTopics || !exists(path) || folder.Check(joinedName) != nil {
		return nil
	}
	return []export.File{{Name: joinedName, Write: func(w io.Writer) error {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		defer f.Close()
		_, err = io.Copy(w, f)
		return err
	}}}
}

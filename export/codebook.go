package export

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
)

func asCodebook(m *hdptopics.Model) ([]File, error) {
	file := codebookColumns.csv("codebook.csv", codeRows(m))
	return []File{{file.Name, func(w io.Writer) error {
		// Without a byte-order mark Excel would garble the names, and save them so.
		if slices.ContainsFunc(m.Codebook(), func(c hdptopics.Code) bool { return !ascii(c.Name + c.Theme) }) {
			if _, err := io.WriteString(w, "\uFEFF"); err != nil {
				return err
			}
		}
		return file.Write(w)
	}}}, nil
}

func ascii(text string) bool { return len(text) == utf8.RuneCountInString(text) }

// ReadCodebook reads a codebook of m, as a spreadsheet saved it in CSV or xlsx,
// for [hdptopics.Model.Edit]. An error names the row.
func ReadCodebook(ctx context.Context, m *hdptopics.Model, path string, o source.Options) ([]hdptopics.Code, error) {
	t, err := source.ReadTable(ctx, path, o)
	if err != nil {
		return nil, err
	}
	cell, err := codebookCells(t)
	if err != nil {
		return nil, err
	}
	r := codeReader{m: m, current: m.Codebook()}
	for i := range t.Rows {
		r.lossy = r.lossy || r.lostLetters(cell(i, "topic"), cell(i, "words"))
	}
	var codes []hdptopics.Code
	rows, rowOf := rowNumbers(t), map[int]int{}
	for i := range t.Rows {
		code, err := r.read(cell(i, "topic"), cell(i, "name"), cell(i, "theme"), cell(i, "key"))
		if first, repeated := rowOf[code.Topic]; err == nil && repeated {
			err = fmt.Errorf("topic %d is repeated from row %d; keep one of them", code.Topic, first)
		}
		if err != nil {
			return nil, fmt.Errorf("%s, row %d: %w", t.Name, rows[i], err)
		}
		codes, rowOf[code.Topic] = append(codes, code), rows[i]
	}
	if misfits := r.misfits(codes, rows, func(i int) string { return cell(i, "words") }); misfits != nil {
		return nil, fmt.Errorf("%s, %s. The codebook is of another model, or an update has changed those topics. Nothing was applied: "+
			"correct or delete those rows, or empty their words to apply them all the same", t.Name, strings.Join(misfits, "; "))
	}
	return codes, nil
}

// codebookCells returns a function that gives a row's cell in a column, or "" if there is no such column.
func codebookCells(t *source.Table) (func(row int, column string) string, error) {
	at := map[string]int{}
	for i, name := range []string{"topic", "name", "theme", "words", "key"} {
		is := func(heading string) bool { return strings.EqualFold(heading, name) }
		if at[name] = slices.IndexFunc(t.Header, is); at[name] < 0 && i < 3 {
			return nil, fmt.Errorf("%s has no column %q; a codebook needs topic, name and theme, as export --as codebook writes them", t.Name, name)
		} else if slices.ContainsFunc(t.Header[at[name]+1:], is) {
			return nil, fmt.Errorf("%s has two columns %q; keep one", t.Name, name)
		}
	}
	return func(row int, column string) string {
		if at[column] < 0 {
			return ""
		}
		return strings.TrimSpace(t.Rows[row][at[column]])
	}, nil
}

// rowNumbers numbers rows as a spreadsheet does, where a cell of several lines takes one.
func rowNumbers(t *source.Table) []int {
	rows, extra := slices.Clone(t.Lines), 0
	for i := 1; i < len(rows); i++ {
		extra += min(strings.Count(strings.Join(t.Rows[i-1], ""), "\n"), t.Lines[i]-t.Lines[i-1]-1)
		rows[i] -= extra
	}
	return rows
}

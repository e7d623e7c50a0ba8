package source

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/klauspost/compress/zstd"
	"github.com/xuri/excelize/v2"
)

// files maps slash paths to contents.
type files map[string]string

func (fs files) write(t testing.TB) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, content := range fs {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func (fs files) zip() string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(fs)) {
		w, _ := z.Create(name)
		w.Write([]byte(fs[name]))
	}
	z.Close()
	return b.String()
}

func (fs files) tar() string {
	var b bytes.Buffer
	w := tar.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(fs)) {
		w.WriteHeader(&tar.Header{Name: name, Size: int64(len(fs[name]))})
		w.Write([]byte(fs[name]))
	}
	w.Close()
	return b.String()
}

func gzipped(s string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	z.Write([]byte(s))
	z.Close()
	return b.String()
}

func zstded(s string) string {
	z, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	defer z.Close()
	return string(z.EncodeAll([]byte(s), nil))
}

// workbook has a sheet of notes, and then the rows.
func workbook(rows ...[]any) string {
	book := excelize.NewFile()
	defer book.Close()
	book.SetCellValue("Sheet1", "A1", "About this export")
	book.NewSheet("Data")
	for i, row := range rows {
		book.SetSheetRow("Data", fmt.Sprint("A", i+1), &row)
	}
	b, _ := book.WriteToBuffer()
	return b.String()
}

func docx(body string) string {
	return files{"[Content_Types].xml": "<Types/>", "word/document.xml": `<w:document xmlns:w="w"><w:body>` + body + `</w:body></w:document>`}.zip()
}

// A result is all that a Reader gives.
type result struct {
	documents []corpus.Document
	Report
	err error
}

func read(t testing.TB, o Options, paths ...string) (res result) {
	t.Helper()
	r, err := Open(paths, o)
	if err != nil {
		t.Fatal(err)
	}
	for d, err := range r.Documents(t.Context()) {
		if res.err = err; err == nil {
			res.documents = append(res.documents, d)
		}
	}
	res.Report = r.Report()
	return res
}

// rows gives each document as "id|group|time|text", with an error or the terms in place of the text.
func (r result) rows() (rows []string) {
	for _, d := range r.documents {
		when, text := "", d.Text
		if !d.Time.IsZero() {
			when = strings.TrimSuffix(d.Time.UTC().Format(time.DateTime), " 00:00:00")
		}
		if d.Err != nil {
			text = "!" + d.Err.Error()
		} else if d.Terms != nil {
			text = fmt.Sprint(d.Terms)
		}
		rows = append(rows, strings.Join([]string{d.ID, d.Group, when, text}, "|"))
	}
	return rows
}

func (r result) said() string {
	said := strings.Join(slices.Concat(r.Notes, r.Warnings), "\n")
	if r.err != nil {
		said += "\nerror: " + r.err.Error()
	}
	return said
}

// A reading is a folder, and what should come of it.
type reading struct {
	name    string
	files   files
	options Options
	want    []string // as by rows
	says    string   // within a note, a warning or the error
}

func check(t *testing.T, readings []reading) {
	t.Helper()
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			for _, content := range c.files {
				skipPDFIfShort(t, content)
			}
			got := read(t, c.options, c.files.write(t))
			if !slices.Equal(got.rows(), c.want) {
				t.Errorf("\n got %q\nwant %q\n%s", got.rows(), c.want, got.said())
			}
			if !strings.Contains(got.said(), c.says) || got.err != nil && !strings.Contains(c.says, "error: ") {
				t.Errorf("said\n%s\nwant %q", got.said(), c.says)
			}
		})
	}
}

func skipPDFIfShort(t *testing.T, content string) {
	if testing.Short() && strings.Contains(content, "%PDF-") {
		t.Skip("compiles PDFium")
	}
}

func one(name, content string) files { return files{name: content} }
func rows(want ...string) []string   { return want }

var auto Options

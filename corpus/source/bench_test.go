package source

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// BenchmarkDocuments reads large inputs from disk and drops the documents.
func BenchmarkDocuments(b *testing.B) {
	const post = "Ferry tickets cost more than last year, says @harbourdesk #travel https://t.co/Ab3x at the café"
	lines := func(n int, header, format string) func(string) error {
		return func(dir string) error {
			text := bytes.NewBufferString(header)
			for i := range n {
				fmt.Fprintf(text, format, 1221739807711232001+i, post)
			}
			return os.WriteFile(filepath.Join(dir, "input"), text.Bytes(), 0o666)
		}
	}
	tinyFiles := func(dir string) (err error) {
		for i := 0; i < 100_000 && err == nil; i++ {
			err = os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".txt")), []byte(post+"\n"), 0o666)
		}
		return err
	}
	for _, c := range []struct {
		name    string
		write   func(dir string) error
		options Options
	}{
		{"1M-lines", lines(1e6, "", "%[2]s %[1]d\n"), Options{}},
		{"1M-piped", lines(1e6, "", "%d|Thu Apr 09 01:31:50 +0000 2015|%s\r\n"), Options{}},
		{"1M-csv", lines(1e6, "id,date,text\n", "%d,2015-04-09 01:31:50,\"%s\"\n"), Options{}},
		{"1M-jsonl", lines(1e6, "", `{"id":%d,"created_at":"2015-04-09T01:31:50Z","lang":"en","text":"%s"}`+"\n"), Options{}},
		{"100k-files", tinyFiles, Options{}},
		{"100MB-document", lines(880_000, "", "%d %s "), Options{Per: "file"}},
		{"100M-tokens", lines(1e6, "", "%[2].1s"+strings.Repeat(" w1234", 99)+"\n"), Options{Format: "tokens"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			dir := b.TempDir()
			if err := c.write(dir); err != nil {
				b.Fatal(err)
			}
			r, err := Open([]string{dir}, c.options)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				for d, err := range r.Documents(b.Context()) {
					if err != nil || d.Err != nil {
						b.Fatal(err, d.Err)
					}
				}
			}
			b.ReportMetric(float64(r.Report().Documents), "documents")
		})
	}
}

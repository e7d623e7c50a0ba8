package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"golang.org/x/text/encoding/unicode"
)

var articles = files{"news/a/1.txt": "first", "news/a.txt": "second", "news/b/1.txt": "third", "news/.DS_Store": "x"}

var articleRows = rows("a/1.txt|a||first", "a.txt|||second", "b/1.txt|b||third")

var folderReadings = []reading{
	{"what is skipped", files{"a.txt": "x", ".git/b": "y", "c.txt": "\x89PNG\r\n", "d": "\x00\x01\x02\x03", "e.svg": `<?xml version="1.0"?><svg>z</svg>`, "out/.hdptopics": "", "out/topics.csv": "z"}, auto,
		rows("a.txt|||x"), "skipped 1 hidden file, 1 folder of results, 3 binary files"},
	{"zip", one("a.zip", articles.zip()), auto, articleRows, "skipped 1 hidden file"},
	{"tar", one("a.tgz", gzipped(articles.tar())), auto, articleRows, ""},
	{"zip among files", files{"a.zip": files{"x/1": "one", "y/1.gz": gzipped("two")}.zip(), "b": "three"}, auto,
		rows("a.zip/x/1|x||one", "a.zip/y/1.gz|y||two", "b|||three"), ""},
	{"a member without a name", one("a.zip", files{"": "one", "b": "two"}.zip()), auto, rows("unnamed|||one", "b|||two"), ""},
	{"gzip cut off", one("a.gz", strings.TrimSuffix(gzipped("a\nb\n"), "\x00")), auto, rows("a.gz:1|||a", "a.gz:2|||b", "a.gz|||!cut off before its end"), ""},
	{"packed too deep", one("a", gzipped(gzipped(gzipped(gzipped(gzipped("x")))))), auto, nil, "error: a: packed deeper"},
	{"mixed encodings", files{"a": "caf\xE9 au lait", "b": "\xCF\xF0\xE8\xE2\xE5\xF2, \xEA\xE0\xEA \xE4\xE5\xEB\xE0", "c": "\xFF\xFEo\x00k\x00"}, auto,
		rows("a|||café au lait", "b|||Привет, как дела", "c|||ok"), "b: text that is not UTF-8 was read as windows-1251, a guess"},
	{"the encoding is given", one("a", "caf\x8E"), Options{Encoding: "macroman"}, rows("a:1|||café"), ""},
	{"the wrong encoding is given", one("a", "caf\xE9"), Options{Encoding: "utf-8"}, rows("a:1|||caf\uFFFD"), "some bytes mean nothing in utf-8"},
}

func TestFolders(t *testing.T) { check(t, folderReadings) }

func allReadings() []reading {
	return slices.Concat(textReadings, tableReadings, jsonReadings, documentReadings, folderReadings, guessReadings, timeReadings, privateReadings,
		mailReadings, literatureReadings, chatReadings, transcriptReadings, surveyReadings, newsReadings)
}

// Each file of text in the other tests is saved again as other programs would.
func TestSavedAnotherWay(t *testing.T) {
	wide := func(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
		return func(s string) string {
			s, _ = unicode.UTF16(order, mark).NewEncoder().String(s)
			return s
		}
	}
	ends := func(end string) func(string) string { return strings.NewReplacer("\r\n", end, "\n", end).Replace }
	for way, save := range map[string]func(string) string{
		"BOM": func(s string) string { return "\uFEFF" + s }, "CRLF": ends("\r\n"), "CR": ends("\r"), "gzip": gzipped,
		"UTF-16": wide(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE without BOM": wide(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		var readings []reading
		for _, c := range allReadings() {
			saved := files{}
			for name, content := range c.files {
				if strings.ToValidUTF8(content, "") == content && len(content) > 1 && !strings.Contains(content, "\x00") && !strings.HasPrefix(content, "%PDF") {
					content = save(content)
				}
				saved[name] = content
			}
			c.name, c.files = way+"/"+c.name, saved
			readings = append(readings, c)
		}
		check(t, readings)
	}
}

func TestNames(t *testing.T) {
	dir := files{"x/a/1": "p", "x/b/1": "q", "x/b/cafe\u0301": "r"}.write(t)
	for paths, want := range map[string]string{
		"x":                "a/1|a||p b/1|b||q b/café|b||r",
		"x/a x/b x/b":      "a/1|a||p b/1|b||q b/café|b||r",
		"x/a/1 x/b/1":      "a/1|a||p b/1|b||q",
		"x/a/1":            "1:1|||p",
		"x/a/../b/1 x/a/1": "b/1|b||q a/1|a||p",
	} {
		var full []string
		for p := range strings.FieldsSeq(paths) {
			full = append(full, filepath.Join(dir, p))
		}
		if got := strings.Join(read(t, auto, full...).rows(), " "); got != want {
			t.Errorf("%s: got %s, want %s", paths, got, want)
		}
	}
}

func TestLinksAndExclusions(t *testing.T) {
	dir := files{"in/a": "a", "in/out/b": "b", "elsewhere/c": "c", "d": "d"}.write(t)
	for link, target := range map[string]string{"in/self": ".", "in/up": "..", "in/twin": "a", "in/x": "../elsewhere", "in/y": "../elsewhere", "elsewhere/back": "../in", "in/z": "z"} {
		if err := os.Symlink(filepath.FromSlash(target), filepath.Join(dir, link)); err != nil {
			t.Skip(err)
		}
	}
	got := read(t, Options{Exclude: []string{filepath.Join(dir, "in", "out"), "missing"}}, filepath.Join(dir, "in"))
	if want := rows("a|||a", "x/c|x||c", "z|||!a link that leads nowhere"); !slices.Equal(got.rows(), want) || got.Skipped != 6 {
		t.Errorf("got %q\n%s", got.rows(), got.said())
	}
}

func TestOpenRefuses(t *testing.T) {
	for _, o := range []Options{{Format: "doc"}, {Per: "page"}, {Encoding: "klingon"}, {DateOrder: "ymd"}} {
		if _, err := Open([]string{"."}, o); !errors.Is(err, ErrOption) {
			t.Errorf("%+v: %v", o, err)
		}
	}
	if _, err := Open([]string{"missing"}, auto); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "missing: ") {
		t.Errorf("a missing path: %v", err)
	}
}

func TestReportSumsUp(t *testing.T) {
	folder := files{}
	for i := range 25 {
		folder[fmt.Sprintf("%02d.csv", i)] = "text,n\ncaf\xE9 noir,1\nx,2,3\n"
	}
	got := read(t, auto, folder.write(t))
	if got.Files != 25 || got.Documents != 50 || got.Unreadable != 25 || len(got.Notes) != 3 || len(got.Warnings) != 11 ||
		!strings.HasSuffix(got.said(), "and 15 more unreadable records") {
		t.Errorf("%+v", got.Report)
	}
}

func TestPipeAnswersEachLine(t *testing.T) {
	for _, c := range []struct {
		options Options
		lines   []string
	}{
		{auto, []string{"Well, it rains", "", "caf\xE9"}},
		{auto, []string{"1,000 people marched,they say", "b"}},
		{auto, []string{"[BREAKING] ferry sinks", "b"}},
		{auto, []string{`{"id":1,"text":"a","date":"01/02/2024"}`, `{"text":`, "plain", `{ "text": "b" }`}},
		{auto, []string{"1|2015-04-10|a", "2|2015-04-11|b"}},
		{Options{Format: "tokens"}, []string{"", "1,2"}},
	} {
		synctest.Test(t, func(t *testing.T) {
			in, out := io.Pipe()
			c.options.Stdin = in
			r, _ := Open([]string{"-"}, c.options)
			ctx, cancel := context.WithCancel(t.Context())
			answers := make(chan error, 10)
			go func() {
				for _, err := range r.Documents(ctx) {
					answers <- err
				}
			}()
			for i, line := range c.lines {
				io.WriteString(out, line+"\n")
				if synctest.Wait(); len(answers) != i+1 {
					t.Errorf("%d answers after %q", len(answers), c.lines[:i+1])
				}
			}
			cancel()
			if synctest.Wait(); len(answers) != len(c.lines)+1 {
				t.Errorf("%q: no end after the context's", c.lines)
			}
			out.Close()
		})
	}
}

func TestPipeDoesNotDependOnTiming(t *testing.T) {
	for _, c := range allReadings() {
		for _, content := range c.files {
			c.options.Stdin = strings.NewReader(content)
			whole := read(t, c.options, "-")
			c.options.Stdin = iotest.OneByteReader(strings.NewReader(content))
			if slow := read(t, c.options, "-"); !slices.Equal(slow.rows(), whole.rows()) || slow.said() != whole.said() {
				t.Errorf("%s: %q at once, %q byte by byte", c.name, whole.rows(), slow.rows())
			}
		}
	}
	got := read(t, Options{Stdin: strings.NewReader("id,text\n1,a b\n")}, "-")
	if !slices.Equal(got.rows(), rows("1|||a b")) {
		t.Errorf("CSV from a pipe gave %q", got.rows())
	}
}

func TestConsumerMayStop(t *testing.T) {
	for _, c := range allReadings() {
		r, _ := Open([]string{c.files.write(t)}, c.options)
		for range r.Documents(t.Context()) {
			break // the runtime panics if the iterator goes on
		}
		if n := r.Report().Documents; n != min(len(c.want), 1) {
			t.Errorf("%s: read %d documents", c.name, n)
		}
	}
}

// repeated is an endless stream of one byte.
type repeated byte

func (b repeated) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(b)
	}
	return len(p), nil
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("reads hundreds of megabytes")
	}
	long := io.MultiReader(strings.NewReader("a b\n"), io.LimitReader(repeated('x'), format.MaxRecord+1), strings.NewReader("\nc\n"))
	if got, want := read(t, Options{Stdin: long}, "-").rows(), rows("stdin:1|||a b", "stdin:2|||!"+format.ErrRecordSize.Error(), "stdin:3|||c"); !slices.Equal(got, want) {
		t.Errorf("a long line gave %.100q", got)
	}
	bomb := strings.Repeat(zstded(strings.Repeat("x", 1<<20)), 4096)
	check(t, []reading{{"a bomb", files{"a": bomb[:len(bomb)/4], "b": "b"}, auto, rows("a|||!"+format.ErrExpansion.Error(), "b|||b"), ""}})
}

func TestBombOfLinesIsRefusedWhole(t *testing.T) {
	bomb := strings.Repeat(zstded(strings.Repeat("the same line again\n", 50_000)), 300)
	check(t, []reading{
		{"alone", one("a", bomb), auto, nil, "error: a: unpacks to more"},
		{"among files", files{"a": bomb, "b": "b"}, auto, rows("a|||!"+format.ErrExpansion.Error(), "b|||b"), ""},
	})
}

func TestColumnLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("reads a million columns")
	}
	wide := strings.NewReader(strings.Repeat("1,", 1<<20) + "1\n")
	if _, err := ReadTable(t.Context(), "-", Options{Stdin: wide}); err == nil || !strings.Contains(err.Error(), "limit of 1,048,576") {
		t.Error(err)
	}
}

func TestBagLimitIsForEachBag(t *testing.T) {
	if testing.Short() {
		t.Skip("spells out 12 million words")
	}
	r, _ := Open([]string{"-"}, Options{Format: "ldac", Stdin: strings.NewReader(strings.Repeat("1 0:100000\n", 120))})
	for d, err := range r.Documents(t.Context()) {
		if err != nil || len(d.Terms) != 100_000 {
			t.Fatal(d.Source, err, d.Err)
		}
	}
}

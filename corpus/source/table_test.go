package source

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
)

var tableReadings = []reading{
	{"long ids and equal texts", one("a.csv", "id,text\n1221739807711232001,same\n1221739807711232001,same\n7.0,same\n"), auto,
		rows("1221739807711232001|||same", "1221739807711232001|||same", "7|||same"), `text from "text"; id from "id"`},
	{"rounded ids", one("a.csv", "id,text\n1.22174E+18,a\n"), auto, rows("1.22174E+18|||a"), "looks rounded"},
	{"two texts", one("a.csv", "ask,reply\nwhy is it so,because it has to be so\nand who says that,all of us say that now\n"), auto,
		rows("a.csv:2|||because it has to be so", "a.csv:3|||all of us say that now"), `text from "reply", though "ask" could be it`},
	{"chosen columns", one("a.csv", "Key No,Head,Body,Kind,When\nk,h,b,g,2024-01-31\n"), Options{TextField: "head,3", IDField: "key_no", GroupField: "Kind", TimeField: "none"},
		rows("k|g||h\n\nb"), ""},
	{"a column that is not there", one("a.csv", "id,text\n1,a\n"), Options{TextField: "body"}, nil, `error: a.csv: --text-field "body" is not among id, text`},
	{"no header", one("a.tsv", "spam\tWin a prize right now\nham\t\"Fine\" he said to me\nham\t\"See you at the gate\n"), auto,
		rows("a.tsv:1|||Win a prize right now", `a.tsv:2|||"Fine" he said to me`, `a.tsv:3|||"See you at the gate`), "no header"},
	{"one column", one("a.csv", "text\nwell, yes\n\"no, never\"\n"), auto, rows("a.csv:2|||well, yes", "a.csv:3|||no, never"), ""},
	{"one column without a header", one("a.csv", "the ferry is late\nwell, so is the bus\nwe walk home then\n"), auto,
		rows("a.csv:1|||the ferry is late", "a.csv:2|||well, so is the bus", "a.csv:3|||we walk home then"), ""},
	{"pandas", one("a.csv", ",text\n0,a b\n1,c d\n"), auto, rows("0|||a b", "1|||c d"), ""},
	{"single quotes", one("a.csv", "'id';'text'\n'1';'it''s; fine'\n"), auto, rows("1|||it's; fine"), "semicolons"},
	{"backslashes", one("a.csv", `text,id`+"\n"+`"say \"no\", then go",1`+"\n"), auto, rows(`1|||say "no", then go`), ""},
	{"bad rows", one("a.csv", "id,text,n\n1,\"open,5\n2,\"two\nlines\",6\n3,a,b,7\n4\n5,fine,8\n6,good,9\n"), auto,
		rows(`1|||"open`, "2|||two\nlines", "a.csv:5|||!4 cells, where the table has 3", "a.csv:6|||!1 cell, where the table has 3", "5|||fine", "6|||good"),
		"a.csv:5: 4 cells"},
	{"strict", one("a.csv", "id,text,n\n1,a,1\n2\n3,c,1\n"), Options{Strict: true}, rows("1|||a"), "error: a.csv:3: 1 cell"},
	{"markup", one("a.csv", "label,review\nup,<p>Good<br />film</p>\ndown,x<y and y>z\n"), auto, rows("a.csv:2|up||Good\nfilm", "a.csv:3|down||x<y and y>z"), "HTML tags"},
	{"numbers only", one("a.csv", "x,y\n1,2\n3,4\n"), auto, nil, "error: a.csv: no column or field holds free text: \"x\" has numbers"},

	{"a later date shows the order", one("a.csv", "date,text\n01/02/2024,a\n13/02/2024,b\n"), auto,
		rows("a.csv:2||2024-02-01|a", "a.csv:3||2024-02-13|b"), `a.csv:3: dates have the day first`},
	{"no date shows the order", one("a.csv", "date,text\n01/02/2024,a\n03/03/2024,b\n"), auto,
		rows("a.csv:2|||a", "a.csv:3||2024-03-03|b"), `a.csv:2: "01/02/2024" could have the day or the month first`},
	{"the order is given", one("a.csv", "date,text\n01/02/2024,a\n13/02/2024,b\n"), Options{DateOrder: "mdy"},
		rows("a.csv:2||2024-01-02|a", "a.csv:3|||b"), `a.csv:3: "13/02/2024" cannot be read as a date`},

	{"xlsx", one("a", workbook([]any{"Posts"}, nil, []any{"id", "date", "text"},
		[]any{int64(1221739807711232001), time.Date(2024, 1, 2, 3, 4, 5, 0, time.UTC), "a b"}, []any{2, nil})), auto,
		rows("1221739807711232001||2024-01-02 03:04:05|a b", "2|||"), `read only "Data"`},
	{"broken xlsx", one("a.xlsx", files{"xl/workbook.xml": "<"}.zip()), auto, nil, "error: a.xlsx: "},
	{"xls", one("a.xls", "\xD0\xCF\x11\xE0\x00\x00"), auto, nil, "error: a.xls: an old or encrypted Office file"},
}

func TestTables(t *testing.T) { check(t, tableReadings) }

func TestTableSavedAnotherWay(t *testing.T) {
	const header, body = "id,when,text,score\n", "1,2024-03-14,\"Café, at last\",1.5\n2,2024-03-02,The plan works,2\n3,2024-03-05,No coffee today,3\n"
	const clean = header + body
	separated := func(s string) string { return strings.ReplaceAll(strings.ReplaceAll(clean, ",", s), s+" at", ", at") }
	for name, content := range map[string]string{
		"clean": clean, "semicolons": separated(";"), "tabs": separated("\t"), "bars": separated("|"), "spaced": separated(", "),
		"sep line": "sep=;\n" + separated(";"), "fenced": "```csv\n" + clean + "```\n",
		"title": "Survey,,,\n,,,\n" + clean, "details": "Exported,2024-04-01\nBy,Ann\n\n" + clean, "group names": "Post,,,Rating\n" + clean,
		"units": header + "-,-,,-\n" + body, "totals": clean + "Total,,,6.5\n", "empty rows": header + "\n,,,\n" + body + " \n,,,\n",
		"last separator": strings.ReplaceAll(clean, "\n", ",\n"), "old Mac": strings.ReplaceAll(clean, "\n", "\r"),
		"code page": strings.ReplaceAll(clean, "é", "\xE9"), "gzip": gzipped(clean),
	} {
		for _, file := range []string{"a.csv", "a.txt"} {
			path := filepath.Join(one(file, content).write(t), file)
			want := rows("1||2024-03-14|Café, at last", "2||2024-03-02|The plan works", "3||2024-03-05|No coffee today")
			if got := read(t, auto, path); !slices.Equal(got.rows(), want) {
				t.Errorf("%s, as %s: got %q\n%s", name, file, got.rows(), got.said())
			}
			table, err := ReadTable(t.Context(), path, auto)
			const cells = "[id when text score] [[1 2024-03-14 Café, at last 1.5] [2 2024-03-02 The plan works 2] [3 2024-03-05 No coffee today 3]]"
			if err != nil || fmt.Sprint(table.Header, table.Rows) != cells {
				t.Errorf("%s, as %s: ReadTable gave %v, %v", name, file, table, err)
			}
		}
	}
}

func TestReadTable(t *testing.T) {
	for content, want := range map[string]string{
		"1,2\n\n3,4\n":                 `["column 1" "column 2"] [["1" "2"] ["3" "4"]] [1 3]`,
		"1.5,NA\n2.5,3\n4,5\n":         `["column 1" "column 2"] [["1.5" "NA"] ["2.5" "3"] ["4" "5"]] [1 2 3]`,
		"speed\n1\n2\n":                `["speed"] [["1"] ["2"]] [2 3]`,
		"a;b\n1,5;2,5\n3,5;4,5\n":      `["a" "b"] [["1,5" "2,5"] ["3,5" "4,5"]] [2 3]`,
		"1,5;2,5\n3,5;4,5\n":           `["column 1" "column 2"] [["1,5" "2,5"] ["3,5" "4,5"]] [1 2]`,
		"x\n1,5\n2,5\n":                `["x"] [["1,5"] ["2,5"]] [2 3]`,
		"x y\n1 2.5\n3  4\n":           `["x" "y"] [["1" "2.5"] ["3" "4"]] [2 3]`,
		"x,y\nr,1,2\ns,3,4\nt,5,6\n":   `["column 1" "x" "y"] [["r" "1" "2"] ["s" "3" "4"] ["t" "5" "6"]] [2 3 4]`,
		"x,y\nm,kg\n1,2\n3,4\n":        `["x" "y"] [["1" "2"] ["3" "4"]] [3 4]`,
		"x,y\n-,-\n1,2\n3,4\n":         `["x" "y"] [["1" "2"] ["3" "4"]] [3 4]`,
		"x,y\n-,7\n1,2\n3,4\n":         `["x" "y"] [["-" "7"] ["1" "2"] ["3" "4"]] [2 3 4]`,
		"cap,gill\nred,thin\nred,wide": `["cap" "gill"] [["red" "thin"] ["red" "wide"]] [2 3]`,
		"x,y\n1,2\n3,4,5\n":            "stdin:3: 3 cells, where the table has 2",
		"x,y\n":                        "stdin: the table has no rows",
		"":                             "stdin: the table has no rows",
		`[{"x":1}]`:                    "stdin: not a CSV, TSV or xlsx table",
		"\x89PNG\r\n":                  "stdin: not a CSV, TSV or xlsx table",
		workbook([]any{"x", "y"}, []any{1.5, "a"}, []any{2}): `["x" "y"] [["1.5" "a"] ["2" ""]] [2 3]`,
	} {
		table, err := ReadTable(t.Context(), "-", Options{Stdin: strings.NewReader(content)})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%q %q %v", table.Header, table.Rows, table.Lines)
		}
		if got != want {
			t.Errorf("%.40q:\n got %s\nwant %s", content, got, want)
		}
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	alphabet := []rune("ab é\"'\\,;|\t\n")
	for range 500 {
		var b strings.Builder
		w := csv.NewWriter(&b)
		w.Comma = rune("\t;|,"[rng.IntN(len("\t;|,"))])
		w.Write([]string{"id", "text", "n"})
		var want []string
		for i := range 1 + rng.IntN(8) {
			text := ""
			for range rng.IntN(8) {
				text += string(alphabet[rng.IntN(len(alphabet))])
			}
			w.Write([]string{fmt.Sprint(i), text, "1"})
			want = append(want, fmt.Sprint(i, "|||", strings.TrimSpace(debris.Unescape(strings.TrimSpace(text)))))
		}
		w.Flush()
		if got := read(t, Options{Format: "csv", TextField: "text", Stdin: strings.NewReader(b.String())}, "-"); !slices.Equal(got.rows(), want) {
			t.Fatalf("%q gave %q", b.String(), got.rows())
		}
	}
}

func TestCellsLongerThanTheHead(t *testing.T) {
	speech := strings.Repeat("21.\tWe met, we talked; and \"so\" it ended.\n", 2000)
	for _, header := range [][]string{nil, {"id", "words", "n"}} {
		for _, name := range []string{"a.csv", "a.txt"} {
			var b strings.Builder
			csv.NewWriter(&b).WriteAll([][]string{header, {"1", speech, "7"}, {"2", speech, "8"}})
			text := strings.TrimSpace(speech)
			if got := read(t, auto, one(name, b.String()).write(t)); !slices.Equal(got.rows(), rows("1|||"+text, "2|||"+text)) {
				t.Errorf("%s with the header %q: %s", name, header, got.said())
			}
		}
	}
}

package source

import (
	"fmt"
	"strings"
	"testing"
)

const wrappedProse = `The harbour closed on Monday after a storm had thrown two of the
ferries against the pier, and it will stay shut until divers have
looked at the piles and at the wall that stands behind them all.

Traders on the quay say that they were given no warning, and that
the week before the fair is the one in which they earn the most.
`

var textReadings = []reading{
	{"a post a line", one("a.txt", "one, two\n\n the and of \nhttp://a.example/b"), auto,
		rows("a.txt:1|||one, two", "a.txt:3|||the and of", "a.txt:4|||http://a.example/b"), "skipped 1 blank line"},
	{"sentences with commas are no table", one("a", "Well, it rains\nYes, it does\nSo, we stay\nFine, we stay\n"), auto,
		rows("a:1|||Well, it rains", "a:2|||Yes, it does", "a:3|||So, we stay", "a:4|||Fine, we stay"), "a document a line"},
	{"brackets are no JSON", one("a", "[BREAKING] ferry sinks\n{sigh} again\n"), auto,
		rows("a:1|||[BREAKING] ferry sinks", "a:2|||{sigh} again"), ""},
	{"an empty file keeps its row", files{"a.txt": "first", "b.txt": "", "c.txt": "third\nline"}, auto,
		rows("a.txt|||first", "b.txt|||", "c.txt|||third\nline"), "a document a file"},
	{"subfolders are groups", files{"sport/1": "goal", "tech/new/1": "chip", "z": "loose"}, auto,
		rows("sport/1|sport||goal", "tech/new/1|tech/new||chip", "z|||loose"), ""},
	{"files of posts are groups", files{"ann.txt": "@a 1\n#be 2\n3\n", "bob.txt": "@c 4\n5 http://x\n6\n"}, auto,
		rows("ann.txt:1|ann||@a 1", "ann.txt:2|ann||#be 2", "ann.txt:3|ann||3", "bob.txt:1|bob||@c 4", "bob.txt:2|bob||5 http://x", "bob.txt:3|bob||6"), ""},
	{"an article among lists", files{"a": "@a\n@b\n@c", "b": "@d\n@e\n@f", "c": "Title\n\nBody"}, auto,
		rows("a:1|a||@a", "a:2|a||@b", "a:3|a||@c", "b:1|b||@d", "b:2|b||@e", "b:3|b||@f", "c|||Title\n\nBody"), ""},
	{"indented lines are no table", one("a", "1\tWhat is it\n\tIt is a boat\n\tand it floats\n2\tWho has it\n3\tWho wants it"), auto,
		rows("a:1|||1\tWhat is it", "a:2|||It is a boat", "a:3|||and it floats", "a:4|||2\tWho has it", "a:5|||3\tWho wants it"), ""},
	{"lone wrapped prose", one("a.txt", wrappedProse), auto,
		rows("a.txt:1|||"+strings.Split(wrappedProse, "\n\n")[0], "a.txt:5|||"+strings.TrimSpace(strings.Split(wrappedProse, "\n\n")[1])), "a document a paragraph"},
	{"per file", one("a.txt", "a\nb\n"), Options{Per: "file"}, rows("a.txt|||a\nb"), ""},
	{"per paragraph", files{"a.txt": "a\nb\n \nc\n", "b.md": "# d\n\ne\n"}, Options{Per: "paragraph"},
		rows("a.txt:1|a||a\nb", "a.txt:4|a||c", "b.md#1|b||d", "b.md#2|b||e"), ""},
	{"per file joins records", one("a.csv", "id,text\n1,a b\n2,c d\n"), Options{Per: "file"}, rows("a.csv|||a b\nc d"), ""},
	{"terminal colours", one("a.txt", "\x1b[31mred\x1b[0m\u00A0alert\x00\nb"), auto, rows("a.txt:1|||red alert", "a.txt:2|||b"), ""},
	{"a field that cannot apply", one("a.txt", "a b\nc d"), Options{TextField: "body"}, rows("a.txt:1|||a b", "a.txt:2|||c d"), "--text-field does not apply"},

	{"piped", one("a.txt", "1|Thu Apr 09 01:31:50 +0000 2015|a | b\t\t\n\"2|2015-04-10|say \"\"no\"\"\"\t\nbroken\n3|2015-04-11|\"open\n"), auto,
		rows("1||2015-04-09 01:31:50|a | b", `2||2015-04-10|say "no"`, "a.txt:3|||!not of the form id|date|text", `3||2015-04-11|"open`), "a.txt:3: not of the form"},
	{"piped below a title", one("a.txt", "My export\n\n1|2015-04-10|the first one\n2|2015-04-11|the second one\n3|2015-04-12|and a third\n"), auto,
		rows("1||2015-04-10|the first one", "2||2015-04-11|the second one", "3||2015-04-12|and a third"), "skipped 1 row above"},

	{"tokens", one("a", "The  a\tb,c\n\nx\u00A0y\n"), Options{Format: "tokens"}, rows("a:1|||[The a b,c]", "a:2|||[]", "a:3|||[x\u00A0y]"), ""},
	{"LDA-C", files{"a.dat": "2 0:1 1:2.0\n0\n2 0:1\n1 7:1\n1 0:0.5\n1 2:1", "vocab.txt": "ant\nbee\ncow\n"}, auto,
		rows("a.dat:1|||[ant bee bee]", "a.dat:2|||[]", `a.dat:3|||!starts with "2", but has 1 word`, "a.dat:4|||!has a word beyond the 3 of the vocabulary",
			`a.dat:5|||!"0.5" is not a whole number from 0 to 2^31`, "a.dat:6|||[cow]"), "words from vocab.txt"},
	{"LDA-C without words", one("a", "1 5:2\n1 0:2000000000\n"), auto,
		rows("a:1|||[5 5]", "a:2|||!the counts add up to more than the limit of 10,000,000 words"), "no vocabulary"},
	{"UCI", files{"docword.k.txt.gz": gzipped("4\n2\n3\n1 1 1\n1 2 2\n3 2 1\n"), "vocab.k.txt": "ant\nbee\n", "vocab.other.txt": "x\ny\n"}, auto,
		rows("docword.k.txt.gz#1|||[ant bee bee]", "docword.k.txt.gz#2|||[]", "docword.k.txt.gz#3|||[bee]", "docword.k.txt.gz#4|||[]"), ""},
	{"UCI of a billion documents", one("a", "1000000000\n2\n1\n1 1 1\n"), auto, nil, "error: a: declares more than the limit"},
	{"Matrix Market by columns, cut off", files{"a.mm": "%%MatrixMarket matrix coordinate real general\n% x\n2 2 4\n2 1 1\n1 2 1.0\n2 2 1\n", "a.mm.vocab": "ant\nbee"}, auto,
		rows("a.mm#1|||[bee]", "a.mm#2|||[ant bee]", "a.mm|||!declares 4 entries, but has 3"), ""},
	{"a text about vocabulary", files{"vocabulary.txt": "On words", "b.txt": "On deeds"}, auto, rows("b.txt|||On deeds", "vocabulary.txt|||On words"), ""},
}

func TestText(t *testing.T) { check(t, textReadings) }

func TestLinesOrFiles(t *testing.T) {
	const sentence = "The council met again to talk about the bridge.\n"
	for _, c := range []struct {
		name    string
		files   int
		content string
		each    int
	}{
		{"a few lists", 3, strings.Repeat(sentence, 30), 30},
		{"reviews with a sentence a line", 200, strings.Repeat(sentence, 30), 1},
		{"timelines", 200, strings.Repeat("@ann "+sentence, 5), 5},
		{"a few long articles", 3, strings.Repeat(sentence+"\n", 200), 1},
		{"a few books", 3, strings.Repeat(wrappedProse+"\n", 200), 1},
	} {
		folder := files{}
		for i := range c.files {
			folder[fmt.Sprint(i)] = c.content
		}
		if got := read(t, auto, folder.write(t)); got.Documents != c.files*c.each || len(got.Notes) != 1 {
			t.Errorf("%s: want %d documents and one note, got\n%s", c.name, c.files*c.each, got.said())
		}
	}
}

func TestProseKeepsItsFile(t *testing.T) {
	paragraph := strings.Repeat("The council met again to talk about the bridge. ", 10)
	for name, content := range map[string]string{
		"numbered with tabs":   strings.Repeat("21.\t"+paragraph+"\n", 30),
		"bare numbers":         strings.Repeat("21\t"+paragraph+"\n", 30),
		"a paragraph a line":   strings.Repeat(paragraph+"\n", 30),
		"wrapped without gaps": strings.Repeat(strings.ReplaceAll(wrappedProse, "\n\n", "\n"), 30),
	} {
		got := read(t, auto, files{"a.txt": content, "b.txt": content, "c.txt": content}.write(t))
		if got.Documents != 3 || got.documents[0].Text != strings.TrimSpace(content) || got.Warnings != nil {
			t.Errorf("%s: %s", name, got.said())
		}
	}
}

func TestParagraphsWithoutBlankLines(t *testing.T) {
	paragraph := strings.Repeat("The council met again to talk about the bridge. ", 3) + "It was\nwrapped.”"
	for end, want := range map[string]int{"\n": 30, " \r\n": 30, " ": 1} {
		got := read(t, Options{Per: "paragraph"}, one("a.txt", strings.Repeat(paragraph+end, 30)).write(t))
		if got.Documents != want || want > 1 && got.documents[29].Text != paragraph {
			t.Errorf("with %q after each: %s", end, got.said())
		}
	}
}

func TestPassages(t *testing.T) {
	const sentence = "The council met again to talk about the bridge. "
	for name, text := range map[string]string{
		"a.txt": strings.Repeat(sentence, 300), "b.md": strings.Repeat(sentence+sentence+"\n\n", 150), "c.html": strings.Repeat("议会再次开会讨论这座桥。", 450),
	} {
		dir := one(name, text).write(t)
		got, joined := read(t, auto, dir), ""
		for _, d := range got.documents {
			if joined += d.Text; !strings.HasSuffix(d.Text, ".") && !strings.HasSuffix(d.Text, "。") {
				t.Errorf("%s ends within a sentence", d.ID)
			}
		}
		unspaced := strings.NewReplacer(" ", "", "\n", "").Replace
		if got.Documents < 9 || got.Documents > 27 || unspaced(joined) != unspaced(text) || !strings.Contains(got.said(), "cut into passages") {
			t.Errorf("%s: %s", name, got.said())
		}
		if n := read(t, Options{KeepWhole: true}, dir).Documents + read(t, Options{Per: "file"}, dir).Documents; n != 2 {
			t.Errorf("%s: cut against the options", name)
		}
	}
}

func TestStructureIsNamed(t *testing.T) {
	for lines, want := range map[string]string{
		"BEGIN:VEVENT\nSUMMARY:Choir\nEND:VEVENT\n":            "tagged fields",
		"- name: ferry\n  says: it is late\n":                  "tagged fields",
		"2024-03-01 10:00:01 INFO the server is up\n":          "time stamps",
		"INSERT INTO posts VALUES (1, 'the ferry is late');\n": "program code",
		"{'id': 1, 'text': 'the ferry is late'}\n":             "program code",
		"<row>the ferry is late</row>\n":                       "XML",
		"Update: the ferry is late\nWe walk\nSo be it\n":       "",
	} {
		got := read(t, auto, one("a.dat", strings.Repeat(lines, 10)).write(t))
		if warned := strings.Join(got.Warnings, ""); !strings.Contains(warned, want) || want == "" && warned != "" {
			t.Errorf("%q: %s", lines, got.said())
		}
	}
}

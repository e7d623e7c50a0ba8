package source

import (
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source/internal/pdftext/pdftest"
)

const multipartMail = "From: a@example.org\r\nMessage-ID: <m1@example.org>\r\nDate: Thu, 9 Apr 2015 03:00:00 +0200 (CEST)\r\n" +
	"Subject: Re: =?iso-8859-1?q?Caf=E9?=\r\n news\r\nContent-Type: multipart/mixed; boundary=o\r\n\r\n" +
	"--o\r\nContent-Type: multipart/alternative; boundary=i\r\n\r\n" +
	"--i\r\nContent-Type: text/plain; charset=koi8-r\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\nBob wrote:\r\n> old\r\n=C4=C1, ne=\r\nw\r\n" +
	"--i\r\nContent-Type: text/html\r\n\r\n<p>twice</p>\r\n--i--\r\n" +
	"--o\r\nContent-Type: text/plain\r\nContent-Disposition: attachment\r\n\r\nattached\r\n--o--\r\n"

var documentReadings = []reading{
	{"HTML", one("a", "<!DOCTYPE html><meta charset=koi8-r><title>T</title><style>p{}</style><nav><nav>a</nav>b</nav><p>un<b>told</b> &amp;\n \xC4\xC1<script>1<2</script><td>x<td>y"), auto,
		rows("a|||T\n\nuntold & да\n\nx y"), "koi8-r"},
	{"a menu that is never closed", one("a.html", "<nav>Home<p>The story"), auto, rows("a.html|||Home\n\nThe story"), ""},
	{"hidden HTML", one("a.html", `<style>.modal,#ad{display:none} .tab{display:none} .tab.on{display:block} @media print{.story{display:none}}</style><body hidden>
<p class=story>one <img hidden>two<p hidden>no<p>three</p><div style="color:red; Display : none"><div>no</div>no</div><x-y class="a modal">no</x-y><b id=ad>no</b>
<dialog>no</dialog><div class="tab on">four</div><div hidden=until-found>five</div>`), auto, rows("a.html|||one two\n\nthree\n\nfour\n\nfive"), ""},
	{"front matter", one("a.md", "---\n\nTitle: >\n  Top\ndate: '2024-01-02' # roughly\n...\nA \\* b{{< ad >}} &amp; c[^n]\n\n<!--\nno\n-->\n"), auto, rows("a.md||2024-01-02|Top\n\nA * b & c"), ""},
	{"hidden runs in docx", one("a", docx(`<w:p><w:r><w:rPr><w:vanish/></w:rPr><w:t>no</w:t></w:r><w:r><w:rPr><w:vanish w:val="0"/></w:rPr><w:t>yes</w:t></w:r></w:p>`)), auto, rows("a|||yes"), ""},
	{"chunks in docx", one("a", files{
		"word/document.xml":            `<document><altChunk id="a"/><altChunk id="b"/></document>`,
		"word/_rels/document.xml.rels": `<Relationships><Relationship Id="a" Target="/word/a.mht"/><Relationship Id="b" Target="b.rtf"/></Relationships>`,
		"word/a.mht":                   "Content-Type: multipart/related; boundary=b\n\n--b\nContent-Transfer-Encoding: quoted-printable\n\n<p>caf=C3=A9</p>\n--b--\n",
		"word/b.rtf":                   "",
	}.zip()), auto, rows("a|||café"), "embedded content is not read, as word/b.rtf is neither"},
	{"Markdown", one("a.md", "---\ntitle: \"Top\"\ndate: 2024-01-02\n---\n# Head\n\nSome *fine* [link](http://a.example)\n\n```\ncode\n```\n\n- a\n- b\n\n| c | d |\n|---|---|\n| e | f |\n"), auto,
		rows("a.md||2024-01-02|Top\n\nHead\n\nSome fine link\n\na\nb\n\nc\nd\ne\nf"), ""},
	{"tangled Markdown", one("a.md", strings.Repeat("[a](", 2000)), auto, rows("a.md|||" + strings.Repeat("[a](", 2000)), ""},
	{"docx", one("a", docx(`<w:p><w:r><w:t>un</w:t><w:t>told</w:t><w:tab/><w:delText>gone</w:delText><w:t>tale</w:t></w:r></w:p><w:p><w:instrText>PAGE</w:instrText><w:t>end</w:t></w:p>`)),
		Options{Per: "paragraph"}, rows("a#1|||untold tale", "a#2|||end"), "of docx"},
	{"docx in other encodings", files{
		"a": files{"word/document.xml": "\xFF\xFE<\x00t\x00>\x00\xE9\x00<\x00/\x00t\x00>\x00"}.zip(),
		"b": files{"word/document.xml": "<?xml version='1.0' encoding='koi8-r'?><t>\xC4\xC1</t>"}.zip(),
	}, auto, rows("a|||é", "b|||да"), "read as koi8-r"},
	{"broken docx", files{"a.docx": docx("<w:p>")[:60], "b.docx": docx("<w:p>")}, auto,
		rows("a.docx|||!not a whole zip, docx or xlsx file: zip: not a valid zip file",
			"b.docx|||!word/document.xml: XML syntax error on line 1: element <p> closed by </body>"), ""},
	{"PDF", one("a", pdftest.Page("BT /F 10 Tf (Hello world) Tj ET")), auto, rows("a|||Hello world"), "of PDF"},
	{"a scan", one("a.pdf", pdftest.Page("")), auto, nil, "error: a.pdf: the PDF has no text"},
	{"mail", one("a", multipartMail), auto, rows("m1@example.org||2015-04-09 01:00:00|Café news\n\nда, new"), "of mail"},
	{"careless mailers", files{
		"a.eml": "Content-Transfer-Encoding: base64\n\naGVsbG8=\nIHd \nvcmxk\n-- \nlist footer\n",
		"b.eml": "Content-Transfer-Encoding: quoted-printable\n\nx = y=3Dz\f=ZZ =E= \n9=",
		"c.eml": "Content-Type: text/html; charset=utf-8; charset=x\n\n<p>tag <b>soup</b></p>\n",
	}, auto, rows("a.eml|||hello world\n-- \nlist footer", "b.eml|||x = y=z\f=ZZ =E9", "c.eml|||tag soup"), ""},
	{"mbox", one("a", "From a@example.org Thu Apr  9 01:31:50 2015\nSubject: One\n\nFrom here on\n>From there\n\n"+
		"From - Thu Apr 09 01:31:50 2015\nSubject: Two\nContent-Type: text/html\nContent-Transfer-Encoding: base64\n\nPHA+aGk8L3A+\n"), auto,
		rows("a:1|||One\n\nFrom here on\nFrom there", "a:7|||Two\n\nhi"), ""},
	{"news", one("sci.space/1", "Path: a!b\nFrom: ann\nNewsgroups: sci.space\nSubject: Moon\nLines: 1\n\nIt is far.\n"), auto, rows("sci.space/1|sci.space||Moon\n\nIt is far."), ""},
	{"a letter is no mail", files{"a": "Subject: rent\nDear Ann,", "b": "From here to there at 10:30"}, auto,
		rows("a|||Subject: rent\nDear Ann,", "b|||From here to there at 10:30"), ""},
}

func TestDocuments(t *testing.T) { check(t, documentReadings) }

func TestFirstBytes(t *testing.T) {
	check(t, []reading{
		{"formats that are not read", files{"a": "Rar!\x1A\x07\x00", "b": "\xFD7zXZ\x00\x00\x04"}, auto,
			rows("a|||!a RAR archive; unpack it first", "b|||!compressed with xz; unpack it first"), ""},
		{"a PDF after a blank line", one("a", "\uFEFF\r\n"+pdftest.Page("BT /F 10 Tf (Hello) Tj ET")), auto, rows("a|||Hello"), "of PDF"},
	})
}

func TestLongMarkdownLosesNoWord(t *testing.T) {
	got := read(t, Options{KeepWhole: true}, one("a.md", strings.Repeat("a *word* here\n\n", 10_000)+strings.Repeat("word ", 30_000)).write(t))
	if n := len(strings.Fields(got.documents[0].Text)); n != 60_000 {
		t.Errorf("%d words, want 60,000", n)
	}
}

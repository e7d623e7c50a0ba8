package source

import (
	"strings"
	"testing"
)

var (
	classicNexis = []string{"Download Request: Selected Items", "1 of 2 DOCUMENTS", "The Courier", "March 1, 2011 Tuesday\n Edition 1", "Ferry late", "BYLINE: Orla Venn", "LENGTH: 5 words",
		"VENN: It is the fog.", "LOAD-DATE: March 9, 2011", "Copyright 2011 The Courier", "2 of 2 DOCUMENTS", "Der Bote", "Mittwoch 2. März 2011", "Brot", "LÄNGE: 3 Wörter", "Es wird teurer."}
	nexisUni = []string{"Date and Time: Monday, May 1, 2023", "Job Number: 1", "Documents (2)", "1. Ferry late", "Ferry late", "The Courier", "March 1, 2011 Tuesday 3:15 PM GMT", "Copyright 2011 The Courier",
		"Section:\u00a0NEWS", "Length:\u00a05 words", "Body", "It is the fog.", "Classification", "Language: ENGLISH", "Load-Date:\u00a0March 9, 2011", "End of Document",
		"Bread", "The Post", "March 2, 2011, Final Edition", "Length: 3 words", "Body", "It costs more.", "Load-Date: March 9, 2011", "End of Document"}
)

const sentence = "The ferry left the harbour late on Monday, as fog lay over the water and the pilot would not sail. "

func epub(chapters ...string) files {
	book := files{"mimetype": "application/epub+zip", "META-INF/container.xml": `<container><rootfiles><rootfile full-path="o/b.opf"/></rootfiles></container>`,
		"o/nav.xhtml": "<p>Contents</p>", "o/style.css": "p { margin: 0 }"}
	manifest, spine := `<item id="n" href="nav.xhtml" properties="nav"/>`, `<itemref idref="n"/>`
	for i, chapter := range chapters {
		id := string(rune('z' - i))
		book["o/ch "+id+".xhtml"] = "<html><head><title>The book</title></head>" + chapter + "</html>"
		manifest, spine = manifest+`<item id="`+id+`" href="ch%20`+id+`.xhtml"/>`, spine+`<itemref idref="`+id+`"/>`
	}
	book["o/b.opf"] = "<package><manifest>" + manifest + "</manifest><spine>" + spine + "</spine></package>"
	return book
}

var newsReadings = []reading{
	{"classic Nexis", one("a", strings.Join(classicNexis, "\n\n")), auto,
		rows("a:5|The Courier|2011-03-01|Ferry late\n\nVENN: It is the fog.", "a:24|Der Bote|2011-03-02|Brot\n\nEs wird teurer."), "of Nexis"},
	{"classic Nexis as a page", one("a", "<html><p>"+strings.Join(classicNexis, "<p>")), auto,
		rows("a:5|The Courier|2011-03-01|Ferry late\n\nVENN: It is the fog.", "a:23|Der Bote|2011-03-02|Brot\n\nEs wird teurer."), "of Nexis"},
	{"Nexis Uni as docx", one("a", docx("<w:p><w:t>"+strings.Join(nexisUni, "</w:t></w:p><w:p><w:t>")+"</w:t></w:p>")), auto,
		rows("a:1|The Courier|2011-03-01 15:15:00|Ferry late\n\nIt is the fog.", "a:33|The Post|2011-03-02|Bread\n\nIt costs more."), "of Nexis"},
	{"a numbered page is no download", one("a.html", "<p>Preface<p>Document 1 of 2<p>Text"), auto, rows("a.html|||Preface\n\nDocument 1 of 2\n\nText"), ""},
	{"RTF", one("a", `{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Arial;}{\f1\fcharset204 Cyr;}}{\*\generator X}{\header Page}Caf\'e9 {\b bo}ld\par {\f1 \'e4\'e0} \u8364?5 \u-10179?\u-8704?`+
		"\n"+`{\field{\*\fldinst HYPERLINK x}{\fldrslt link}}{\v hidden}}`), auto, rows("a|||Café bold\n\nда €5 😀link"), "of RTF"},
	{"RSS", one("a", `<rss version="2.0"><channel><title>Blog</title><item><title>Rye & salt</title><guid>g1</guid><pubDate>Fri, 01 Mar 2024 10:00:00 GMT</pubDate><description>Short</description>`+
		`<content:encoded><![CDATA[<p>It costs&nbsp;more.</p><p>The post Rye appeared first on Blog.</p>]]></content:encoded></item>`+
		`<item><title>Draft</title><wp:status>private</wp:status></item><item><link>l2</link><description>&lt;img src="x"&gt;Fog</description></item></channel></rss>`), auto,
		rows("g1||2024-03-01 10:00:00|Rye & salt\n\nIt costs more.", "l2|||Fog"), "1 item not published"},
	{"Atom", one("a.xml", `<?xml version="1.0"?><feed xmlns="http://www.w3.org/2005/Atom"><entry><id>e1</id><title type="html">A &amp;amp; B</title><link href="x"/><author><name>Orla</name></author>`+
		`<updated>2024-03-02T00:00:00Z</updated><published>2024-03-01T00:00:00Z</published><content type="xhtml"><div><p>One <em>fine</em> day</p><p>Two</p></div></content></entry></feed>`), auto,
		rows("e1||2024-03-01|A & B\n\nOne fine day\n\nTwo"), "of RSS or Atom"},
	{"XML records", one("a.xml", "<results><query>fog</query><hits>\n"+`<article id="1"><date>2024-03-01</date><headline>Ferry</headline><body><p>It is <b>very</b> late.</p><p>Fog again.</p></body></article>`+"\n"+
		`<article id="2"><headline>Bread</headline><body><p>It costs more than ever.</p></body></article></hits></results>`), auto,
		rows("1||2024-03-01|Ferry\n\nIt is very late.\n\nFog again.", "2|||Bread\n\nIt costs more than ever."), "records from the elements <article>"},
	{"XML records in attributes", one("a.xml", `<posts><row Id="1" Body="&lt;p&gt;Why is the ferry late?&lt;/p&gt;"/><row Id="2" Body="It is the fog."/></posts>`), auto,
		rows("1|||Why is the ferry late?", "2|||It is the fog."), ""},
	{"PubMed as XML", one("a.xml", `<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID Version="1">1</PMID><DateRevised><Year>2023</Year></DateRevised><Article><Journal><PubDate><Year>2019</Year></PubDate><Title>Bees</Title></Journal>`+
		`<ArticleTitle>Bees in <i>towns</i></ArticleTitle><Abstract><AbstractText Label="A">Hives are kept</AbstractText><AbstractText>on roofs.</AbstractText></Abstract></Article></MedlineCitation></PubmedArticle></PubmedArticleSet>`), auto, bothPapers[:1], ""},
	{"XML that is one text", one("a.xml", `<TEI><text><body><p>One fine day</p><p>Two</p></body></text></TEI>`), auto, rows("a.xml|||One fine day\n\nTwo"), "no element is repeated"},
	{"XML that is cut off", files{"a.xml": `<l><r>One fine day</r><r>Two more days</r><r>Thr`}, auto,
		rows("a.xml:1|||One fine day", "a.xml:1#2|||Two more days", "a.xml|||!cut off before its end"), ""},
	{"a saved page", one("a.html", `<html><head><title>The ferry is late once again | The Courier</title><meta property="article:published_time" content="2024-03-01T10:00:00Z"></head><body>`+
		`<div><a href="/">Home</a><a href="/s">Sport</a><a href="/w">Weather</a></div><div class="cookie-banner">We use cookies</div><div class="content"><p>`+strings.Repeat(sentence, 6)+`</p></div>`+
		`<div class="sidebar">Most read today</div></body></html>`), auto,
		rows("a.html||2024-03-01 10:00:00|The ferry is late once again\n\n" + strings.TrimSpace(strings.Repeat(sentence, 6))), "menus"},
	{"a page with an icon is no drawing", one("a", "<!DOCTYPE html><!-- a --><p>Fog</p><!-- b --><svg><text>x</text></svg>"), auto, rows("a|||Fog"), "of HTML"},
	{"Project Gutenberg", one("a.txt", "The Project Gutenberg eBook\n\n*** START OF THIS PROJECT GUTENBERG EBOOK A LONG\nTITLE ***\n\nProduced by Orla\nand Bo\n\nOne _fine_\nday.\n\n[Illustration: A pier]\n\nTwo.\n\n"+
		"End of Project Gutenberg's Title\n\n*** END OF THIS PROJECT GUTENBERG EBOOK ***\n\nThe licence\n"), auto, rows("a.txt#1|||One fine\nday.", "a.txt#2|||Two."), ""},
	{"EPUB", one("a", epub(`<body><section epub:type="colophon">Printed by</section></body>`, `<body><h1>In</h1><a href="x">The first chapter</a></body>`, "<body><p>One</p><p>Two</p></body>", "<body><p>Three</p></body>").zip()), auto,
		rows("a#1|||One", "a#2|||Two", "a#3|||Three"), "of EPUB"},
	{"EPUB from Project Gutenberg", one("a", epub("<p>Free</p><p>*** START OF THE PROJECT GUTENBERG EBOOK A ***</p>", "<p>One</p><p>*** END OF THE PROJECT GUTENBERG EBOOK A ***</p>", "<p>Licence</p>").zip()), auto,
		rows("a#1|||One"), ""},
}

func TestNewsAndBooks(t *testing.T) { check(t, newsReadings) }

func TestLockedEPUB(t *testing.T) {
	book := epub("\x8f\x01noise")
	book["META-INF/encryption.xml"] = `<encryption><CipherReference URI="o/ch%20z.xhtml"/></encryption>`
	check(t, []reading{{"DRM", one("a", book.zip()), auto, nil, "error: a: the e-book is locked"}})
}

package source

import "testing"

const (
	risFile = "Provider: A database\n\n1.\nTY  - JOUR\nT1  - Bees in towns\nAU  - Venn, O.\nY1  - 2019//\nN2  - BACKGROUND: Hives are kept\non roofs. RESULTS: They thrive. © 2019 A Press.\n" +
		"KW  - honey\nDO  - 10.1/a\nER  -\n\nLink to the full text\n\n2.\nTY  - CHAP\nTI  - Old bridges\nAB  - Steel rusts.\nPY  - 2020/05/01/\nER  - \n"
	bibFile = "% A comment, @not{an entry}\n@string{b = \"Bees\"}\n@Article{k1,\n Title = b # \" in {M\\\"unchen} and Besan\\c{c}on\",\n Author = {Venn, O.},\n" +
		" abstract = {{Hives \\& \\emph{roofs}: 5\\% of\n  na\\\"{\\i}ve keepers.}},\n funding_text 1 = {A trust},\n year = 2019,\n month = jan,\n}@BOOK{k2, title={Old bridges}, abstract=\"Steel rusts.\", date={2020-05}, doi={10.1/a\\_b}}\n"
)

var bothPapers = rows("1||2019-01-01|Bees in towns\n\nHives are kept on roofs.", "2||2020-01-01|Old bridges\n\nSteel rusts.")

var literatureReadings = []reading{
	{"RIS", one("a.txt", risFile), auto,
		rows("10.1/a||2019-01-01|Bees in towns\n\nHives are kept on roofs. They thrive.", "a.txt:17||2020-01-01|Old bridges\n\nSteel rusts."), "of RIS"},
	{"RIS by other fields", one("a", risFile), Options{TextField: "kw,TI", GroupField: "TY", IDField: "none", TimeField: "none"},
		rows("a:4|JOUR||honey", "a:17|CHAP||Old bridges"), ""},
	{"RIS that is cut off", one("a", "TY  - JOUR\nPY  - 2019\nTI  - Bees in to"), auto, rows("a:1||2019-01-01|Bees in to"), "may be cut off"},
	{"RIS through a word processor", one("a", "TY\u00a0 - JOUR\nTI  – Bees\nAB \u00a0– Hives\nER  -\n"), auto, rows("a:1|||Bees\n\nHives"), ""},
	{"titles alone", one("a", "TY  - JOUR\nTI  - Bees\nER  -\n"), auto, rows("a:1|||Bees"), "export them with their abstracts"},
	{"PubMed", one("a.txt", "\nPMID- 1\nOWN - NLM\nDP  - 2019 Jan-Feb\nTI  - Bees in\n      towns\nAB  - Hives are kept\n      on roofs.\nFAU - Venn, Orla\nAD  - A university,\n      far away.\n\n"+
		"PMID- 2\nDP  - 2020\nBTI - Old bridges\nAB  - Steel rusts.\n"), auto, bothPapers, "of PubMed"},
	{"Web of Science", one("savedrecs.txt", "FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nAU Venn, O\n   Quill, T\nTI Bees in\n   towns\nAB Hives are kept on roofs. (C) 2019 A Press. All rights reserved.\n"+
		"CR Venn O, 2001, BEES, V1\n   AB Quill, 2002\nPY 2019\nUT 1\nER\n\nPT J\nTI Old bridges\nAB Steel rusts.\nEY 2020\nUT 2\nER\n\nEF"), auto, bothPapers, "of Web of Science"},
	{"Web of Science with tabs", one("savedrecs.txt", "PT\tAU\tTI\tSO\tAB\tCR\tPD\tPY\tUT\tDA\nJ\tVenn, O\tBees in towns\tBEES\tHives are kept on roofs.\tVenn O, 2001, BEES, V1, P1; Quill T, 2002, OTHER BEES\tJAN 5\t2019\t1\t2024-03-01\t\n"+
		"J\tQuill, T\tOld bridges\tSPANS\tSteel rusts.\t\t\t2020\t2\t2024-03-01\t\n"), auto, bothPapers, `text from "TI" and "AB"`},
	{"Scopus as CSV", one("a.csv", "Authors,Title,Year,Abstract,References,EID\nVenn O.,Bees in towns,2019,Hives are kept on roofs. © 2019 A Press,\"Many words, and many more words than any abstract has got\",1\n"+
		"Quill T.,Old bridges,2020,[No abstract available],,2\n"), auto, rows(bothPapers[0], "2||2020-01-01|Old bridges"), ""},
	{"Scopus as text", one("a.txt", "Scopus\nEXPORT DATE: 11 February 2024\n\nVenn O.\n123; 456\nBees in towns\n(2019) Bees, 1 (2), pp. 3\nDOI: 1\n\nABSTRACT: Hives are kept on roofs.\n"+
		"REFERENCES: Quill, T., Wasps\n(2001) Wasps, 4\nSOURCE: Scopus\n\nQuill T.\nOld bridges\n(2020) Spans\nDOI: 2\nABSTRACT: Steel rusts.\nSOURCE: Scopus\n"), auto, bothPapers, "of Scopus"},
	{"EndNote", one("a", "%0 Journal Article\n%T Bees in towns\n%A Venn, O\n%D 2019\n%X Hives are kept\non roofs.\n%R 1\n\n%0 Book\n%T Old bridges\n%D 2020\n%X Steel rusts.\n%R 2\n"), auto, bothPapers, ""},
	{"BibTeX", one("a", bibFile), auto,
		rows("k1||2019-01-01|Bees in München and Besançon\n\nHives & roofs: 5% of naïve keepers.", "10.1/a_b||2020-01-01|Old bridges\n\nSteel rusts."), "of BibTeX"},
	{"a broken entry costs only itself", one("a.bib", "@book{a, title={Open {brace},\n}@book{b, title={Whole}}\n"), auto,
		rows("a.bib:1|||!a brace or a quote is never closed", "b|||Whole"), ""},
	{"lines that start with capitals are no entries", one("a", "PT was late\nRT if you agree\nUK votes today\n"), auto,
		rows("a:1|||PT was late", "a:2|||RT if you agree", "a:3|||UK votes today"), ""},
}

func TestLiterature(t *testing.T) { check(t, literatureReadings) }

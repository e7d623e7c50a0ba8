package source

import (
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// A sharedCase is an input in the shared folder of cases, and what must come of it.
type sharedCase struct {
	path      string   // within that folder; "/input" is added to a bare name
	documents int      // that can be read
	has       []string // each within a row, as by result.rows
	lacks     []string // within no text
	says      string   // within a note, a warning or the error
}

var sharedCases = []sharedCase{
	{path: "bluesky-python-sdk", documents: 4, has: rows("|2024-01-05 10:00:00|", "|2024-04-05 10:00:00|")},
	{path: "control-characters", documents: 3, has: rows("\nTimetable\n", "Our bakery")},
	{path: "daily-files-date-order", documents: 10, has: rows("1|day1|2024-04-09|", "8|day4|2024-04-12|")},
	{path: "date-and-time-columns", documents: 8, has: rows("1||2024-03-05 08:15:00|")},
	{path: "dates-in-file-names", documents: 4, has: rows("|2021-03-04|The ferry")},
	{path: "dates-in-file-names/speeches", documents: 4, has: rows("|1961-01-01|", "|1973-01-01|")},
	{path: "docx-altchunk", documents: 1, has: rows("|The ferry leaves the harbour before sunrise")},
	{path: "empty-file", says: "error: posts.xlsx: the file is empty"},
	{path: "empty-text-column", says: `error: posts.csv: the column "text" is empty`},
	{path: "entities-in-examples", documents: 12, has: rows("bread & butter"), lacks: rows("amp;")},
	{path: "escaped-newlines", documents: 8, has: rows("\nferry stuck", "their nets"), lacks: rows(`\`)},
	{path: "html-hidden", documents: 1, has: rows("The ferry"), lacks: rows("cookie", "Subscribe")},
	{path: "long-quoted-cells", documents: 3, has: rows("1|||marsh", "3|||granary")},
	{path: "markdown-front-comment", documents: 1, has: rows("|2024-01-31|Ferry\n\nThe ferry_line leaves the"), lacks: rows("title:", "tags:")},
	{path: "mastodon-direct-no-recipient", documents: 2, lacks: rows("Private", "appointment")},
	{path: "month-column", documents: 12, has: rows("7|names|2024-01-01|", "6|numbers|2024-06-01|")},
	{path: "no-free-text", says: "error: survey.csv: no column or field holds free text"},
	{path: "numbered-paragraphs", documents: 3, has: rows("speech1.txt|||The water", "\n21.\tThe bridge")},
	{path: "python-bytes-text", documents: 8, has: rows("|Café by", "|The baker's oven cracked\n"), lacks: rows("b'", `\`)},
	{path: "r-unicode-escapes", documents: 8, has: rows("Jalapeño bread sold out by noon 😀"), lacks: rows("<")},
	{path: "reddit-thread-replies", documents: 5, has: rows("p1|", "c3|", "c4|")},
	{path: "scopus-extra-cell", documents: 2, says: "error: 10 of the 12 records in scopus.csv cannot be read"},
	{path: "x-archive-named-file/input/data/tweets.js", documents: 2, has: rows("their lanterns"), says: "tweets-part1.js beside it"},
	{path: "x-v2-post-names", documents: 2, has: rows("their lanterns", "|Our bakery sells rye loaves every market morning")},
	{path: "xlsx-early-dates", documents: 5, has: rows("1||1905-06-01|", "2||1914-08-04|", "5||1950-01-01|")},
	{path: "year-column", documents: 12, has: rows("1||2019-01-01|", "12||2022-01-01|")},
	{path: "zeeschuimer-time", documents: 9, has: rows("|2023-11-14 22:13:20|")},

	{path: "account-id-as-id", documents: 12, has: rows("posts.csv:2|")},
	{path: "bibtex-percent-line", documents: 1, has: rows("treated arm")},
	{path: "chatgpt-conversations", documents: 6, has: rows("|2024-03-08 12:13:20|", "towpath", "kiln"), lacks: rows("assistant", "finished")},
	{path: "closed-question-with-other", documents: 36, lacks: rows("forestry")},
	{path: "csv-stray-quote", documents: 12, has: rows("lighthouse", "library")},
	{path: "discord-notices", documents: 8, lacks: rows("Joined", "Pinned", "lasted", "channel")},
	{path: "docx-text-box-glue", documents: 1, has: rows("harbour\n\nTickets")},
	{path: "ebsco-copyright-notice", documents: 4, has: rows("towpath", "honey"), lacks: rows("Copyright", "AUTHOR")},
	{path: "issue-title-and-body", documents: 6, has: rows("ferry", "lighthouse", "granary", "orchard")},
	{path: "late-open-question", documents: 1899, has: rows("|Anything else?|")},
	{path: "list-item-c", documents: 1, has: rows("Flood followed")},
	{path: "mail-unquoted-boundary", documents: 1, has: rows("|Ferry\n\nThe ferry leaves the harbour before sunrise")},
	{path: "null-date", documents: 4, has: rows("2|||", "3|||"), says: "no date"},
	{path: "openalex-inverted-abstract", documents: 6, has: rows("sunrise\n\nCyclists want a wider towpath by the canal.")},
	{path: "orange-tab-header-rows", documents: 12, lacks: rows("string", "include")},
	{path: "otter-text-transcript", documents: 12, has: rows("|Ilse Varga||"), lacks: rows("Olden", "Transcribed")},
	{path: "parquet-damaged-page", documents: 900, says: "costs rows 101 to 200"},
	{path: "parquet-id-types", documents: 120, has: rows("1000|decimal|")},
	{path: "parquet-partition-dates", documents: 12, has: rows("||2024-03-01|", "||2024-03-04|")},
	{path: "pubmed-csv-create-date", documents: 8, has: rows("900100||2011-01-01|"), says: "only a title"},
	{path: "reddit-feed-footer", documents: 6, lacks: rows("Olden", "submitted", "link", "comments")},
	{path: "survey-long-questions-header", documents: 12, lacks: rows("anything else")},
	{path: "teams-text-transcript", documents: 12, has: rows("|Ilse Varga||"), lacks: rows("Olden")},
	{path: "typeform-api-responses", documents: 12, has: rows("|2024-03-13 ", "|2024-03-18 "), lacks: rows("Zebra", "Walrus")},
	{path: "whatsapp-buddhist-year", documents: 12, has: rows("|2024-03-13 09:05:07|")},
	{path: "whatsapp-document-names", documents: 12, lacks: rows("zebra", "walrus", "Quartz", "undra")},
	{path: "whatsapp-viewer-export", documents: 12, has: rows("|Ilse Varga|2024-03-24 16:16:07|"), lacks: rows("Olden")},
	{path: "whisper-json", documents: 9},
	{path: "zoom-saved-captions", documents: 12, has: rows("|Ilse Varga||"), lacks: rows("Olden")},

	{path: "bibtex", documents: 6, has: rows("10.0000/x0||2015-01-01|The hive of honey"), lacks: rows("Venn", "Journal")},
	{path: "dates", documents: 14, has: rows("d4||2024-03-31|", "d5||2024-02-28|", "d13||2024-02-01|")},
	{path: "epub", documents: 9, lacks: rows("margin", "serif")},
	{path: "gutenberg-licence", documents: 12, lacks: rows("Gutenberg", "licence")},
	{path: "mail-flowed", documents: 1, has: rows("|Ferry\n\nThe ferry leaves the harbour before sunrise")},
	{path: "mail-header-no-space", documents: 1, has: rows("|Ferry\n\nThe ferry leaves the harbour before sunrise")},
	{path: "mail-outlook-quote", documents: 1, has: rows("|Ferry\n\nThe ferry"), lacks: rows("bakery", "Original")},
	{path: "mbox-pipermail", documents: 4, has: rows("m0@example.org|", "m3@example.org|"), lacks: rows("From")},
	{path: "messenger-mojibake", documents: 6, has: rows("Le café du marché"), lacks: rows("Ã")},
	{path: "messenger-photos", documents: 4, lacks: rows("jpg")},
	{path: "nexis-html", documents: 6, has: rows("|2011-03-01|The queen"), lacks: rows("DOCUMENTS", "LENGTH", "Copyright", "Courier")},
	{path: "pubmed", documents: 6, has: rows("90000000||2015-01-01|The bees"), lacks: rows("Venn", "University")},
	{path: "qualtrics-headers", documents: 20, lacks: rows("ImportId", "workshop")},
	{path: "ris", documents: 6, has: rows("|2015-01-01|The pollen"), lacks: rows("Venn", "University")},
	{path: "several-open-questions", documents: 70, has: rows("|What gets in your way?|", "|What do you enjoy?|", "|What should we add?|", "|What else?|")},
	{path: "slack-export", documents: 10, has: rows("|general|2024-03-01 09:00:00|The nectar"), lacks: rows("joined", "Orla")},
	{path: "telegram-account-export", documents: 4, lacks: rows("asked for")},
	{path: "telegram-rich-text", documents: 4, has: rows("2|Quillon News|2024-02-05 10:00:00|Our bakery sells rye loaves every market morning #bread")},
	{path: "whatsapp", documents: 20, has: rows("|2024-03-13 10:00:00|The queen"), lacks: rows("Orla", "omitted", "encrypted")},
	{path: "xml-articles", documents: 6, has: rows("|The swarm of honey and the clover.\n\nThe pollen"), lacks: rows("NMC")},
	{path: "xml-rss", documents: 2, has: rows("|Ferry news\n\nThe ferry leaves", "|Bread\n\nOur bakery"), lacks: rows("class")},
	{path: "zoom-vtt", documents: 9, has: rows("|Orla Venn||The clover"), lacks: rows("Orla", "-->")},
}

func TestSharedCases(t *testing.T) {
	for _, c := range sharedCases {
		t.Run(c.path, func(t *testing.T) {
			if !strings.Contains(c.path, "/") {
				c.path += "/input"
			}
			got := read(t, auto, testenv.Shared(t, "cases/"+c.path))
			if got.Documents-got.Unreadable != c.documents || !strings.Contains(got.said(), c.says) || got.err != nil && !strings.HasPrefix(c.says, "error: ") {
				t.Errorf("want %d documents and %q, got\n%s", c.documents, c.says, got.said())
			}
			for _, want := range c.has {
				if !slices.ContainsFunc(got.rows(), func(row string) bool { return strings.Contains(row, want) }) {
					t.Errorf("no row has %q: %.200q", want, got.rows())
				}
			}
			for _, d := range got.documents {
				if i := slices.IndexFunc(c.lacks, func(s string) bool { return strings.Contains(d.Text, s) }); i >= 0 {
					t.Errorf("%s has %q", d.ID, c.lacks[i])
				}
			}
		})
	}
}

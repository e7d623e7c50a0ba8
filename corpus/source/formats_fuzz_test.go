package source

import (
	"os"
	"slices"
	"testing"
)

// fuzzFrom starts from the small files of some readings, so that the changes stay near their formats.
func fuzzFrom(f *testing.F, readings ...[]reading) {
	for _, c := range slices.Concat(readings...) {
		for _, content := range c.files {
			f.Add(content)
		}
	}
	f.Fuzz(func(t *testing.T, content string) { readAnything(t, content, auto) })
}

func FuzzLiterature(f *testing.F)  { fuzzFrom(f, literatureReadings) }
func FuzzChats(f *testing.F)       { fuzzFrom(f, chatReadings) }
func FuzzTranscripts(f *testing.F) { fuzzFrom(f, transcriptReadings) }
func FuzzNews(f *testing.F)        { fuzzFrom(f, newsReadings) }
func FuzzMail(f *testing.F)        { fuzzFrom(f, mailReadings) }
func FuzzSurveys(f *testing.F)     { fuzzFrom(f, surveyReadings) }

func FuzzParquet(f *testing.F) {
	content, _ := os.ReadFile("testdata/snappy.parquet")
	fuzzFrom(f, []reading{{files: one("a", string(content))}})
}

// FuzzEPUB changes the files inside, which a zip's checksums would shield.
func FuzzEPUB(f *testing.F) {
	f.Add(epub("")["o/b.opf"], "<body><p>One</p></body>")
	f.Fuzz(func(t *testing.T, contents, chapter string) {
		book := epub(chapter)
		book["o/b.opf"] = contents
		readAnything(t, book.zip(), auto)
	})
}

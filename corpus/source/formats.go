package source

import (
	"cmp"
	"errors"
	"slices"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/bags"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/book"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/chat"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/json"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/literature"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/mail"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/news"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/office"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/pdf"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/table"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/text"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/transcript"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/web"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format/xml"
)

// binaryFormats are recognised whatever Options.Format says, and otherFormats
// only without it. Both are tried in order.
var (
	binaryFormats = []*format.Format{
		{Is: isEmptied, Read: func(*format.File) error { return errors.New("the file is empty") }},
		zipArchive,
		tarArchive,
		pdf.PDF,
		table.Parquet,
		office.RTF,
		refused("\xD0\xCF\x11\xE0", "an old or encrypted Office file; save it as docx or xlsx, without a password"),
		refused("\xFD7zXZ\x00", "compressed with xz; unpack it first"),
		refused("7z\xBC\xAF\x27\x1C", "a 7z archive; unpack it first"),
		refused("Rar!\x1A\x07", "a RAR archive; unpack it first"),
		{Label: binaryFile, Is: isBinary},
		json.Private,
	}
	otherFormats = []*format.Format{
		office.Docx,
		table.XLSX,
		book.EPUB,
		office.Other,
		chat.WhatsApp,
		json.JSON,
		json.Lines,
		json.Slack,
		json.Messenger,
		{Label: binaryFile, Is: web.IsSVG},
		chat.TelegramPage,
		xml.Feed,
		xml.XML,
		web.HTML,
		mail.Mail,
		transcript.WebVTT,
		transcript.SRT,
		literature.RIS,
		literature.PubMed,
		literature.WebOfScience,
		literature.Scopus,
		literature.EndNote,
		literature.BibTeX,
		bags.LDAC,
		bags.UCI,
		bags.MatrixMarket,
		web.Markdown,
		news.Nexis,
		book.Gutenberg,
		table.WebOfScience,
		table.Piped,
		transcript.Turns,
		table.CSV,
		table.TSV,
		table.Private,
		text.Tokens,
		text.Plain, // takes anything
	}
	allFormats = slices.Concat(binaryFormats, otherFormats)
)

// Formats returns the values of Options.Format.
func Formats() []string {
	var names []string
	for _, f := range allFormats {
		if f.Name != "" {
			names = append(names, f.Name)
		}
	}
	slices.Sort(names)
	return names
}

// first returns the first of some formats that matches, or nil.
func first(formats []*format.Format, match func(*format.Format) bool) *format.Format {
	if i := slices.IndexFunc(formats, match); i >= 0 {
		return formats[i]
	}
	return nil
}

func recognise(f *format.File) *format.Format {
	is := func(candidate *format.Format) bool { return candidate.Is != nil && candidate.Is(f) }
	if found := cmp.Or(first(binaryFormats, is), f.Forced); found != nil {
		return found
	}
	return first(otherFormats, is)
}

// formatIn returns the format that lies in the text of a page, a PDF or the like, or nil.
func formatIn(text string) *format.Format {
	return first(otherFormats, func(f *format.Format) bool { return f.IsText != nil && f.IsText(text) })
}

// refused is a format that may hold text, but is not read. Skipping it as
// binary would lose that with no word of what to do.
func refused(start, advice string) *format.Format {
	return &format.Format{
		Is:   func(f *format.File) bool { return f.HasPrefix(start) },
		Read: func(*format.File) error { return errors.New(advice) },
	}
}

// isEmptied recognises what a failed download leaves of a file that cannot be empty.
func isEmptied(f *format.File) bool {
	return len(f.Head) == 0 && f.HasExtension(".xlsx", ".docx", ".pdf", ".epub", ".parquet", ".zip", ".tar", ".tgz")
}

const binaryFile = "binary file"

func isBinary(f *format.File) bool {
	return f.HasPrefix("\x89PNG", "\xFF\xD8\xFF", "GIF87a", "GIF89a", "\x7FELF") || decode.Binary(f.Head, f.Charset)
}

// Package office reads the documents of word processors.
package office

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Docx is a Word document.
var Docx = &format.Format{Name: "docx", Label: "docx", IsZip: func(z *format.Zip) bool { return wordBody(z) != nil }, Read: readDocx}

// Other is any other office file, whose parts must not be taken for an archive's files.
var Other = &format.Format{
	IsZip: func(z *format.Zip) bool {
		return z.Member("[Content_Types].xml") != nil || z.Member("META-INF/manifest.xml") != nil
	},
	Read: func(*format.File) error {
		return errors.New("an office file of a kind that is not read; save it as docx, xlsx or PDF")
	},
}

func wordBody(z *format.Zip) *zip.File {
	return cmp.Or(z.Member("word/document.xml"), z.Member("word/document2.xml"))
}

func readDocx(f *format.File) error {
	z, err := f.Zip()
	if err != nil {
		return err
	}
	var text strings.Builder
	for _, part := range []*zip.File{wordBody(z), z.Member("word/footnotes.xml"), z.Member("word/endnotes.xml")} {
		if part == nil {
			continue
		}
		content, err := f.MemberText(part)
		if err == nil {
			err = wordText(&text, content, func(id string) string {
				chunk, err := chunkText(f, z, part, id)
				if err != nil {
					f.Warn(0, "embedded content is not read, as %v; save the file again in Word", err)
				}
				return chunk + "\n\n"
			})
		}
		if err != nil {
			return fmt.Errorf("%s: %w", part.Name, err)
		}
	}
	return f.EmitWhole(format.Record{Text: text.String()})
}

// newDecoder reads XML that is in UTF-8 by now, whatever it declares.
func newDecoder(content string) *xml.Decoder {
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return decoder
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// wordText writes the text of WordprocessingML, without deletions, hidden runs and field codes.
func wordText(text *strings.Builder, content string, chunk func(id string) string) error {
	decoder := newDecoder(content)
	inText, depth, run, hiddenBelow := false, 0, 0, 0
	var boxes strings.Builder // text boxes lie within a paragraph, even within a word, and are written after it
	paragraphs := 0           // that are open
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		piece, to := "", text
		if paragraphs > 1 {
			to = &boxes
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth > format.MaxNesting {
				return format.ErrNesting
			}
			switch inText = t.Name.Local == "t"; t.Name.Local {
			case "Fallback", "moveFrom", "rt", "pPr": // a second copy of some text, and formatting
				if hiddenBelow == 0 {
					hiddenBelow = depth
				}
			case "vanish": // among the properties of a run
				if hiddenBelow == 0 && !slices.Contains([]string{"0", "false", "off"}, attribute(t, "val")) && run == depth-2 {
					hiddenBelow = run
				}
			case "p":
				paragraphs++
			case "r":
				run = depth
			case "altChunk":
				piece = chunk(attribute(t, "id"))
			case "tab", "ptab":
				piece = " "
			case "br", "cr":
				piece = "\n"
			case "noBreakHyphen":
				piece = "-"
			}
		case xml.EndElement:
			if depth == hiddenBelow {
				hiddenBelow = 0
			}
			if depth, inText = depth-1, false; t.Name.Local == "p" {
				if piece, paragraphs = "\n\n", paragraphs-1; paragraphs == 0 {
					piece += boxes.String()
					boxes.Reset()
				}
			}
		case xml.CharData:
			if inText {
				piece = string(t)
			}
		}
		if text.Len()+boxes.Len()+len(piece) > format.MaxRecord {
			return format.ErrRecordSize
		} else if hiddenBelow == 0 {
			to.WriteString(piece)
		}
	}
}

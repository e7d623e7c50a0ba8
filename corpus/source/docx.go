package source

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
)

// readDocx reads the parts of a Word document that hold its text. Any may be nil.
func readDocx(f *file, parts ...*zip.File) error {
	f.label = "docx"
	var text strings.Builder
	for _, part := range parts {
		if part == nil {
			continue
		}
		if err := f.readWordPart(&text, part); err != nil {
			return fmt.Errorf("%s: %w", part.Name, err)
		}
	}
	return f.emitWhole(record{text: text.String()})
}

func (f *file) readWordPart(text *strings.Builder, part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	src := f.buffer(capped(content, maxRecord, errRecordSize))
	head, err := src.Peek(headSize)
	if err != nil && err != io.EOF {
		return err
	}
	decoder := decode.NewReader(src, head, decode.Options{Declared: declaredCharset(string(head[:min(len(head), 100)]))})
	err = wordText(text, decoder)
	f.noteEncoding(decoder.Result())
	return err
}

// wordText writes the text of WordprocessingML, without deletions and field codes.
func wordText(text *strings.Builder, content io.Reader) error {
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	inText, depth, hiddenBelow := false, 0, 0
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		var piece string
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth > maxNesting {
				return errNesting
			}
			switch inText = t.Name.Local == "t"; t.Name.Local {
			case "Fallback", "moveFrom", "pPr": // a second copy of some text, and formatting
				if hiddenBelow == 0 {
					hiddenBelow = depth
				}
			case "tab":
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
				piece = "\n\n"
			}
		case xml.CharData:
			if inText {
				piece = string(t)
			}
		}
		if hiddenBelow == 0 {
			text.WriteString(piece)
		}
	}
}

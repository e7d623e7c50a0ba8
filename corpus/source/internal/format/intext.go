package format

import "strings"

// InText returns a format that is a layout of text, and so may also be found in
// the text of a web page, a PDF or a Word file. is sees the start of that text.
func InText(name, label string, is func(start string) bool, read func(f *File, text string) error) *Format {
	readText := func(f *File, text string) error { return read(f, plainSpaces(text)) }
	return &Format{
		Name: name, Label: label, ReadText: readText,
		Is:     func(f *File) bool { return is(plainSpaces(f.Preview)) },
		IsText: func(text string) bool { return is(plainSpaces(text[:min(len(text), 4*HeadSize)])) },
		Read: func(f *File) error {
			text, err := f.WholeText()
			if err != nil {
				return err
			}
			return readText(f, text)
		},
	}
}

func plainSpaces(text string) string { return strings.ReplaceAll(text, "\u00A0", " ") }

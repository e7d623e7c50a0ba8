package source

import "errors"

// unreadFormats may hold text, but not in a way that is read. Skipping them as
// binary would lose it with no word of what to do.
var unreadFormats = []struct{ start, advice string }{
	{"\xD0\xCF\x11\xE0", "an old or encrypted Office file; save it as docx or xlsx, without a password"},
	{`{\rtf`, "an RTF file; save it as docx or plain text"},
	{"\xFD7zXZ\x00", "compressed with xz; unpack it first"},
	{"7z\xBC\xAF\x27\x1C", "a 7z archive; unpack it first"},
	{"Rar!\x1A\x07", "a RAR archive; unpack it first"},
	{"PAR1\x15", "a Parquet file; save it as CSV or JSON Lines"},
}

func isUnread(f *file) bool { return whyUnread(f) != nil }

func whyUnread(f *file) error {
	for _, u := range unreadFormats {
		if f.hasPrefix(u.start) {
			return errors.New(u.advice)
		}
	}
	return nil
}

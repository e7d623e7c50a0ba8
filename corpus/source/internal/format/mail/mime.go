package mail

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/textproto"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// maxDepth is how many MIME parts may lie within one another.
const maxDepth = 20

var errDepth = fmt.Errorf("parts nested deeper than the limit of %d levels", maxDepth)

// partText returns the text of a MIME part: the plain one of alternatives, and
// none of attachments.
func (p parser) partText(header textproto.MIMEHeader, body io.Reader, depth int) (string, error) {
	if depth > maxDepth {
		return "", errDepth
	}
	kind, parameters := mediaType(header.Get("Content-Type"))
	switch {
	case strings.HasPrefix(strings.ToLower(header.Get("Content-Disposition")), "attachment"):
		return "", nil
	case strings.HasPrefix(kind, "multipart/") && parameters["boundary"] != "":
		return p.partsText(multipart.NewReader(body, parameters["boundary"]), kind, depth+1)
	case strings.Contains(kind, "/") && kind != "text/plain" && kind != "text/html":
		return "", nil
	}
	data, err := io.ReadAll(body)
	switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
	case "base64":
		data = fromBase64(data)
	case "quoted-printable":
		data = fromQuotedPrintable(data)
	}
	text := p.decodePart(data, parameters["charset"])
	if kind == "text/html" {
		text = ownHTML(text)
	} else if strings.EqualFold(parameters["format"], "flowed") {
		text = unflow(text, strings.EqualFold(parameters["delsp"], "yes"))
	}
	return text, err
}

var parameter = regexp.MustCompile(`[;\s]([\w-]+)\s*=\s*(?:"([^"]*)|([^;\s]*))`)

// mediaType reads a Content-Type. Package mime gives no parameter at all if one
// is repeated or lacks its quotes, and real mail has both.
func mediaType(value string) (kind string, parameters map[string]string) {
	kind, parameters, err := mime.ParseMediaType(value)
	if err != nil {
		kind, parameters = strings.ToLower(value[:strings.IndexAny(value+";", "; \t")]), map[string]string{}
		for _, match := range slices.Backward(parameter.FindAllStringSubmatch(value, -1)) {
			parameters[strings.ToLower(match[1])] = match[2] + match[3]
		}
	}
	return kind, parameters
}

func (p parser) partsText(parts *multipart.Reader, kind string, depth int) (string, error) {
	var texts []string
	for {
		part, err := parts.NextRawPart()
		if err == nil {
			var text string
			if text, err = p.partText(part.Header, part, depth); !format.IsBlank(text) {
				texts = append(texts, text)
			}
		}
		// Many mailers forget the last boundary.
		ended := err == io.EOF || texts != nil && (errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF))
		if ended || texts != nil && kind == "multipart/alternative" {
			return strings.Join(texts, "\n\n"), nil
		} else if err != nil {
			return "", err
		}
	}
}

// fromBase64 decodes up to the first line that is not base64, and keeps the rest
// as it is: mailing lists add their footers without encoding them.
func fromBase64(data []byte) (text []byte) {
	var digits []byte
	flush := func() {
		text, _ = base64.RawStdEncoding.AppendDecode(text, digits) // at worst, one digit is left over
		digits = digits[:0]
	}
	for line := range bytes.Lines(data) {
		more := bytes.TrimRight(bytes.TrimSpace(line), "=")
		if bytes.ContainsFunc(more, func(r rune) bool { return !isBase64(r) }) {
			flush()
			return append(append(text, '\n'), data...)
		}
		if digits, data = append(digits, more...), data[len(line):]; bytes.Contains(line, []byte("=")) {
			flush()
		}
	}
	flush()
	return text
}

func isBase64(r rune) bool {
	return 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r == '+' || r == '/'
}

// fromQuotedPrintable keeps what is no escape. Package quotedprintable gives up
// at a control character or a long line, and real mail has both.
func fromQuotedPrintable(data []byte) (text []byte) {
	for {
		before, after, found := bytes.Cut(data, []byte("="))
		if text = append(text, before...); !found {
			return text
		}
		var b [1]byte
		if rest := bytes.TrimLeft(after, " \t\r"); len(rest) == 0 || rest[0] == '\n' {
			data = bytes.TrimPrefix(rest, []byte("\n"))
		} else if _, err := hex.Decode(b[:], after[:min(len(after), 2)]); err == nil {
			text, data = append(text, b[0]), after[2:]
		} else {
			text, data = append(text, '='), after
		}
	}
}

// unflow joins the lines of flowed text, as RFC 3676 says in section 4.
func unflow(text string, deleteSpace bool) string {
	var joined strings.Builder
	open, openDepth := false, 0 // the last line flows on, within so many quotes
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, "\r\n")
		content := strings.TrimLeft(line, ">")
		depth := len(line) - len(content)
		content = strings.TrimPrefix(content, " ")
		if open && (depth != openDepth || content == signatureLine) {
			joined.WriteByte('\n')
			open = false
		}
		if !open && depth > 0 {
			joined.WriteString("> ")
		}
		open, openDepth = strings.HasSuffix(content, " ") && content != signatureLine, depth
		if open && deleteSpace {
			content = content[:len(content)-1]
		}
		if joined.WriteString(content); !open {
			joined.WriteByte('\n')
		}
	}
	return joined.String()
}

// Package mail reads e-mail, mailboxes and news articles.
package mail

import (
	"bytes"
	"fmt"
	"io"
	"mime"
	"net/textproto"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// Mail is one message or a mailbox.
var Mail = &format.Format{Name: "mail", Label: "mail", Is: isMail, Read: readMail}

// A parser reads the messages of one file.
type parser struct {
	*format.File
	recoded bool // the file went through the decoder as a whole
}

var (
	// The sender may be missing, or hold spaces: Mailman writes "ada at example.org".
	mailboxLine = regexp.MustCompile(`^From (.* )?((Mon|Tue|Wed|Thu|Fri|Sat|Sun),? +(\w{3} +\d|\d+ \w{3} ).*\d:\d\d)|^From \S+ +\w{3},? .*\d\d:\d\d`)

	// RFC 5322 wants no space after the colon, and once allowed some before it.
	headerLine = regexp.MustCompile(`^([!-9;-~]+)[ \t]*:`)
)

// isMail wants a block of header lines, with some that mail and news always have.
func isMail(f *format.File) bool {
	if f.HasExtension(".eml", ".mbox") || startsMailbox(f.Preview) {
		return true
	}
	var known []string
	for line := range strings.Lines(f.HeadLines()) {
		name, _, found := strings.Cut(line, ":")
		if format.IsBlank(line) || line[0] > ' ' && (!found || strings.Contains(name, " ")) {
			break
		}
		name = strings.ToLower(name)
		if slices.Contains([]string{"from", "subject", "message-id", "newsgroups", "received", "mime-version"}, name) && !slices.Contains(known, name) {
			known = append(known, name)
		}
	}
	return len(known) >= 2
}

// readMail reads one message or a mailbox. It takes the bytes as they are, since
// each part of a message names its own encoding.
func readMail(f *format.File) error {
	p, src := parser{File: f}, f.Raw()
	if decode.Wide(f.Head, f.Charset) || !bytes.Contains(f.Head, []byte("\n")) {
		src, p.recoded = f.Text(), true
	}
	if strings.HasPrefix(strings.TrimSpace(f.Preview), "From ") || startsMailbox(f.Preview) || f.HasExtension(".mbox") {
		return p.readMailbox(format.NewLines(src))
	}
	var message format.Text
	err := f.EachLine(format.NewLines(src), func(_ int, line string) error {
		if line = trimLine(line); message.Len() > 0 || !format.IsBlank(line) {
			message.AddLine(line)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return f.EmitWhole(p.parseMessage(&message))
}

func trimLine(line string) string {
	return strings.TrimSuffix(strings.TrimPrefix(line, "\uFEFF"), "\r")
}

func (p parser) parseMessage(lines *format.Text) format.Record {
	message, err := lines.Take()
	if err != nil {
		return format.Record{Err: err}
	}
	header, body := cutHeader(message)
	text, err := p.partText(header, strings.NewReader(body), 0)
	if err != nil {
		err = fmt.Errorf("damaged message: %w", format.Cause(err))
	}
	subject := replyPrefix.ReplaceAllString(p.headerText(header.Get("Subject")), "")
	return format.Record{
		ID:   strings.Trim(p.headerText(header.Get("Message-Id")), "<> "),
		Time: header.Get("Date"),
		Text: subject + "\n\n" + ownWords(text),
		Err:  err,
	}
}

// cutHeader parses the header lines that start a message. Unlike net/mail it
// takes a line that is none for the start of the body, as old news needs.
func cutHeader(message string) (header textproto.MIMEHeader, body string) {
	header = textproto.MIMEHeader{}
	for message != "" {
		match := headerLine.FindStringSubmatch(message[:min(len(message), 100)])
		if match == nil || strings.HasPrefix(message[len(match[0]):], "//") {
			break
		}
		end := 0
		for line := range strings.Lines(message) {
			if end > 0 && (line[0] != ' ' && line[0] != '\t' || format.IsBlank(line)) {
				break
			}
			end += len(line)
		}
		header.Add(match[1], strings.Join(strings.Fields(message[len(match[0]):end]), " "))
		message = message[end:]
	}
	return header, strings.TrimPrefix(message, "\n")
}

func (p parser) headerText(value string) string {
	words := mime.WordDecoder{CharsetReader: func(name string, word io.Reader) (io.Reader, error) {
		data, err := io.ReadAll(word)
		text, _ := decode.String(data, decode.Options{Forced: decode.Lookup(name)})
		return strings.NewReader(text), err
	}}
	if decoded, err := words.DecodeHeader(value); err == nil {
		value = decoded
	}
	return p.decodePart([]byte(value), "")
}

func (p parser) decodePart(data []byte, charset string) string {
	o := p.Encoding()
	if o.Declared, o.Live = decode.Lookup(charset), false; p.recoded || decode.Wide(nil, o.Forced) {
		o.Forced = nil
	}
	if strings.HasPrefix(strings.ToLower(charset), "iso-2022") {
		o.Forced = o.Declared
	}
	text, result := decode.String(data, o)
	if result.Guessed || result.Damaged {
		p.NoteEncoding(result)
	}
	return text
}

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
	mailboxLine = regexp.MustCompile(`^From \S+ +(\w{3},? .*)\d\d:\d\d`)
	headerLine  = regexp.MustCompile(`^([\w.-]+):(\s|$)`)
)

// isMail wants a block of header lines, with some that mail and news always have.
func isMail(f *format.File) bool {
	if f.HasExtension(".eml", ".mbox") || strings.HasPrefix(f.Preview, "From ") && mailboxLine.MatchString(f.Preview[:min(len(f.Preview), 200)]) {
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
	mailbox := strings.HasPrefix(f.Preview, "From ") || f.HasExtension(".mbox")
	var message []string
	start, size := 0, 0
	end := func() error {
		if start == 0 {
			return nil
		}
		r := format.Record{Err: format.ErrRecordSize}
		if size <= format.MaxRecord {
			r = p.parseMessage(strings.Join(message, "\n"))
		}
		if r.Line, message, size = start, message[:0], 0; !mailbox {
			r.Line = 0
			return f.EmitWhole(r)
		}
		return f.Emit(r)
	}
	err := f.EachLine(format.NewLines(src), func(number int, line string) error {
		line = strings.TrimSuffix(strings.TrimPrefix(line, "\uFEFF"), "\r")
		if mailbox && strings.HasPrefix(line, "From ") && (number == 1 || mailboxLine.MatchString(line)) {
			defer func() { start = number }()
			return end()
		}
		if mailbox && strings.HasPrefix(line, ">From ") {
			line = line[1:]
		}
		if start == 0 && !format.IsBlank(line) {
			start = number
		}
		if size += len(line) + 16; size <= format.MaxRecord && start > 0 {
			message = append(message, line)
		}
		return nil
	})
	if err == nil && start == 0 {
		return f.EmitWhole(format.Record{})
	} else if err == nil {
		return end()
	}
	return err
}

func (p parser) parseMessage(message string) format.Record {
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
		if match == nil {
			break
		}
		end := 0
		for line := range strings.Lines(message) {
			if end > 0 && (line[0] != ' ' && line[0] != '\t' || format.IsBlank(line)) {
				break
			}
			end += len(line)
		}
		header.Add(match[1], strings.Join(strings.Fields(message[len(match[1])+1:end]), " "))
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

var (
	replyPrefix = regexp.MustCompile(`^(?i:(re|fwd?|aw|wg) *: *)+`)
	attribution = regexp.MustCompile(`(wrote|writes|schrieb.*|a écrit ?|escribió):\s*$|^In article <`)
)

// ownWords drops the lines that a reply quotes, unless that leaves nothing.
func ownWords(body string) string {
	var own strings.Builder
	for line := range strings.Lines(body) {
		if !strings.HasPrefix(line, ">") && !(strings.ContainsAny(line, ":<") && attribution.MatchString(line)) {
			own.WriteString(line)
		}
	}
	if format.IsBlank(own.String()) {
		return body
	}
	return own.String()
}

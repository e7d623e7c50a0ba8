package source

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
)

var (
	mailboxLine = regexp.MustCompile(`^From \S+ +(\w{3},? .*)\d\d:\d\d`)
	headerLine  = regexp.MustCompile(`^([\w.-]+):(\s|$)`)
)

// isMail wants a block of header lines, with some that mail and news always have.
func isMail(f *file) bool {
	if f.hasExtension(".eml", ".mbox") || strings.HasPrefix(f.preview, "From ") && mailboxLine.MatchString(f.preview[:min(len(f.preview), 200)]) {
		return true
	}
	var known []string
	for line := range strings.Lines(f.headLines()) {
		name, _, found := strings.Cut(line, ":")
		if isBlank(line) || line[0] > ' ' && (!found || strings.Contains(name, " ")) {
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
func readMail(f *file) error {
	var src io.Reader = f.raw
	if decode.Wide(f.head, f.charset) || !bytes.Contains(f.head, []byte("\n")) {
		src, f.recoded = f.text(), true
	}
	mailbox := strings.HasPrefix(f.preview, "From ") || f.hasExtension(".mbox")
	var message []string
	start, size := 0, 0
	end := func() error {
		if start == 0 {
			return nil
		}
		r := record{err: errRecordSize}
		if size <= maxRecord {
			r = f.parseMessage(strings.Join(message, "\n"))
		}
		if r.line, message, size = start, message[:0], 0; !mailbox {
			r.line = 0
			return f.emitWhole(r)
		}
		return f.emit(r)
	}
	err := f.eachLine(&lineReader{src: f.buffer(src)}, func(number int, line string) error {
		line = strings.TrimSuffix(strings.TrimPrefix(line, "\uFEFF"), "\r")
		if mailbox && strings.HasPrefix(line, "From ") && (number == 1 || mailboxLine.MatchString(line)) {
			defer func() { start = number }()
			return end()
		}
		if mailbox && strings.HasPrefix(line, ">From ") {
			line = line[1:]
		}
		if start == 0 && !isBlank(line) {
			start = number
		}
		if size += len(line) + 16; size <= maxRecord && start > 0 {
			message = append(message, line)
		}
		return nil
	})
	if err == nil && start == 0 {
		return f.emitWhole(record{})
	} else if err == nil {
		return end()
	}
	return err
}

func (f *file) parseMessage(message string) record {
	header, body := cutHeader(message)
	text, err := f.partText(header, strings.NewReader(body), 0)
	if err != nil {
		err = fmt.Errorf("damaged message: %w", cause(err))
	}
	subject := replyPrefix.ReplaceAllString(f.headerText(header.Get("Subject")), "")
	return record{
		id:   strings.Trim(f.headerText(header.Get("Message-Id")), "<> "),
		time: header.Get("Date"),
		text: subject + "\n\n" + ownWords(text),
		err:  err,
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
			if end > 0 && (line[0] != ' ' && line[0] != '\t' || isBlank(line)) {
				break
			}
			end += len(line)
		}
		header.Add(match[1], strings.Join(strings.Fields(message[len(match[1])+1:end]), " "))
		message = message[end:]
	}
	return header, strings.TrimPrefix(message, "\n")
}

func (f *file) headerText(value string) string {
	words := mime.WordDecoder{CharsetReader: func(name string, word io.Reader) (io.Reader, error) {
		data, err := io.ReadAll(word)
		text, _ := decode.String(data, decode.Options{Forced: decode.Lookup(name)})
		return strings.NewReader(text), err
	}}
	if decoded, err := words.DecodeHeader(value); err == nil {
		value = decoded
	}
	return f.decodePart([]byte(value), "")
}

func (f *file) decodePart(data []byte, charset string) string {
	o := f.decodeOptions()
	if o.Declared, o.Live = decode.Lookup(charset), false; f.recoded || decode.Wide(nil, o.Forced) {
		o.Forced = nil
	}
	if strings.HasPrefix(strings.ToLower(charset), "iso-2022") {
		o.Forced = o.Declared
	}
	text, result := decode.String(data, o)
	if result.Guessed || result.Damaged {
		f.noteEncoding(result)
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
	if isBlank(own.String()) {
		return body
	}
	return own.String()
}

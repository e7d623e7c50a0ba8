package mail

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"golang.org/x/net/html"
)

// signatureLine parts a message from its signature (RFC 3676, section 4.3).
const signatureLine = "-- "

var (
	replyPrefix = regexp.MustCompile(`^(\[[\w .-]+\] *)?(?i:(re|fwd?|aw|wg|sv|tr|rv|antw) *: *)+`)

	// attribution introduces a quotation: "On Monday, Ada wrote:".
	attribution = regexp.MustCompile(`(wrote|writes|schrieb.*|a écrit|escribió|escreveu|ha scritto|schreef.*|skrev.*|napisał.*|пишет|написал.*|写道)[ \x{A0}]?[:：]\s*$|^In article <`)
	dateFirst   = regexp.MustCompile(`^(On|Am|Le|El|Em|Il|Op|Den) .*\d`)

	// Outlook and its like copy a whole message below a rule or a few header lines, with no ">".
	copyRule = regexp.MustCompile(`(?i)^\s*-{2,} ?(original message|forwarded (message|by .*)|ursprüngliche nachricht|original-?nachricht|weitergeleitete nachricht|` +
		`message (d.origine|original|transféré)|mensaje (original|reenviado)|mensagem original|messaggio originale|oorspronkelijk bericht|исходное сообщение|原始邮件) ?-*\s*$|^Begin forwarded message:`)
	copiedFrom   = regexp.MustCompile(`^\s*\*?(From|Von|De|Da|Van|Från|Fra|От|发件人|差出人)[ \x{A0}]?[:：]`)
	copiedHeader = regexp.MustCompile(`^\s*\*?(Sent|Date|To|Cc|Subject|Gesendet|Datum|An|Betreff|Envoyé|À|Objet|Enviado( el)?|Enviada em|Para|Asunto|Assunto|` +
		`Inviato|Oggetto|Verzonden|Aan|Onderwerp|Skickat|Sendt|Till?|Отправлено|Кому|Тема|发送时间|收件人|主题|送信日時|宛先|件名)[ \x{A0}]?[:：]`)

	// scrubbed starts what Mailman's archive leaves of attachments.
	scrubbed = regexp.MustCompile(`^-+ next part -+\s*$`)
)

// ownWords drops what a message quotes or copies from others, unless that leaves nothing.
func ownWords(body string) string {
	lines := slices.Collect(strings.Lines(body))
	if end := slices.IndexFunc(lines, scrubbed.MatchString); end > 0 {
		lines = lines[:end]
	}
	var own []string
	for i, line := range lines {
		if startsCopy(lines[i:]) {
			break
		}
		switch {
		case strings.HasPrefix(strings.TrimLeft(line, " \t"), ">"):
		case strings.ContainsAny(line, ":：<") && attribution.MatchString(line):
			if n := len(own); n > 0 && !dateFirst.MatchString(line) && dateFirst.MatchString(own[n-1]) { // it was wrapped
				own = own[:n-1]
			}
		default:
			own = append(own, line)
		}
	}
	if text := strings.Join(own, ""); strings.Trim(text, "_- \t\r\n") != "" {
		return strings.TrimRight(text, "_ \t\r\n")
	}
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool {
		return copyRule.MatchString(line) || copiedFrom.MatchString(line) || copiedHeader.MatchString(line)
	}), "")
}

// startsCopy reports whether another message is copied from the first of these lines on.
func startsCopy(lines []string) bool {
	if !copiedFrom.MatchString(lines[0]) {
		return copyRule.MatchString(lines[0])
	}
	headers := 0
	for _, line := range lines[1:min(len(lines), 8)] {
		if copiedHeader.MatchString(line) {
			headers++
		}
	}
	return headers >= 2
}

// ownHTML returns the text of an HTML message without its block quotations,
// unless that leaves nothing.
func ownHTML(page string) string {
	var own strings.Builder
	tokens, depth := html.NewTokenizer(strings.NewReader(page)), 0
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		if depth == 0 {
			own.Write(tokens.Raw())
		}
		if name, _ := tokens.TagName(); string(name) == "blockquote" && kind == html.StartTagToken {
			depth++
		} else if string(name) == "blockquote" && depth > 0 {
			depth--
		}
	}
	if text := markup.Text(own.String()); !format.IsBlank(text) {
		return text
	}
	return markup.Text(page)
}

// Package chat reads the chats that are exported as text or as web pages. Those
// in JSON are in package json.
package chat

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// WhatsApp is a chat as a phone exports it, in any language.
var WhatsApp = &format.Format{Name: "whatsapp", Label: "WhatsApp messages", Is: isWhatsApp, Read: readWhatsApp, Select: dropContactCards}

const (
	// ownMark starts what WhatsApp itself says on an iPhone.
	ownMark = "\u200E"

	marks = `[\x{200E}\x{200F}\x{202A}-\x{202E}\x{FEFF}]*`
	stamp = dates.Stamp + dates.Words
)

var (
	// The starts of a message: on an iPhone, on Android or from a viewer, and on an iPhone before 2017.
	messageStart = regexp.MustCompile(`^` + marks + `(?:\[` + marks + `(` + stamp + `)\] |(` + stamp + `)(?:\s[-–]|;) |(` + stamp + `): )`)

	// What stands for a picture, a call or a deleted message where no ownMark shows it.
	placeholder = regexp.MustCompile(`(?i)^(<[^<>]+>|null|.*\.(jpe?g|png|gif|webp|opus|mp[34]|m4a|aac|3gp|vcf|pdf|docx?|xlsx?|pptx?|txt|zip|apk) \([\pL ]+\)|\pL+ ?: https://maps\.google\.com/\S*|` +
		`(image|video|audio|sticker|gif|contact card|video note) omitted|.*\bdocument omitted|\pL+ (weggelassen|omitid[oa]|ocultad[oa]|absente?|omise?|omess[oa]|weggelaten)|` +
		`(missed |silenced )?(group )?(voice|video) call(, .*)?|live location shared|waiting for this message.*|.* end-to-end encrypt.*(tap|outside|only people).*|` +
		`this message was deleted.*|you deleted this message.*|diese nachricht wurde gelöscht|du hast diese nachricht gelöscht|verpasster \pL+anruf|live-standort wird geteilt|` +
		`se eliminó este mensaje|este mensaje fue eliminado|eliminaste este mensaje|(video)?llamada( de voz)? perdida|` +
		`ce message a été supprimé|vous avez supprimé ce message|appel (vocal|vidéo) manqué|` +
		`mensagem apagada|es[st]a mensagem foi apagada|você apagou es[st]a mensagem|chamada de (voz|vídeo) perdida|` +
		`questo messaggio è stato eliminato|hai eliminato questo messaggio|dit bericht is verwijderd|(u hebt|je hebt) dit bericht verwijderd|` +
		`pesan ini (telah )?dihapus|anda (telah )?menghapus pesan ini|bu mesaj silindi|bu mesajı sildiniz|данное сообщение удалено|вы удалили данное сообщение|تم حذف هذه الرسالة)\.?$`)

	// What it adds to a person's words: that they were edited, mentions, and the frame of a poll.
	addition  = regexp.MustCompile(`(?m)\s<[^<>\n]+ [^<>\n]+>$|@\x{2068}[^\x{2069}\n]*\x{2069}|@\d{7,}|^(POLL|OPTION):| \(\d+ votes?\)$`)
	fileName  = regexp.MustCompile(`(•|\S\.[[:alnum:]]{2,7}) $`)
	dropMarks = strings.NewReplacer(ownMark, "", "\u200F", "")
)

// A message is one with its first line taken apart. A notice has no sender.
type message struct {
	time, sender, text string
	iPhone             bool
}

func cutMessage(line string) (m message, ok bool) {
	top, digits := line[:min(len(line), 100)], 0
	for _, r := range top {
		if unicode.IsDigit(r) {
			digits++
		}
	}
	if digits < 4 { // too few for a day and a time
		return m, false
	}
	match := messageStart.FindStringSubmatch(top)
	if match == nil {
		return m, false
	}
	m.time, m.iPhone = match[1]+match[2]+match[3], match[2] == ""
	sender, text, found := strings.Cut(line[len(match[0]):]+" ", ": ")
	// A notice may quote a group's name, colon and all.
	if found && len(sender) <= 100 && strings.Count(sender, `"`)%2 == 0 && strings.Count(sender, "“") == strings.Count(sender, "”") && !strings.Contains(sender, "„") {
		m.sender, m.text = strings.Trim(sender, "~ \u00A0\u202F\u200E\u200F\u202A\u202C"), strings.TrimSpace(text)
	}
	return m, true
}

// isWhatsApp wants a message on the first line, and senders on a good part of them.
func isWhatsApp(f *format.File) bool {
	if _, ok := cutMessage(debris.Clean(strings.Join(format.FirstLines(f.Preview, 1), ""))); !ok {
		return false
	}
	messages, sent, senders := 0, 0, map[string]bool{}
	for line := range strings.Lines(f.HeadLines()) {
		if m, ok := cutMessage(debris.Clean(strings.TrimSpace(line))); ok {
			if messages++; m.sender != "" {
				sent, senders[m.sender] = sent+1, true
			}
		}
	}
	named := strings.Contains(f.Name, "WhatsApp") || f.PlainName() == "_chat.txt"
	return named || sent*2 >= messages && (sent < 10 || len(senders) < sent) || sent >= 10 && len(senders)*2 <= sent && sent*5 >= messages
}

func readWhatsApp(f *format.File) error {
	var m message
	var text format.Text
	start := 0
	end := func() error {
		written, err := text.Take()
		switch written = ownWords(written, m.iPhone); {
		case start == 0:
		case err != nil:
			return f.Reject(start, err)
		case m.sender == "" || written == "":
			f.Ignore("message| without a person's words")
		default:
			return f.Emit(format.Record{Line: start, Text: written, Time: m.time, Author: m.sender})
		}
		return nil
	}
	err := f.EachLine(f.Lines(), func(number int, line string) (err error) {
		line = debris.Clean(line)
		if next, ok := cutMessage(line); ok {
			err = end()
			m, line, start = next, next.text, number
		}
		text.AddLine(line)
		return err
	})
	if err != nil {
		return err
	} else if start == 0 {
		f.Warn(0, "no line starts as a WhatsApp message does (--format)")
	}
	return end()
}

// ownWords returns what a person wrote of a message.
func ownWords(text string, iPhone bool) string {
	if iPhone && strings.HasPrefix(text, ownMark) && !strings.HasPrefix(text, ownMark+"@") {
		return ""
	}
	var own []string
	for line := range strings.Lines(text) {
		// A caption may come before the mark, and so may the name of a file.
		if before, after, found := strings.Cut(line, ownMark); iPhone && found && (fileName.MatchString(before) || strings.HasPrefix(after, "document ")) {
			continue
		} else if iPhone && found && placeholder.MatchString(strings.TrimSpace(after)) {
			line = before
		}
		if line = strings.TrimSpace(dropMarks.Replace(line)); len(line) > 250 || !placeholder.MatchString(line) {
			own = append(own, line)
		}
	}
	return strings.TrimSpace(addition.ReplaceAllString(strings.Join(own, "\n"), ""))
}

// dropContactCards passes over the address cards that were sent in a chat.
func dropContactCards(s *format.Set) {
	for _, e := range s.Entries {
		if name := e.PlainName(); !s.Named && (name == "_chat.txt" || strings.Contains(name, "WhatsApp") && e.HasExtension(".txt")) {
			s.Drop("contact card", func(e format.Entry) bool { return e.HasExtension(".vcf") })
			return
		}
	}
}

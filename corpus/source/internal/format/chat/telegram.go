package chat

import (
	"path"
	"regexp"
	"strings"

	"github.com/andybalholm/cascadia"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"golang.org/x/net/html"
)

// TelegramPage is a page of messages, as Telegram Desktop exports them unless told to write JSON.
var TelegramPage = &format.Format{Label: "Telegram messages", Is: isTelegramPage, Read: readTelegramPage, Select: keepGroupPages}

var (
	telegramMessage = cascadia.MustCompile(".history > .message")
	telegramText    = cascadia.MustCompile(".body > .text")
	telegramDate    = cascadia.MustCompile(".date[title]")
	telegramSender  = cascadia.MustCompile(".message > .body > .from_name")
	telegramMention = cascadia.MustCompile(`a[onclick*="ShowMentionName"]`)

	telegramPageName = regexp.MustCompile(`^messages\d*\.html$`)
	listedChat       = regexp.MustCompile(`(?s)href="\.\./(chats/chat_\d+)/.*?class="pull_right info details">\s*(.*?)\s*<`)
)

func isTelegramPage(f *format.File) bool {
	return strings.HasPrefix(strings.TrimSpace(f.Preview), "<") && strings.Contains(f.Preview, `class="page_body chat_page"`)
}

func readTelegramPage(f *format.File) error {
	text, err := f.WholeText()
	if err != nil {
		return err
	}
	page, err := html.Parse(strings.NewReader(text))
	if err != nil {
		return err
	}
	for _, name := range telegramMention.MatchAll(page) {
		name.Parent.RemoveChild(name)
	}
	sender := "" // it is not repeated on a run of messages
	for _, m := range telegramMessage.MatchAll(page) {
		if name := telegramSender.MatchFirst(m); name != nil && name.FirstChild != nil {
			sender = strings.TrimSpace(name.FirstChild.Data)
		}
		body := telegramText.MatchFirst(m)
		if body == nil {
			f.Ignore("message| without a person's words")
			continue
		}
		r := format.Record{Text: markup.NodeText(body), Author: sender, ID: f.Name + "#" + markup.Attribute(m, "id")}
		if date := telegramDate.MatchFirst(m); date != nil {
			r.Time = markup.Attribute(date, "title")
		}
		if err := f.Emit(r); err != nil {
			return err
		}
	}
	return nil
}

// keepGroupPages drops what lies beside a chat's pages, and of the export of a
// whole account all but the pages of its groups and channels.
func keepGroupPages(s *format.Set) {
	var tops []string
	accounts, shared := map[string]bool{}, map[string]bool{}
	for i, e := range s.Entries {
		switch name, top := path.Base(e.Name), path.Dir(e.Name); {
		case s.Named:
			return
		case name == "messages.html" && s.Has(path.Join(top, "css/style.css")):
			s.Peek(e, func(f *format.File) {
				if isTelegramPage(f) {
					tops, shared[top] = append(tops, top), true
				}
			})
		case name == "chats.html" && s.Has(path.Join(top, "../export_results.html")):
			top = path.Dir(top)
			tops, accounts[top] = append(tops, top), true
			s.Peek(s.Entries[i], func(f *format.File) {
				list, _ := f.WholeText()
				for _, chat := range listedChat.FindAllStringSubmatch(list, -1) {
					shared[path.Join(top, chat[1])] = strings.Contains(chat[2], "group") || strings.Contains(chat[2], "channel")
				}
			})
		}
	}
	for _, top := range tops {
		isPage := func(e format.Entry) bool { return telegramPageName.MatchString(path.Base(e.Name)) }
		s.Drop("other file| of a chat export", func(e format.Entry) bool { return e.IsBelow(top) && !isPage(e) })
		s.Drop("file| of direct messages", func(e format.Entry) bool { return accounts[top] && e.IsBelow(top) && !shared[path.Dir(e.Name)] })
	}
}

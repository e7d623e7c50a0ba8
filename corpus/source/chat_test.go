package source

import (
	"strings"
	"testing"
)

func slackDay(text string) string {
	return `[{"type":"message","user":"U1","ts":"1709283600.000100","text":"` + text + `"}]`
}

func telegramChat(id, kind, text string) string {
	return `{"name":"Chat ` + id + `","type":"` + kind + `","id":` + id + `,"messages":[{"id":1,"type":"message","date":"2024-03-01T10:00:00","from":"Orla","text":` + text + `}]}`
}

func telegramPage(text string) string {
	return `<!DOCTYPE html><html><body><div class="page_body chat_page"><div class="history"><div class="message service" id="message-1"><div class="body details">1 March 2024</div></div>` +
		`<div class="message default" id="message7"><div class="body"><div class="pull_right date details" title="01.03.2024 10:00:00">10:00</div>` +
		`<div class="from_name">Orla</div><div class="text">` + text + `</div></div></div></div></div></body></html>`
}

const messengerThread = `{"participants":[{"name":"Zo\u00c3\u00ab"}],"messages":[
{"sender_name":"Zo\u00c3\u00ab","timestamp_ms":1709283600000,"content":"Le caf\u00c3\u00a9 ferme"},
{"sender_name":"Ada","timestamp_ms":1709283600000,"photos":[{"uri":"a.jpg"}]},
{"sender_name":"Ada","timestamp_ms":1709283600000,"content":"Ada Quill sent an attachment."},
{"sender_name":"Ada","timestamp_ms":1709283600000,"content":"Ada hat dich angerufen.","call_duration":5}]}`

var chatReadings = []reading{
	{"WhatsApp on Android", one("a.txt", "13/03/2024, 09:00 - Messages and calls are end-to-end encrypted. Tap to learn more.\n"+
		"13/03/2024, 09:01 - Orla changed the subject to \"Plans: May\"\n13/03/2024, 10:00 - Orla Venn: Note: the ferry\nis late <This message was edited>\n"+
		"13/03/2024, 10:01 - +44 7700 900000: <Media omitted>\n13/03/2024, 10:02 - Bo: IMG-20240313-WA0001.jpg (file attached)\nthe pier @447700900000\n13/03/2024, 10:03 - Bo: This message was deleted\n"), auto,
		rows("a.txt:3|Orla Venn|2024-03-13 10:00:00|Note: the ferry\nis late", "a.txt:6|Bo|2024-03-13 10:02:00|the pier"), "4 messages without"},
	{"WhatsApp on an iPhone", files{"_chat.txt": "[13.03.24, 09:00:00] Verein: \u200eOrla hat die Gruppe erstellt.\n\u200e[13.03.24, 10:00:00] Bo: \u200eBild weggelassen\n" +
		"[13.03.24, 10:00:05] ~\u202fOrla: Lecker \u200eBild weggelassen\n\u200e[13.03.24, 10:01:00] Bo: Plan.pdf • \u200e5 Seiten \u200e<Anhang: 1-Plan.pdf>\n", "2-Ada.vcf": "BEGIN:VCARD\n"}, auto,
		rows("_chat.txt:3|Orla|2024-03-13 10:00:05|Lecker"), ""},
	{"Slack", files{
		"channels.json": `[{"id":"C1","name":"general"}]`, "users.json": `[{"id":"U1","real_name":"Orla Venn of the Ferry"}]`,
		"groups.json": `[{"id":"G1","name":"board"}]`, "dms.json": `[{"id":"D1"}]`,
		"general/2024-03-01.json": slackDay("<@U2|bo> see <https://a.example|the plan> &amp; map :+1:"),
		"general/2024-03-02.json": `[{"type":"message","subtype":"channel_join","user":"U1","ts":"1709370000.1","text":"<@U1> has joined the channel"}]`,
		"board/2024-03-01.json":   slackDay("secret"), "D1/2024-03-01.json": slackDay("secret"), "mpdm-a--b-1/2024-03-01.json": slackDay("secret"),
	}, auto, rows("1709283600.000100|general|2024-03-01 09:00:00|see the plan & map"), "3 files of direct messages"},
	{"a Telegram chat", one("result.json", telegramChat("5", "personal_chat", `["We sell ",{"type":"bold","text":"rye"},"bread, ",{"type":"mention_name","text":"Bo"}]`)), auto,
		rows("1|Orla|2024-03-01 10:00:00|We sell ryebread,"), "of Telegram"},
	{"a Telegram account", one("result.json", `{"about":"Here is the data that you asked for today.","chats":{"list":[`+
		telegramChat("5", "personal_chat", `"secret"`)+","+telegramChat("6", "saved_messages", `"secret"`)+","+telegramChat("7", "public_channel", `"news"`)+"]}}"), auto,
		rows("7/1|Chat 7|2024-03-01 10:00:00|news"), "2 direct messages"},
	{"a Telegram chat as pages", files{"messages.html": telegramPage("one<br>two"), "css/style.css": "body { margin: 0 }"}, auto,
		rows("messages.html#message7|Orla|2024-03-01 10:00:00|one\ntwo"), ""},
	{"a Telegram account as pages", files{
		"export_results.html": "<html>About", "chats/chat_1/messages.html": telegramPage("secret"), "chats/chat_2/messages.html": telegramPage("news"),
		"lists/chats.html": `<html><a href="../chats/chat_1/messages.html"><div class="pull_right info details">private</div></a><a href="../chats/chat_2/messages.html"><div class="pull_right info details">public channel</div></a>`,
	}, auto, rows("chats/chat_2/messages.html#message7|chats/chat_2|2024-03-01 10:00:00|news"), "1 file of direct messages"},
	{"Messenger", one("message_1.json", messengerThread), auto, rows("message_1.json:2|Zoë|2024-03-01 09:00:00|Le café ferme"), "of Messenger"},
	{"Messenger beside posts", files{"messages/inbox/ada_1/message_1.json": messengerThread, "posts/your_posts_1.json": `[{"text":"The ferry is late"}]`}, auto,
		rows("posts/your_posts_1.json:1|posts||The ferry is late"), ""},
}

func TestChats(t *testing.T) { check(t, chatReadings) }

func TestWhatsAppInEveryLocale(t *testing.T) {
	for _, start := range []string{
		"3/13/24, 2:05\u202fPM - ", "13/03/2024, 2:05 pm - ", "13.03.24, 14:05 - ", "13/3/24 2:05\u00a0p.\u00a0m. - ", "13-03-2024 14:05 - ", "13/03/24 14.05 - ",
		"13.3.2024 klo 14.05 - ", "2024-03-13 14:05 - ", "2024/3/13 下午2:05 - ", "2024. 3. 13. 오후 2:05 - ", "13.03.24, 2:05 nachm. - ", "13/03/2024 à 14:05 - ",
		"13/03/2024 2:05 da tarde - ", "13/03/2024, 2:05 in the afternoon - ", "١٣\u200f/٣\u200f/٢٠٢٤، ٢:٠٥ م - ",
		"[3/13/24, 2:05:00\u202fPM] ", "[13/03/2024 14:05:00] ", "[13.3.2024, 14.05.00] ", "[14:05, 13/03/2024] ", "13/03/2024, 14:05:00: ",
	} {
		got := read(t, auto, one("a", start+"Orla: one\n"+start+"Bo: two\n").write(t))
		if want := "a:1|Orla|2024-03-13 14:05:00|one a:2|Bo|2024-03-13 14:05:00|two"; strings.Join(got.rows(), " ") != want {
			t.Errorf("%q gave %q", start, got.rows())
		}
	}
}

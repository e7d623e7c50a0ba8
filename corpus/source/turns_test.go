package source

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestTurnsInEveryLayout(t *testing.T) {
	speakers := []string{"Orla Venn", "Bo de Wit", "Orla Venn", "Speaker 2", "Bo de Wit", "Orla Venn"}
	said := []string{"The ferry is late.", "See you at 10:30", "Yes", "Note: it rains.", "Rye costs more.", "We walk home then."}
	for layout, day := range map[string]string{
		"[NAME] 10:2N:47\nTEXT\n\n": "", "NAME  N:37  \nTEXT\n\n": "", "NAME   1:0N:37\nTEXT\n": "", "NAME (0N:37):\nTEXT\n\n": "", "NAME (0N:37): TEXT\n": "",
		"NAME [00:0N:37] TEXT\n": "", "NAME: [00:0N:37] TEXT\n": "", "NAME   N:37 TEXT\n": "", "[00:0N:37] NAME: TEXT\n": "", "[00:0N:37.120] - NAME\nTEXT\n\n": "", "00:0N:37 NAME\nTEXT\n": "",
		"00:0N:37\nNAME\nTEXT\n\n": "", "00:0N:37\nNAME: TEXT\n\n": "", "NAME\n00:0N:37\nTEXT\n\n": "", "NAME | 0N:37\nTEXT\n": "", "NAME  10:3N AM\nTEXT\n": "", "[10:2N] <NAME> TEXT\n": "",
		"00:0N:37\tNAME:\tTEXT\n": "", "10:2N:47 From  NAME  to  Everyone:\n\tTEXT\n": "", "10:2N:47\t From NAME : TEXT\n": "", "10:2N:47 Von NAME an Alle:\n\tTEXT\n": "",
		"[00:0N.000 --> 00:0N.900] NAME: TEXT\n": "", "NAME (0N:00 - 0N:30)\nTEXT\n": "",
		"0:0:N.100 --> 0:0:N.900\nNAME\nTEXT\n": "", "00:00:0N.100 --> 00:00:0N.900\nNAME\nTEXT\n\n": "",
		"2024-03-13 14:05:00 From NAME to Everyone:\n\tTEXT\n\n": "13", "NAME, [13.03.2024 14:05]\nTEXT\n\n": "13", "[13-Mar-24 02:05 PM] NAME\nTEXT\n\n": "13", "NAME — 03/13/2024 2:05 PM\nTEXT\n": "13",
		"13 Mar 2024, 14:05 - NAME: TEXT\n": "13", "[March 13, 2024 at 2:05 PM] NAME: TEXT\n": "13", "13. März 2024 14:05 - NAME: TEXT\n": "13", "13.03.2024 - 14:05:00; NAME: TEXT\n": "13",
		"Mar 13, 2024  2:05:00 PM\nNAME\nTEXT\n\n": "13", "2024년 3월 13일 오후 2:05, NAME : TEXT\n": "13", "[13/3/2567 14:05:00] NAME: TEXT\n": "13", "NAME\nWednesday, March 13, 2024 2:05 PM\nTEXT\n\n": "13",
	} {
		text, when := "", ""
		if day != "" {
			when = "2024-03-13 14:05:00"
		}
		var want []string
		for i, speaker := range speakers {
			text += strings.NewReplacer("NAME", speaker, "TEXT", said[i], "N", fmt.Sprint(i)).Replace(layout)
			want = append(want, speaker+"|"+when+"|"+said[i])
		}
		paragraphs := "<w:p><w:t>" + strings.NewReplacer("\n", "</w:t></w:p><w:p><w:t>", "<", "&lt;", ">", "&gt;").Replace(text) + "</w:t></w:p>"
		for kind, content := range map[string]string{"text": text, "Word": docx(paragraphs)} {
			got := read(t, auto, one("a", content).write(t))
			rows := got.rows()
			for i := range rows {
				_, rows[i], _ = strings.Cut(rows[i], "|")
			}
			if !slices.Equal(rows, want) {
				t.Errorf("%q as %s gave %q\n%s", layout, kind, rows, got.said())
			}
		}
	}
}

var turnReadings = []reading{
	{"Teams, with its title and notices", one("a", "Planning\nMarch 13, 2024, 2:05PM\n47m 45s\n\nVenn, Orla started transcription\n\nVenn, Orla   0:03\nOne.\nVenn, Orla   0:05\nTwo.\nbo wit   0:09\nThree.\nVenn, Orla   0:12\nFour.\nVenn, Orla stopped transcription\n"), auto,
		rows("a:7|Venn, Orla||One. Two.", "a:11|bo wit||Three.", "a:13|Venn, Orla||Four."), "skipped the lines above"},
	{"a time now and then", one("a", "Weekly\n00:00:00\nOrla: One.\nBo: Two.\nOrla: Three.\n00:05:00\nBo: Four.\n"), auto, rows("a:3|Orla||One.", "a:4|Bo||Two.", "a:5|Orla||Three.", "a:7|Bo||Four."), ""},
	{"a table of transcripts", one("a.csv", "id,text\n1,\""+strings.Repeat("10:00 Orla: hi\n10:01 Bo: ho\n", 3)+"\"\n"), auto, rows("1|||" + strings.TrimSpace(strings.Repeat("10:00 Orla: hi\n10:01 Bo: ho\n", 3))), "of CSV"},
	{"a meeting's chat", one("a", "10:00:01 From Orla to Everyone:\n\tOne\n10:00:02 From Bo to Orla(Direct Message):\n\tsecret\n10:00:03 From Ada to Everyone:\n\tReacted to \"One\" with 👍\n10:00:04 From Bo to Everyone:\n\tReplying to \"One\"\n\t\n\tTwo\n"), auto,
		rows("a:1|Orla||One", "a:7|Bo||Two"), "1 direct message"},
	{"documents in a chat", one("_chat.txt", "[13/03/2024, 10:00:00] Bo: plan_2.zip \u200eDokument weggelassen\n[13/03/2024, 10:00:01] Bo: Minutes \u200edocument omitted\n[13/03/2024, 10:00:02] Bo: hi\n"), auto,
		rows("_chat.txt:3|Bo|2024-03-13 10:00:02|hi"), ""},
	{"Discord", one("a", `[{"id":"1","type":19,"content":"a b","author":{"username":"bo"},"timestamp":"2024-03-01","mention_everyone":false},
{"id":"2","type":"ChannelNameChange","content":"Renamed it.","author":{},"timestamp":"2024-03-01","isPinned":false}]`), auto, rows("1|bo|2024-03-01|a b"), "1 record without a post"},
	{"Discord as CSV", one("a.csv", "Author,Content\nbo,Pinned a message.\nbo,a b\n"), auto, rows("a.csv:2|||", "a.csv:3|||a b"), ""},
}

func TestTurns(t *testing.T) { check(t, turnReadings) }

func TestTimesAloneMakeNoTurns(t *testing.T) {
	for name, text := range map[string]string{
		"an agenda":    "09:00 Welcome\n09:30 Ferry Plans\n10:15 Coffee\n11:00 Bread Prices\n",
		"a log":        strings.Repeat("10:00:01 INFO: started\n10:00:02 ERROR: stopped\n", 5),
		"some updates": strings.Repeat("10:30 Update: the ferry is late\n"+strings.Repeat("The bakery opens early\n", 9), 4),
		"verses":       "Genesis 1:10 And the dry land\nGenesis 1:11 And the grass\nGenesis 1:12 And the herb\nGenesis 1:13 And the evening\n",
		"fields":       strings.Repeat("Sent: 10:30\nSubject: The ferry\n", 4),
		"labels":       strings.Repeat("Posted 13 March 2024 10:30\nThe ferry is late\n", 4),
		"posts":        strings.Repeat("the ferry leaves at 10:30\nwe meet at 11:45\n", 4),
	} {
		if got := read(t, auto, one("a.txt", text).write(t)); got.Documents != strings.Count(text, "\n") || !strings.Contains(got.said(), "a document a line") {
			t.Errorf("%s: %s", name, got.said())
		}
	}
}

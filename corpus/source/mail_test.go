package source

import "testing"

func message(header, body string) files {
	return one("a.eml", "From: ada@example.org\n"+header+"\n"+body)
}

var mailReadings = []reading{
	{"flowed", message("Content-Type: text/plain; format=Flowed; DelSp=Yes\n", "The har \nbour is  \ncalm\n> old  \n> words\n From here\n"), auto, rows("a.eml|||The harbour is calm\nFrom here"), ""},
	{"headers with no space", message("X-Priority:3\nSubject :Re: Ferry\nContent-Transfer-Encoding:base64\n", "bGF0ZQ==\n"), auto, rows("a.eml|||Ferry\n\nlate"), ""},
	{"Outlook's copy", message("", "Yes\n\n-----Original Message-----\nFrom: Bo\n\nOld words\n"), auto, rows("a.eml|||Yes"), ""},
	{"a copy below headers", message("", "Ja\n\n________________________________\nVon: Bo\nGesendet: Montag\nAn: Ada\n\nAlte Worte\n"), auto, rows("a.eml|||Ja"), ""},
	{"a forward with no words of its own", message("", "---------- Forwarded message ---------\nFrom: Bo\nTo: Ada\n\nOld words\n"), auto, rows("a.eml|||Old words"), ""},
	{"a wrapped attribution", message("", "Yes\n\nOn Mon, 1 Jan 2024 at 10:00, Bo <\nbo@example.org> wrote:\n> Old\nFrom: here to there\n"), auto, rows("a.eml|||Yes\n\nFrom: here to there"), ""},
	{"a quotation in HTML", message("Content-Type: text/html\n", "<div>Yes</div><div>On Monday Bo wrote:</div><blockquote>Old<blockquote>er</blockquote>words</blockquote>"), auto, rows("a.eml|||Yes"), ""},
	{"Mailman's archive", one("a.txt", "From ada at example.org  Wed Jan  3 14:30:00 2024\nSubject: One\n\nText\nFrom Bo on Wed Jan 3 at 14:30\nwe heard\n-------------- next part --------------\nAn HTML attachment was scrubbed\n\n"+
		"From bo at example.org  Wed Jan  3 14:31:00 2024\nSubject: [list] Re: Two\n\nMore\n"), auto,
		rows("a.txt:1|||One\n\nText\nFrom Bo on Wed Jan 3 at 14:30\nwe heard", "a.txt:10|||Two\n\nMore"), ""},
}

func TestMail(t *testing.T) { check(t, mailReadings) }

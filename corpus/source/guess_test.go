package source

import (
	"strings"
	"testing"
	"time"
)

const noText = `!no text in the field "text"`

var guessReadings = []reading{
	{"an empty text column", one("a.csv", "author,bio,text\nAnn Lee,likes boats and long walks,\nBo Li,bakes bread at night,\n"), auto, nil, `error: a.csv: the column "text" is empty`},
	{"an empty day among others", files{"a.csv": "id,who,text\n1,Ann Lee,\n2,Bo Li,\n", "b.csv": "id,who,text\n3,Ann Lee,hi\n"}, auto, rows("1|a||", "2|a||", "3|b||hi"), `"text" is empty`},
	{"an empty twin", one("a.csv", "full_text,text\n,a b\n,c d\n"), auto, rows("a.csv:2|||a b", "a.csv:3|||c d"), ""},
	{"only titles are filled", one("a.csv", "title,text\na b,\nc d,\n"), auto, rows("a.csv:2|||a b", "a.csv:3|||c d"), `"text" is empty, so "title" is read`},
	{"ids and names", one("a.csv", "document,who,n\ndoc_1,Ann Lee,1\ndoc_2,Bo Li,2\n"), auto, nil, `error: a.csv: no column or field holds free text: "document" has ids or links, "who" has names`},
	{"a list of ids", one("a.csv", "key\nab12\ncd34\n"), auto, nil, "error: a.csv: no column"},
	{"a closed question", one("a.csv", "id,How was it?\n"+strings.Repeat("1,it was all very good\n2,it was not so good\n", 10)), auto, nil, `error: a.csv: no column or field holds free text: "id" has numbers or dates, "How was it?" has 2 distinct`},
	{"the writer is not the text", one("a.csv", "user_description,said\nlikes boats and very long walks,ferry is late\nbakes bread all night long,so is ours\n"), auto,
		rows("a.csv:2|||ferry is late", "a.csv:3|||so is ours"), ""},
	{"labels are no text", one("a.csv", "id,label\n1,not spam\n2,not ham\n"), auto, nil, `error: a.csv: no column or field holds free text: "id" has numbers or dates, "label" has labels`},
	{"questions are a header", one("a.csv", "Who,Why did you leave us in the end?\nAnn Lee,it cost too much\nBo Li,we moved far away\n"), auto, rows("a.csv:2|||it cost too much", "a.csv:3|||we moved far away"), ""},
	{"escaped tags", one("a.csv", "text\n&lt;p&gt;late&lt;/p&gt;\n"), auto, rows("a.csv:2|||late"), ""},
	{"the user may insist", one("a.csv", "id,who\n1,Ann Lee\n"), Options{TextField: "who"}, rows("1|||Ann Lee"), ""},
	{"posts without a caption", one("a", `{"caption":{"text":"a b"}} {"caption":null} {"caption":null}`), auto, rows("a:1|||a b", "a:1#2|||", "a:1#3|||"), ""},
	{"most records lack the text", one("a", `{"text":"a"} {"n":1} {"n":2}`), auto, rows("a:1|||a", "a:1#2|||"+noText, "a:1#3|||"+noText), "error: 2 of the 3 records"},
	{"the user knows that they do", one("a", `{"text":"a"} {"n":1} {"n":2}`), Options{TextField: "text"}, rows("a:1|||a", "a:1#2|||"+noText, "a:1#3|||"+noText), ""},
	{"an emptied workbook", one("a.xlsx", ""), auto, nil, "error: a.xlsx: the file is empty"},
	{"escapes", one("a.csv", "text\nb'caf\\xc3\\xa9\\nrye &amp; <b>oat</b>'\nna<U+00EF>ve\n"), auto, rows("a.csv:2|||café rye & oat", "a.csv:3|||naïve"), "escapes such as"},
}

var timeReadings = []reading{
	{"date and time", one("a.csv", "Datum,Dauer,Uhrzeit,text\n13.03.2024,03:20,8:15,a\n14.03.2024,01:10,,b\n"), auto, rows("a.csv:2||2024-03-13 08:15:00|a", "a.csv:3||2024-03-14|b"), ""},
	{"a day number and a time", one("a.csv", "date,time,text\n45356,08:15,a\n20240306,09:15,b\n"), auto, rows("a.csv:2||2024-03-05 08:15:00|a", "a.csv:3||2024-03-06 09:15:00|b"), ""},
	{"a length is no time of day", one("a.csv", "date,length,text\n2024-03-13,03:20,a\n"), auto, rows("a.csv:2||2024-03-13|a"), ""},
	{"year, month and day", one("a.csv", "day,month,year,text\n5,March,2024,a\n6,4,2023,b\n"), auto, rows("a.csv:2||2024-03-05|a", "a.csv:3||2023-04-06|b"), ""},
	{"Unix time", one("a.csv", "wait_time,post_time,text\n45001,1706745600,a\n"), auto, rows("a.csv:2||2024-02-01|a"), ""},
	{"a year in JSON", one("a", `{"birth_year":1970,"publication_year":2019,"text":"a"}`), auto, rows("a:1||2019-01-01|a"), ""},
	{"columns that the user joins", one("a.csv", "d,t,text\n2024-03-05,2:15 pm,a\n"), Options{TimeField: "d,t"}, rows("a.csv:2||2024-03-05 14:15:00|a"), ""},
	{"numbers that are no dates", one("a.csv", "book,candidate,text\n1593275846,45001,a\n159327584X,45002,b\n1593275900,45003,c\n"), auto, rows("a.csv:2|||a", "a.csv:3|||b", "a.csv:4|||c"), ""},
	{"times that are not the text's", one("a.csv", "user_created,scraped_date,text\n2009-01-01,2024-03-05,a\n"), auto, rows("a.csv:2|||a"), ""},
	{"early days in a workbook", one("a", workbook([]any{"date", "text"}, []any{time.Date(1905, 6, 1, 0, 0, 0, 0, time.UTC), "a"})), auto, rows("a:2||1905-06-01|a"), ""},

	{"one order for like files", files{"a.csv": "date,text\n01/02/2024,a\n", "b.csv": "date,text\n13/02/2024,b\n", "c.csv": "date,text\n03/02/2024,c\n", "d.csv": "when,text\n01/02/2024,d\n"}, auto,
		rows("a.csv:2|a|2024-02-01|a", "b.csv:2|b|2024-02-13|b", "c.csv:2|c|2024-02-03|c", "d.csv:2|d||d"), `d.csv:2: "01/02/2024" could have`},
	{"like files that disagree", files{"a.csv": "date,text\n01/02/2024,a\n", "b.csv": "date,text\n13/02/2024,b\n", "c.csv": "date,text\n02/13/2024,c\n"}, auto,
		rows("a.csv:2|a||a", "b.csv:2|b|2024-02-13|b", "c.csv:2|c|2024-02-13|c"), `a.csv:2: "01/02/2024" could have`},

	{"years within names", files{"ARG_02_1947.txt": "a", "ARG_04_1949.txt": "b", "README": "c"}, auto,
		rows("ARG_02_1947.txt||1947-01-01|a", "ARG_04_1949.txt||1949-01-01|b", "README|||c"), "time from the file's name"},
	{"days first in names", files{"x 01.02.2024.txt": "a", "x 13.02.2024.txt": "b"}, auto, rows("x 01.02.2024.txt||2024-02-01|a", "x 13.02.2024.txt||2024-02-13|b"), ""},
	{"serial numbers are no years", files{"0007.txt": "a", "1984.txt": "b", "2001.txt": "c"}, auto, rows("0007.txt|||a", "1984.txt|||b", "2001.txt|||c"), ""},
	{"a column comes before the name", one("2020-01-01.csv", "date,text\n,a\n2024-03-05,b\n"), auto, rows("2020-01-01.csv:2|||a", "2020-01-01.csv:3||2024-03-05|b"), ""},
	{"names are turned off", one("2020-01-01.txt", "a"), Options{TimeField: "none"}, rows("2020-01-01.txt:1|||a"), ""},
}

var privateReadings = []reading{
	{"ActivityPub", one("a", `{"type":"Create","actor":"u","to":["https://m.example/users/PublicRadio"],"object":{"id":"1","content":"secret"}}
{"type":"Create","actor":"u","object":{"id":"2","content":"secret"}}
{"type":"Note","attributedTo":"u","id":"3","to":["https://m.example/users/bo"],"content":"secret"}
{"type":"Create","actor":"u","object":{"id":"4","to":"as:Public","content":"open"}}`), auto, rows("4|||open"), "3 direct messages"},
	{"statuses within other records", one("a", `{"id":1,"last_status":{"visibility":"direct","content":"secret"}}
{"id":2,"last_status":{"visibility":"public","content":"open"}}`), auto, rows("2|||open"), "1 direct message"},
	{"statuses in a table", one("a.csv", "id,visibility,content\n1,direct,secret\n2,public,open\n"), auto, rows("2|||open"), "1 direct message"},
	{"messages of other platforms", one("a", `{"id":"1","event_type":"MessageCreate","text":"secret"}
{"type":"message_create","message_create":{"message_data":{"text":"secret"}}}
{"kind":"t4","data":{"id":"3","created_utc":1706745600,"body":"secret","was_comment":false}}
{"$type":"chat.bsky.convo.defs#messageView","text":"secret"}
{"id_str":"5","text":"open"}`), auto, rows("5|||open"), "4 direct messages"},
	{"LinkedIn's download", files{"Shares.csv": "id,text\n1,open\n", "messages.csv": "id,content\n2,secret\n"}, auto, rows("1|||open"), "1 file of private messages"},
}

func TestGuesses(t *testing.T)         { check(t, guessReadings) }
func TestTimes(t *testing.T)           { check(t, timeReadings) }
func TestPrivateMessages(t *testing.T) { check(t, privateReadings) }

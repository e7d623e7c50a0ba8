package source

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// said returns a sentence of its own for each number.
func said(n int) string {
	words := strings.Fields("ferry bread otter kiln honey chapel quay orchard canal granary weir")
	return fmt.Sprintf("the %s and the %s near our %s", words[n%11], words[n/11%11], words[n/121%11])
}

// repeat joins what a function gives for 0 to n-1, a line each.
func repeat(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

var choiceReadings = []reading{
	{"tickets", one("a.csv", "Ticket #,Ticket Subject,Requester ID,Ticket Description\n7,Late ferry,501,it was late again today\n8,Stale bread,502,\n"), auto,
		rows("7|||Late ferry\n\nit was late again today", "8|||Stale bread"), `text from "Ticket Subject" and "Ticket Description"`},
	{"comments are not a ticket's text", one("a.csv", "Summary,Issue key,Custom field (Story point estimate),Description,Comment,Comment\nThe ferry is late,A-1,,it was late again,we have looked into this for a long time,and we will go on doing so\nThe bread is stale,A-2,,it was so hard,,\n"), auto,
		rows("A-1|||The ferry is late\n\nit was late again", "A-2|||The bread is stale\n\nit was so hard"), ""},
	{"a nested title", one("a", `{"issues":[{"key":"A-1","fields":{"summary":"Late ferry","parent":{"title":"All boats"},"description":{"content":[{"content":[{"type":"text","text":"it was late again"}]}]}}},`+
		`{"key":"A-2","fields":{"summary":"Stale bread","description":null}}]}`), auto, rows("A-1|||Late ferry\n\nit was late again", "A-2|||Stale bread"), ""},
	{"JSON Feed", one("a", `{"title":"Blog","items":[{"id":"1","title":"Rye","content_html":"<p>It costs more.</p>"},{"id":"2","title":"Fog lay…","content_text":"Fog lay on the quay."}]}`), auto,
		rows("1|||Rye\n\nIt costs more.", "2|||Fog lay on the quay."), ""},
	{"another thing's title", one("a.csv", "job title,review\nHead Baker,the ovens are too hot\nFerry Pilot,the fog is too thick\n"), auto, rows("a.csv:2|||the ovens are too hot", "a.csv:3|||the fog is too thick"), ""},
	{"merged exports", one("a.csv", "Title,Abstract,Year,EID,TI,AB,PY,UT\nBees in towns,Hives are kept on roofs.,2019,1,,,,\n,,,,Old bridges,Steel rusts.,2020,2\n"), auto, bothPapers, `with "TI" where "Title" is empty`},
	{"columns of one name", one("a.csv", "id,Other,Other\n1,it was late,\n2,,the bread was stale today\n"), auto, rows("1|||it was late", "2|||the bread was stale today"), `the 2 columns "Other"`},
	{"columns of one name, asked for", one("a.csv", "id,Other,Other\n1,it was late,\n2,,the bread was stale\n"), Options{TextField: "Other"}, rows("1|||it was late", "2|||the bread was stale"), ""},
	{"an inverted abstract", one("a", `{"id":"1","title":"Bees in towns","publication_year":2019,"abstract_inverted_index":{"on":[3],"Hives":[0],"are":[1],"kept":[2],"roofs.":[4]}}
{"id":"2","title":"Old bridges","publication_year":2020,"abstract_inverted_index":null}`), auto, rows(bothPapers[0], "2||2020-01-01|Old bridges"), ""},
	{"papers without abstracts", one("a.csv", "PMID,Title,Publication Year,Create Date\n1,Bees in towns,2019,2018/11/13\n"), auto, rows("1||2019-01-01|Bees in towns"), "have only a title"},
	{"messages under their ids", one("a", `[{"id":"c","title":"Boats","mapping":{"root":{"id":"root","message":null},"n1":{"id":"n1","message":{"role":"user","parts":["why is the ferry late"]}},"n2":{"id":"n2","message":{"role":"bot","parts":["it is the fog"]}}}}]`), auto,
		rows("c|||Boats\n\nwhy is the ferry late\nit is the fog"), ""},
	{"answers within responses", one("a", `{"submitted_at":"2024-03-01","answers":[{"number":1},{"number":2},{"text":"a b"}]}`+"\n"+`{"submitted_at":"2024-03-02","answers":[{"text":"c d"}]}`+"\n"+`{"submitted_at":"2024-03-03","answers":null}`), auto,
		rows("a:1||2024-03-01|a b", "a:2||2024-03-02|c d"), "3 items without a text"},
	{"a list within any member", one("a", `{"status":"ok","message":{"items":[{"title":["Bees"],"abstract":"a b"},{"title":["Rye"],"abstract":"c d"}]}}`), auto, rows("a:1|||Bees\n\na b", "a:1#2|||Rye\n\nc d"), ""},
	{"a transcript beside its words", one("a", `{"results":{"transcripts":[{"transcript":"a b"}],"items":[{"alternatives":[{"content":"a"}]},{"alternatives":[{"content":"b"}]}]}}`), auto, rows("a:1|||a b"), ""},
	{"the day of publication", one("a.csv", "text,Date Added,Date Published\na,2024-01-01,2015-03-01\n"), auto, rows("a.csv:2||2015-03-01|a"), ""},

	{"an author's id", one("a.csv", "requester_id,text\n501,a\n502,b\n"), auto, rows("a.csv:2|||a", "a.csv:3|||b"), ""},
	{"an id that recurs", one("a.csv", "text,product_id\na,p1\nb,p1\n"), auto, rows("a.csv:2|||a", "a.csv:3|||b"), ""},
	{"an id under another name", one("a.csv", "text,Phone number,Complaint ID\na,555,71\nb,556,72\n"), auto, rows("71|||a", "72|||b"), ""},
	{"rows of types and roles", one("a.tab", "Category\tText\nd\tstring\nclass\tinclude=True\ncoast\tthe ferry is late\nvillage\tthe bread is stale\n"), auto,
		rows("a.tab:4|coast||the ferry is late", "a.tab:5|village||the bread is stale"), "2 rows of units, types or labels"},
	{"a row of labels", one("a.csv", "id,date,text\nNumber of the reply,Day of the visit,Remarks\n1,2024-03-01,a b\n2,2024-03-02,c d\n"), auto, rows("1||2024-03-01|a b", "2||2024-03-02|c d"), ""},
	{"a row of questions", one("a.csv", "n,q1\nAge,What would you change?\n31,a much warmer room\n45,more time to ask\n"), auto, rows("a.csv:3|||a much warmer room", "a.csv:4|||more time to ask"), ""},
	{"a first row with an odd value", one("a.csv", "age,text\nunknown,why is it late?\n31,a b\n45,c d\n"), auto, rows("a.csv:2|||why is it late?", "a.csv:3|||a b", "a.csv:4|||c d"), ""},

	{"no date", one("a.csv", "date,text\n0001-01-01T00:00:00Z,a\n1/1/0001 12:00:00 AM,b\n0000-00-00 00:00:00,c\n9999-12-31,d\n1899-12-30,e\n2024-03-01,f\n"), auto,
		rows("a.csv:2|||a", "a.csv:3|||b", "a.csv:4|||c", "a.csv:5|||d", "a.csv:6|||e", "a.csv:7||2024-03-01|f"), "what programs write for no date"},
	{"guarded dates", one("a.csv", "id,date,text\n=\"007\",=\"2024-03-01\",a\n8,\"=\"\"2024-03-02\"\"\",b\n9,'2024-03-03,c\n10,\"\t2024-03-04\",d\n"), auto,
		rows("007||2024-03-01|a", "8||2024-03-02|b", "9||2024-03-03|c", "10||2024-03-04|d"), ""},
	{"a year of another calendar", one("a.csv", "date,text\n13/3/67 09:05,a\n29/2/2567,b\n"), auto, rows("a.csv:2||2067-03-13 09:05:00|a", "a.csv:3||2024-02-29|b"), "of the year 2067"},

	{"two stray quotes", one("a.csv", "id,text,n\n1,\"open,5\n2,fine,6\n3,shut\",7\n"), auto, rows(`1|||"open`, "2|||fine", `3|||shut"`), ""},
	{"cut off within quotes", one("a.csv", "id,text\n1,\"a, b\"\n2,\"c d"), auto, rows("1|||a, b", "a.csv:3|||!a quote is never closed"), ""},
	{"a percent sign in BibTeX", one("a.bib", "%@book{old,\n% title={Gone}}\n@book{a,\n% note={x},\n title={Up by 20\n% a year}, % checked\n year=2020 % or so\n}\n"), auto, rows("a||2020-01-01|Up by 20 % a year"), ""},
	{"parameters without quotes", one("a.eml", "From: a@b.example\nSubject: Hi\nContent-Type: multipart/mixed;\n boundary=--=_P/1; type=text/plain\n\n----=_P/1\nContent-Type: text/plain; name=a b; charset=koi8-r\n\n\xC4\xC1\n----=_P/1--\n"), auto,
		rows("a.eml|||Hi\n\nда"), ""},
	{"a text box within a word", one("a", docx("<w:p><w:t>The fer</w:t><w:txbxContent><w:p><w:t>Tickets</w:t></w:p></w:txbxContent><w:t>ry</w:t></w:p>")), auto, rows("a|||The ferry\n\nTickets"), ""},
}

func TestChoices(t *testing.T) { check(t, choiceReadings) }

func TestChoicesFromManyRows(t *testing.T) {
	trades := []string{"Farming and forest work", "Fishing and boat work", "Care of the old"}
	for _, c := range []struct {
		name, content string
		documents     int
		says          string // if empty, there must be no warning
	}{
		{"a.csv", "What is your trade?,What was good?,What was bad?\n" + repeat(40, func(i int) string {
			if i%8 == 0 {
				return said(i+200) + "," + said(i) + "," + said(i+100)
			}
			return trades[i%3] + "," + said(i) + "," + said(i+100)
		}), 80, ""},
		{"a.csv", "What was good?,Anything else?\n" + repeat(40, func(i int) string { return said(i) + "," + []string{"No", "No", "Nothing", said(i + 50)}[i%4] }), 80, ""},
		{"a.csv", "Say how far you agree with this [The ferry is late],Tell us anything else that is on your mind today\n" + repeat(12, func(i int) string { return trades[i%3] + "," + said(i) }), 12, ""},
		{"a.csv", "region,comment\nRegion of the respondent,What would you tell us?\n" + repeat(12, func(i int) string { return "north," + said(i) }), 12, ""},
		{"a.csv", "id,first,second\n" + repeat(1300, func(i int) string { return fmt.Sprint(i, ",", said(i), ",", strings.Repeat(said(i+7), i/1000)) }), 1300, `give --text-field "first,second"`},
		{"a.csv", "id,good,bad,ugly\n" + repeat(30, func(i int) string { return fmt.Sprint(i, ",", said(i), ",", said(i+30), ",", said(i+60)) }), 30, "about 66% of the text is in bad, ugly"},
		{"a.csv", "id,text,cleaned\n" + repeat(30, func(i int) string { return fmt.Sprint(i, ",", said(i), ",", said(i)) }), 30, ""},
		{"a.json", repeat(30, func(i int) string {
			return fmt.Sprintf(`{"body":%q,"comments":[{"body":%q},{"body":%q}]}`, said(i), said(i+30), said(i+60))
		}), 30, `give --text-field "body,comments.#.body"`},
		{"a.json", `{"text":"` + strings.Repeat(sentence, 700) + `","segments":[{"text":"` + sentence + `"}]}`, 116, ""},
		{"a.json", `{"results":{"channels":[{"alternatives":[{"transcript":"` + strings.Repeat(sentence, 700) + `"}]}]}}`, 116, "cut into passages"},
	} {
		got := read(t, auto, one(c.name, c.content).write(t))
		if got.Documents != c.documents || !strings.Contains(got.said(), c.says) || c.says == "" && got.Warnings != nil {
			t.Errorf("%.60q: want %d documents and %q, got\n%s", c.content, c.documents, c.says, got.said())
		}
	}
}

func TestSharedWordingIsLeftOut(t *testing.T) {
	const notice = "This message is meant only for the person who is named in it, and anyone else who comes to read it must tell the sender at once."
	for _, c := range []struct {
		form  string
		every int // text has it
		stays bool
	}{
		{"TEXT\n\nposted by /u/ann#\n[link] [comments]", 1, false},
		{"TEXT. Sent from my old phone.", 2, false},
		{"TEXT. " + notice, 8, false},
		{"You have a new reply to ticket #.\nTEXT", 1, false},
		{"LONDON (Wire) - TEXT", 1, false},
		{"### What happened\nTEXT\n**Steps to repeat it**", 1, false},
		{"I oppose the new bridge. TEXT", 3, true},
		{"TEXT. Thanks a lot.", 1, true},
	} {
		var want []string
		content := repeat(300, func(i int) string {
			text, kept := said(i), said(i)
			if i%c.every == 0 {
				if text = strings.NewReplacer("TEXT", text, "ann#", fmt.Sprint("ann", i), "#.", fmt.Sprint(i, ".")).Replace(c.form); c.stays {
					kept = text
				}
			}
			want = append(want, strings.TrimSuffix(kept, "."))
			return fmt.Sprintf(`{"text":%q}`, text)
		})
		result := read(t, auto, one("a", content).write(t))
		var got []string
		for _, d := range result.documents {
			got = append(got, strings.TrimSuffix(d.Text, "."))
		}
		if !slices.Equal(got, want) || strings.Contains(result.said(), "left out wording") == c.stays {
			t.Errorf("%q gave %q\n%s", c.form, got[:2], result.said())
		}
	}
}

package source

import (
	"os"
	"strings"
	"testing"
)

const (
	qualtricsNames     = "StartDate,ResponseId,Q1,Q2,Q3\nStart Date,Response ID,How was it?,What would you change?,Final words\n"
	qualtricsIDs       = `"{""ImportId"":""startDate""}","{""ImportId"":""_recordId""}","{""ImportId"":""QID1""}","{""ImportId"":""QID2_TEXT""}","{""ImportId"":""QID3_TEXT""}"` + "\n"
	qualtricsResponses = "2024-03-01,R_1,Good,more time for questions,thanks for the tea\n2024-03-02,R_2,Poor,a much warmer room,\n"
)

var qualtricsAnswers = rows("R_1#4|What would you change?|2024-03-01|more time for questions", "R_1#5|Q3: Final words|2024-03-01|thanks for the tea", "R_2#4|What would you change?|2024-03-02|a much warmer room")

var surveyReadings = []reading{
	{"Qualtrics", one("a.csv", qualtricsNames+qualtricsIDs+strings.ReplaceAll(qualtricsResponses, "Good", "neither good nor very bad at all")), auto, qualtricsAnswers, "each answer"},
	{"Qualtrics without ids", one("a.csv", qualtricsNames+qualtricsResponses), auto, qualtricsAnswers, ""},
	{"one question of Qualtrics", one("a.csv", qualtricsNames+qualtricsIDs+qualtricsResponses), Options{TextField: "Q2"},
		rows("R_1||2024-03-01|more time for questions", "R_2||2024-03-02|a much warmer room"), ""},
	{"SurveyMonkey", one("a.csv", "Respondent ID,Which days?,,What would you change?\n,Monday,Tuesday,Open-Ended Response\n1,Monday,,more time for questions\n2,,Tuesday,a much warmer room\n"), auto,
		rows("1|||more time for questions", "2|||a much warmer room"), ""},
	{"a form", one("a.csv", "Timestamp,What is your name?,Did you like it?,What was good?,Other comments\n2024-03-01,Orla Venn,I liked it a lot,the tea was hot,\n2024-03-02,Bo Marrow,I liked it a lot,,the room was cold\n"), auto,
		rows("a.csv:2#4|What was good?|2024-03-01|the tea was hot", "a.csv:3#5|Other comments|2024-03-02|the room was cold"), "2 unanswered questions"},
}

func TestSurveys(t *testing.T) { check(t, surveyReadings) }

// pyarrow wrote one table in three ways: as it does by default; with zstd, two row
// groups and pages of version 2; and as Spark does, with gzip and 96-bit times.
func TestParquet(t *testing.T) {
	want := rows("1234567890123456789|travel|2024-03-01 10:00:00|The ferry is late", "2|food|1961-01-02|Rye costs more", "3|food||")
	for _, name := range []string{"snappy", "zstd", "spark"} {
		content, err := os.ReadFile("testdata/" + name + ".parquet")
		if err != nil {
			t.Fatal(err)
		}
		whole := string(content)
		check(t, []reading{
			{name, one("a", whole), auto, want, "of Parquet"},
			{name + " by a list", one("a", whole), Options{TextField: "turns.say", IDField: "none", TimeField: "none", GroupField: "none"}, rows("a:1|||one\ntwo", "a:2|||", "a:3|||three"), ""},
			{name + " cut off", one("a", whole[:len(whole)/2]), auto, nil, "error: a: not a whole Parquet file"},
		})
	}
}

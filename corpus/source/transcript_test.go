package source

import (
	"fmt"
	"strings"
	"testing"
)

// cues numbers and times the texts of captions.
func cues(texts ...string) (file string) {
	for i, text := range texts {
		file += fmt.Sprintf("%d\n00:00:%02d,000 --> 00:00:%02d,000\n%s\n\n", i+1, i%60, (i+1)%60, text)
	}
	return file
}

var transcriptReadings = []reading{
	{"Zoom", one("a", "WEBVTT\n\n"+cues("Orla Venn: The ferry", "Orla Venn: is late.", "bo (he/him): Note: it rains.")), auto,
		rows("a:5|Orla Venn||The ferry is late.", "a:13|bo (he/him)||Note: it rains."), "of WebVTT"},
	{"Teams", one("a", "WEBVTT\n\nNOTE duration:\"00:01\"\n\nSTYLE\n::cue { color: red }\n\nab12-cd/7-0\n00:01.000 --> 00:02.000\n<v Venn, Orla>Rye &amp; wheat\nare dear.</v>\n\n"+
		"NOTE Confidence: 0.9\n\nab12-cd/8-0\n00:02.000 --> 00:03.000\n<v Bo>\nSo is <b>salt</b>.</v>\n"), auto,
		rows("a:10|Venn, Orla||Rye & wheat are dear.", "a:18|Bo||So is salt."), ""},
	{"YouTube", one("a", "WEBVTT\nKind: captions\nLanguage: en\n\n00:00:00.000 --> 00:00:02.000 align:start position:0%\n \nthe<00:00:00.500><c> ferry</c>\n\n"+
		"00:00:02.000 --> 00:00:02.010\nthe ferry\n \n\n00:00:02.010 --> 00:00:04.000\nthe ferry\nis<00:00:03.000><c> late</c>\n\n00:00:04.000 --> 00:00:04.010\nis late\n \n\n"+
		"00:00:04.010 --> 00:00:06.000\nis late\n[Music]\n"), Options{Per: "file"}, rows("a|||the ferry\nis late"), ""},
	{"SRT", one("a", cues("{\\an8}<i>The ferry is late.</i>", "- ♪ 42 ♪\n- (SIGHS) It rains.", "One thing: no.")), auto,
		rows("a:3|||The ferry is late.", "a:7|||42 It rains.", "a:12|||One thing: no."), "of SRT"},
}

func TestTranscripts(t *testing.T) { check(t, transcriptReadings) }

func TestLongTranscriptIsCutAndLosesNoWord(t *testing.T) {
	var texts []string
	for i := range 1000 {
		texts = append(texts, fmt.Sprint("and then came word", i))
	}
	var got []string
	for _, d := range read(t, auto, one("a.srt", cues(texts...)).write(t)).documents {
		got = append(got, d.Text)
	}
	if strings.Join(got, " ") != strings.Join(texts, " ") || len(got) < 10 || len(got) > 30 {
		t.Errorf("%d passages: %q", len(got), got)
	}
}

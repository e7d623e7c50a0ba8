package corpus

import (
	"strings"
	"testing"
)

func cased(l *Lexicon, text string) string {
	var words []string
	for _, id := range l.Bag(Document{Text: text}) {
		words = append(words, l.Cased(int(id)))
	}
	return strings.Join(words, "|")
}

func TestUsualCapitals(t *testing.T) {
	l := build(t, Options{}, texts(
		"Nurses treat Ebola in the NHS", "Nurses fear Ebola", "Doctors bought an iPhone from l'Oréal",
		"Flood Warning for the Valley", "Flood Warning Lifted at Dawn", "the flood receded",
		"EVACUATE THE VALLEY AT ONCE", "VIDEO: rescue boats", "UNICEF Sends Tents",
		"boats reach İzmir", "ships reach ΑΘΗΝΑΣ port", "tickets are FREE today", "free boats", "free tents",
	)).Lexicon
	equal(t, cased(l, "ebola nhs iphone unicef αθηνας"), "Ebola|NHS|iPhone|UNICEF|ΑΘΗΝΑΣ")
	const small = "nurses doctors flood warning valley evacuate video tents free izmir"
	equal(t, cased(l, small), strings.ReplaceAll(small, " ", "|"))
	equal(t, spell(l, "Ebola NHS ΑΘΗΝΑΣ"), "ebola|nhs|αθηνας")

	l = build(t, Options{}, withPhrases()).Lexicon
	data, _ := l.MarshalBinary()
	equal(t, l.UnmarshalBinary(data), nil)
	equal(t, cased(l, "new york, health insurance"), "New York|insurance|health insurance")
}

func TestAcronymsAreNoStopWords(t *testing.T) {
	l := build(t, Options{}, texts("The WHO told the US about its IT", "who told us about it")).Lexicon
	for text, want := range map[string]string{
		"WHO: The US-led team and the US's IT staff": "who|us|us|it",
		"Who Pays for US Schools":                    "us",
		"the US FDA and the WHO":                     "us|who",
		"who told us about it, and It is NOT":        "",
		"WHO LEFT THE GATE OPEN TELL US ABOUT IT":    "",
		"well, PLEASE HELP US now. I LOVE IT":        "",
	} {
		equal(t, spell(l, text), want)
	}
	equal(t, build(t, Options{StopWords: []string{"us"}}, texts("the US and the WHO")).Lexicon.words, []string{"who"})
}

func TestTheCorpusShowsItsAcronyms(t *testing.T) {
	l := build(t, Options{}, texts(
		"Faults on the CAN bus stop the engine", "We replaced our CAN controller", "You can open the cans", "Nurses wait in the OR all night", "Clean the OR or leave",
		"This is NOT the engine", "We did NOT wait", "It was SO cold", "They were SO late", "so we left", "That was the ONLY bus", "She was the ONLY nurse", "the only controller",
	)).Lexicon
	data, _ := l.MarshalBinary()
	var loaded Lexicon
	equal(t, loaded.UnmarshalBinary(data), nil)
	for _, l := range []*Lexicon{l, &loaded} {
		equal(t, cased(l, "the CAN in the OR holds cans"), "CAN|OR|cans")
		equal(t, cased(l, "we can or can NOT, SO it is the ONLY one. CAN YOU COME OR NOT"), "")
	}
	equal(t, spell(build(t, Options{StopWords: []string{"or"}}, texts("in the OR today", "the OR is clean")).Lexicon, "the OR"), "")
}

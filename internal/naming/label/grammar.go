package label

import (
	"strings"
)

// A grammar is the little that labels need to know of a language, besides its
// stop words and stems. Most fields are lists, with spaces between their items.
type grammar struct {
	and string // joins two phrases, with its spaces

	determiners  string // stand before a noun phrase: articles and possessives
	indefinite   string // the indefinite articles
	prepositions string // so do these
	links        string // may stand inside a phrase: "cost of living"
	beforeVerbs  string // subject pronouns and auxiliaries
	infinitive   string // stand before a verb that can start a label: "to reset my password"
	vague        string // nouns for people, times and kinds, which name no subject

	nounEndings, otherEndings string // how nouns end, and how verbs and adverbs do
	plural                    string // the ending of a regular one
	gerund                    string // of a verb that can start a noun phrase

	capitalNouns bool // every noun has a capital
	nounFirst    bool // adjectives follow their noun
}

// grammars are by language code. Thai has none, since its terms are pairs of
// syllables and not words, so its labels are lists.
var grammars = map[string]grammar{
	"en": {
		and:          " and ",
		determiners:  "a an the my your his its our their any some another every no",
		prepositions: "of for in on at with about from by into over against without between during",
		indefinite:   "a an another",
		links:        "of on in for to at with by from up",
		beforeVerbs: "i you we they he she it who to not please is are was were am be been being has have had do does did can could will would should " +
			"may might must i'm i've it's you're don't doesn't didn't can't won't isn't wasn't hasn't haven't just so very too still never get got",
		infinitive:   "to i please you",
		nounEndings:  "tion tions sion sions ment ments ity ities ness ship ships ism ance ence ogy ics ure ures ists",
		otherEndings: "ed ing ly est ous ful less able ible ical ish",
		plural:       "s",
		gerund:       "ing",
		vague:        "people person man men guy guys folks time times minute minutes hour hours day days week weeks month months year years kind type part",
	},
	"de": {
		and:          " und ",
		determiners:  "der die das den dem des ein eine einen einem einer mein meine meinen meinem meiner dein deine seine ihre unser unsere kein keine",
		prepositions: "im am vom zum zur beim ins mit für von bei nach über gegen ohne aus in auf",
		links:        "der des im in am von für mit zum zur gegen auf",
		beforeVerbs:  "ich du er wir man zu nicht sehr so ist sind",
		vague:        "leute mensch menschen mann zeit uhr minuten stunden tag tage woche monat jahr jahre jahren art teil ding sache",
		capitalNouns: true,
	},
	"nl": {
		and: " en ", determiners: "de het een mijn jouw uw onze hun geen", prepositions: "van voor in op met over bij naar zonder",
		links: "van voor in op met", beforeVerbs: "ik jij hij wij we ze te niet is heel erg",
		nounEndings: "ing ingen heid tie ties schap", otherEndings: "lijk lijke",
	},
	"es": {
		and: " y ", determiners: "el la los las un una mi mis tu tus su sus nuestro nuestra este esta", prepositions: "de del al en con por sobre sin",
		links: "de del en con por para a al la", beforeVerbs: "yo se me te le no que es está muy he ha han puedo puede quiero",
		nounEndings: "ción ciones sión dad dades miento ismo", otherEndings: "mente ando iendo aron", plural: "s", nounFirst: true,
	},
	"pt": {
		and: " e ", determiners: "o a os as um uma meu minha seu sua nosso nossa este esta", prepositions: "de do da dos das no na em com por sobre sem ao",
		links: "de do da dos das em no na com para", beforeVerbs: "eu se me não que é está muito foi posso pode quero",
		nounEndings: "ção ções dade dades mento ismo", otherEndings: "mente ando endo aram", plural: "s", nounFirst: true,
	},
	"fr": {
		and: " et ", determiners: "le la les un une des mon ma mes son sa ses notre votre leur ce cette", prepositions: "de du au aux en avec sur sans dans par",
		links: "de du des à au aux en pour sur la", beforeVerbs: "je tu il elle on nous vous ils se me ne pas qui est sont très a ont j'ai c'est",
		nounEndings: "tion tions sion ité ités isme ance ence", otherEndings: "ez aient", plural: "s", nounFirst: true,
	},
	"it": {
		and: " e ", determiners: "il lo la i gli le un uno una mio mia suo sua questo questa", prepositions: "di del della dei delle al alla nel nella in con su sul senza",
		links: "di del della dei delle in a al per da", beforeVerbs: "io si mi ti ci non che è sono molto ho ha hanno posso può",
		nounEndings: "zione zioni ità mento ismo", otherEndings: "mente ando endo", nounFirst: true,
	},
	"ro": {and: " și ", determiners: "un o unui unei", prepositions: "de în la cu pentru din pe despre", links: "de în la cu pentru din", beforeVerbs: "să se nu am este foarte", nounFirst: true},
	"sv": {and: " och ", determiners: "en ett min mitt mina vår", prepositions: "av i på med för om från till", links: "av i på för", beforeVerbs: "att jag du vi han hon inte är har kan ska"},
	"da": {and: " og ", determiners: "en et min mit mine vores", prepositions: "af i på med for om fra til", links: "af i på for", beforeVerbs: "at jeg du vi han hun ikke er har kan skal"},
	"no": {and: " og ", determiners: "en et ei min mitt mine vår", prepositions: "av i på med for om fra til", links: "av i på for", beforeVerbs: "å jeg du vi han hun ikke er har kan skal"},
	"ru": {
		and: " и ", prepositions: "в на о об с для из по от без за", links: "в на с для по о", beforeVerbs: "я ты он она мы вы они не очень",
		nounEndings: "ция ние ния ость ство", otherEndings: "ать ить еть ться тся ает ают ый ого ых ую ами ями ах ях",
	},
	"uk": {and: " і ", prepositions: "в у на про з для від без за", links: "в у на з для", beforeVerbs: "я ти він вона ми ви вони не дуже", otherEndings: "ати ити ться ого их ами ах"},
	"pl": {and: " i ", prepositions: "w na o z dla od do bez", links: "w na z dla do", beforeVerbs: "nie się bardzo jest", otherEndings: "ać ić ego ych ami ach"},
	"id": {and: " dan ", prepositions: "di ke dari tentang dengan", links: "di", beforeVerbs: "saya kami tidak akan sudah bisa yang sangat", nounFirst: true},
	"hu": {and: " és ", determiners: "a az egy", beforeVerbs: "nem nagyon"},
	"el": {and: " και ", determiners: "ο η το οι τα τον την της του των ένα μια", links: "της του των", beforeVerbs: "να θα δεν πολύ"},
	"tr": {and: " ve ", otherEndings: "yor yorum mak mek"},
	"fi": {and: " ja "},
	"ar": {and: " و", prepositions: "في من على عن إلى", links: "في", nounFirst: true},
	"fa": {and: " و ", prepositions: "در از به با برای", nounFirst: true},
	"he": {and: " ו", prepositions: "של על עם את", links: "של", nounFirst: true},
	"hi": {and: " और ", determiners: "का की के", links: "का की के"},
	"ta": {and: " மற்றும் "},
	"ko": {and: " 및 ", otherEndings: "른 는 던 운 게"},
	"ja": {and: "と", links: "の", otherEndings: "い"},
	"zh": {and: "与", determiners: "的"},
}

// A role is what a small word says of the word after it.
type role uint8

const (
	determiner role = 1 << iota
	preposition
	link
	beforeVerb
	infinitive
	vague
	indefinite

	beforeNoun = determiner | preposition
)

// roles returns those of each small word.
func (g grammar) roles() map[string]role {
	roles := map[string]role{}
	for i, list := range []string{g.determiners, g.prepositions, g.links, g.beforeVerbs, g.infinitive, g.vague, g.indefinite} {
		for word := range strings.FieldsSeq(list) {
			roles[word] |= 1 << i
		}
	}
	return roles
}

// endsIn reports whether a word has one of some endings, after three letters or more.
func endsIn(word, endings string) bool {
	for ending := range strings.FieldsSeq(endings) {
		if len(word) >= len(ending)+3 && strings.HasSuffix(word, ending) {
			return true
		}
	}
	return false
}

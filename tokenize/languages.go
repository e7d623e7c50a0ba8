package tokenize

import (
	"strings"

	"github.com/abadojack/whatlanggo"
	"github.com/blevesearch/snowballstem"
	arabicstem "github.com/blevesearch/snowballstem/arabic"
	"github.com/blevesearch/snowballstem/danish"
	"github.com/blevesearch/snowballstem/dutch"
	"github.com/blevesearch/snowballstem/finnish"
	"github.com/blevesearch/snowballstem/german"
	"github.com/blevesearch/snowballstem/italian"
	"github.com/blevesearch/snowballstem/portuguese"
	"github.com/blevesearch/snowballstem/romanian"
	tamilstem "github.com/blevesearch/snowballstem/tamil"
	"github.com/blevesearch/snowballstem/turkish"
	"github.com/kljensen/snowball/english"
	"github.com/kljensen/snowball/french"
	"github.com/kljensen/snowball/hungarian"
	"github.com/kljensen/snowball/norwegian"
	"github.com/kljensen/snowball/russian"
	"github.com/kljensen/snowball/spanish"
	"github.com/kljensen/snowball/swedish"
)

// languages lists the commonest language of each script before the others.
var languages = []*Language{
	newLanguage("English", "en", whatlanggo.Eng, stemEnglish, latin),
	newLanguage("Spanish", "es", whatlanggo.Spa, always(spanish.Stem), latin),
	newLanguage("German", "de", whatlanggo.Deu, snowball(german.Stem), latin),
	newLanguage("French", "fr", whatlanggo.Fra, stemFrench, latin),
	newLanguage("Portuguese", "pt", whatlanggo.Por, snowball(portuguese.Stem), latin),
	newLanguage("Italian", "it", whatlanggo.Ita, snowball(italian.Stem), latin),
	newLanguage("Dutch", "nl", whatlanggo.Nld, snowball(dutch.Stem), latin),
	newLanguage("Turkish", "tr", whatlanggo.Tur, snowball(turkish.Stem), latin),
	newLanguage("Swedish", "sv", whatlanggo.Swe, always(swedish.Stem), latin),
	newLanguage("Danish", "da", whatlanggo.Dan, snowball(danish.Stem), latin),
	newLanguage("Norwegian", "no", whatlanggo.Nob, always(norwegian.Stem), latin),
	newLanguage("Finnish", "fi", whatlanggo.Fin, snowball(finnish.Stem), latin),
	newLanguage("Hungarian", "hu", whatlanggo.Hun, always(hungarian.Stem), latin),
	newLanguage("Romanian", "ro", whatlanggo.Ron, stemRomanian, latin),
	newLanguage("Polish", "pl", whatlanggo.Pol, nil, latin),
	newLanguage("Indonesian", "id", whatlanggo.Ind, nil, latin),
	hinglish,
	newLanguage("Russian", "ru", whatlanggo.Rus, stemRussian, cyrillic),
	newLanguage("Ukrainian", "uk", whatlanggo.Ukr, nil, cyrillic),
	newLanguage("Greek", "el", whatlanggo.Ell, nil, greek),
	newLanguage("Hebrew", "he", whatlanggo.Heb, nil, hebrew),
	newLanguage("Arabic", "ar", whatlanggo.Arb, snowball(arabicstem.Stem), arabic),
	newLanguage("Persian", "fa", whatlanggo.Pes, nil, arabic),
	newLanguage("Hindi", "hi", whatlanggo.Hin, nil, devanagari),
	newLanguage("Tamil", "ta", whatlanggo.Tam, snowball(tamilstem.Stem), tamil),
	newLanguage("Korean", "ko", whatlanggo.Kor, nil, hangul),
	newLanguage("Chinese", "zh", whatlanggo.Cmn, nil, han),
	newLanguage("Japanese", "ja", whatlanggo.Jpn, nil, han, hiragana, katakana),
	newLanguage("Thai", "th", whatlanggo.Tha, nil, thai),
}

// hinglish is Hindi or Urdu in Latin letters, mixed with English. No detector knows it.
var hinglish = &Language{
	name: "Hinglish", code: "hi-latn", detected: -1, scripts: []script{latin},
	stem: stemEnglish, stopWords: stopWords(false, "en", "added/hi-latn"),
}

// always adapts a kljensen stemmer, which would otherwise skip its own stop words.
func always(stem func(string, bool) string) func(string) string {
	return func(word string) string { return stem(word, true) }
}

func snowball(stem func(*snowballstem.Env) bool) func(string) string {
	return func(word string) string {
		env := snowballstem.NewEnv(word)
		stem(env)
		return env.Current()
	}
}

// englishStems holds irregular plurals, and words that Snowball would merge with
// one of another meaning: "animal" with "anime", "university" with "universe".
var englishStems = map[string]string{
	"women": "woman", "men": "man", "children": "child", "feet": "foot", "teeth": "tooth", "mice": "mouse", "mouse": "mouse",
	"anime": "anime", "universe": "universe", "universal": "universal", "organ": "organ", "organs": "organ", "organic": "organic",
	"organization": "organiz", "organizations": "organiz", "organize": "organiz", "organized": "organiz",
	"aids": "aids", "marketing": "marketing", "experiment": "experiment", "experiments": "experiment",
}

func stemEnglish(word string) string {
	if stem, ok := englishStems[word]; ok {
		return stem
	}
	return english.Stem(word, true)
}

func stemFrench(word string) string {
	if strings.HasPrefix(word, "voudrion") {
		return "voudrion" // the stemmer logs this one word to standard error
	}
	return french.Stem(word, true)
}

func stemRussian(word string) string {
	return russian.Stem(strings.ReplaceAll(word, "ё", "е"), true)
}

// The Romanian stemmer knows only the older letters with a cedilla.
var cedillas = strings.NewReplacer("ș", "ş", "ț", "ţ")

func stemRomanian(word string) string { return snowball(romanian.Stem)(cedillas.Replace(word)) }

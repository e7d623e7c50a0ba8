package clue

import (
	"strings"
	"sync"

	"github.com/abadojack/whatlanggo"
)

// falseFriends are stop words of other languages, and words of substance in English.
const falseFriends = `ante ate aura bag bald bare bent bin bland car care chose comment con deed den die dies dig din dine dire
	dock dog door end era face falls fare fast find fog font grad grade halt ham hat hay heel hum lite mag main man mat
	men mere met mind mine mint mod net nun par pendant plus pod pot pour pro pun rein sale sea sedan sin sit size solo son soy
	state sub sue sun tack tan toe ton tot tout van vet war wart word`

// IsFalseFriend reports whether a word may be a stop word that says nothing of a text's language.
func IsFalseFriend(word string) bool { return falseFriendSet[word] }

var falseFriendSet = func() map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(falseFriends) {
		set[word] = true
	}
	return set
}()

// IsEnglish reports whether the letters of a short text speak for English
// rather than the language with the given ISO 639-1 code.
func IsEnglish(text, code string) bool {
	other, known := detectable()[code]
	pair := whatlanggo.Options{Whitelist: map[whatlanggo.Lang]bool{whatlanggo.Eng: true, other: true}}
	verdict := whatlanggo.DetectWithOptions(text, pair)
	return known && verdict.Lang == whatlanggo.Eng && verdict.Confidence > 0 // a tie goes by chance
}

var detectable = sync.OnceValue(func() map[string]whatlanggo.Lang {
	langs := map[string]whatlanggo.Lang{"no": whatlanggo.Nob}
	for lang := range whatlanggo.Langs {
		langs[lang.Iso6391()] = lang
	}
	return langs
})

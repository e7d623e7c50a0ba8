package corpus

import "strings"

// negations turn a sentence into its opposite, in one language or another. They
// only keep texts from counting as copies, so one too many does little harm.
var negations = setOf(`not no never nor neither none nobody nothing cannot without against hardly
	dont doesnt didnt cant couldnt wont wouldnt shouldnt isnt arent wasnt werent hasnt havent hadnt aint
	nicht nichts nie niemals kein keine keinen keinem keiner ohne gegen pas jamais aucun aucune rien sans contre
	nunca nada sin contra não sem non mai senza contro niet geen nooit zonder tegen inte ej aldrig ikke aldri ingen
	ei nem nu tidak bukan tak değil yok nahi nahin не нет ни ні δεν μην όχι לא אין لا لم لن ليس نه نیست नहीं मत இல்லை
	不 没 沒 没有 沒有 不是 不会 不能 不要 ない ず ん 안 못 아니다 ไม่`)

func isNegation(word string) bool {
	for _, prefix := range [...]string{"un", "dis", "non", "anti", "않", "없"} {
		if len(word) > len("under") && strings.HasPrefix(word, prefix) {
			return true
		}
	}
	return negations[word] || strings.HasSuffix(word, "n't")
}

// denials returns a hash of the stems that a text negates.
func (d *draft) denials(doc []token) (hash uint64) {
	for _, t := range doc {
		if t&negatedFlag != 0 {
			hash = fold(hash, d.stemOf(t))
		}
	}
	return hash
}

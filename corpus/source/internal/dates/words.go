package dates

import "strings"

// A word is one that may stand in a date.
type word struct {
	kind  int
	value int // the month, or hours to add
}

const (
	filler = iota
	monthName
	zoneName
	halfOfDay
)

var words = func() map[string]word {
	words := map[string]word{"am": {halfOfDay, 0}, "pm": {halfOfDay, 12}, "a": {halfOfDay, 0}, "p": {halfOfDay, 12}}
	const fillers = `t m at of de st nd rd th uhr 年 月 日 mon tue tues wed thu thur thurs fri sat sun
		monday tuesday wednesday thursday friday saturday sunday`
	for name := range strings.FieldsSeq(fillers) {
		words[name] = word{}
	}
	// English, German, French, Spanish, Portuguese, Italian and Dutch.
	for i, names := range []string{
		"jan january januar janvier janv enero ene janeiro gennaio januari",
		"feb february februar février févr febrero fevereiro febbraio februari",
		"mar march märz mär mars marzo março maart",
		"apr april avril avr abril abr aprile",
		"may mai mayo maio maggio mei",
		"jun june juni juin junio junho giugno",
		"jul july juli juillet juil julio julho luglio",
		"aug august août agosto ago augustus",
		"sep sept september septembre septiembre setembro settembre",
		"oct october okt oktober octobre octubre outubro ottobre",
		"nov november novembre noviembre novembro",
		"dec december dez dezember décembre déc diciembre dic dezembro dicembre",
	} {
		for name := range strings.FieldsSeq(names) {
			words[name] = word{monthName, i + 1}
		}
	}
	// The zones of RFC 5322 and of Europe.
	for name, hours := range map[string]int{
		"z": 0, "ut": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3,
		"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
	} {
		words[name] = word{zoneName, hours}
	}
	return words
}()

package dates

import "strings"

// A word is one that may stand in a date.
type word struct {
	kind  int
	value int // the month, a zone's minutes, or the hours that a half of the day adds
}

const (
	filler = iota
	unit
	monthName
	zoneName
	halfOfDay
)

var words = func() map[string]word {
	words := make(map[string]word, 600)
	add := func(kind, value int, names string) {
		for name := range strings.FieldsSeq(names) {
			words[name] = word{kind, value}
		}
	}
	add(filler, 0, `t m at of on the st nd rd th de del las la le à às er º ° um uhr den alle ore om kl klo in da h г года в r`)
	add(filler, 0, `mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday
		montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag mo di mi do fr sa so
		lundi mardi mercredi jeudi vendredi samedi dimanche lun mer jeu ven sam dim
		lunes martes miércoles jueves viernes sábado domingo mié jue vie sáb dom
		segunda terça quarta quinta sexta feira seg ter qua qui sex
		lunedì martedì mercoledì giovedì venerdì sabato domenica gio sab
		maandag dinsdag woensdag donderdag vrijdag zaterdag zondag ma wo vr za zo
		понедельник вторник среда четверг пятница суббота воскресенье
		月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日 火 水 木 金 土
		星期一 星期二 星期三 星期四 星期五 星期六 星期日 월요일 화요일 수요일 목요일 금요일 토요일 일요일`)
	add(unit, 0, "年 月 日 년 월 일")
	add(halfOfDay, 0, "am a vorm morgens vormittags morning mañana manhã madrugada öö ص 上午 凌晨 清晨 早上 午前 오전")
	add(halfOfDay, 12, "pm p nachm mittags nachmittags abends afternoon evening tarde noche noite ös م 中午 下午 傍晚 晚上 午後 오후")

	// English, German, French, Spanish, Portuguese, Italian, Dutch, the
	// Scandinavian languages, Indonesian, Turkish, Polish and Russian.
	for i, names := range []string{
		"jan january januar jänner jän janvier janv enero ene janeiro gennaio gen januari ocak oca stycznia styczeń sty января январь янв",
		"feb february februar febr février fevrier févr fév febrero fevereiro fev febbraio februari şubat şub lutego luty lut февраля февраль фев февр",
		"mar march märz maerz mär mrz mars marzo março maart mrt marts maret mart marca marzec марта март мар",
		"apr april avril avr abril abr aprile nisan nis kwietnia kwiecień kwi апреля апрель апр",
		"may mai mayo maio maggio mag mei maj mayıs maja мая май",
		"jun june juni juin junio junho giugno giu haziran haz czerwca czerwiec cze июня июнь июн",
		"jul july juli juillet juil julio julho luglio lug temmuz tem lipca lipiec lip июля июль июл",
		"aug august août aout agosto ago augustus augusti agustus agu ağustos ağu sierpnia sierpień sie августа август авг",
		"sep sept september septembre septiembre setiembre setembro settembre set eylül eyl września wrzesień wrz сентября сентябрь сен сент",
		"oct october okt oktober octobre octubre outubro out ottobre ott ekim eki października październik paź октября октябрь окт",
		"nov november novembre noviembre novembro kasım kas listopada listopad lis ноября ноябрь ноя нояб",
		"dec december dez dezember décembre decembre déc diciembre dic dezembro dicembre desember des aralık ara grudnia grudzień gru декабря декабрь дек",
	} {
		add(monthName, i+1, names)
	}

	// The zones of RFC 5322, and other names that mean one zone only.
	for minutes, names := range map[int]string{
		-600: "hst", -540: "akst", -480: "pst akdt", -420: "mst pdt", -360: "cst mdt", -300: "est cdt", -240: "edt", -180: "brt",
		0: "z ut utc gmt wet", 60: "bst cet mez met west wat", 120: "cest mesz mest eet sast", 180: "eest msk eat", 300: "pkt", 420: "wib ict",
		480: "hkt sgt awst", 540: "jst kst", 570: "acst", 600: "aest", 630: "acdt", 660: "aedt", 720: "nzst", 780: "nzdt",
	} {
		add(zoneName, minutes, names)
	}
	return words
}()

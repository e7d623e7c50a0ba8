package guess

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// The usual names of columns and JSON fields, the likeliest first, spelled as
// by normalName.
var (
	textNames = strings.Fields(`fulltext text tweettext tweet rawcontent content contenttext contenthtml contents body message posttext post
		commenttext comment reviewtext reviewbody review selftext article document abstract transcript feedback
		response answer sentence texte texto testo tekst inhalt nachricht kommentar текст 内容 正文 本文 文本 テキスト 내용
		comments tweets reviews speech description desc summary caption headline title`)
	surestTextNames = textNames[:slices.Index(textNames, "rawcontent")]
	mainTextNames   = textNames[:slices.Index(textNames, "commenttext")] // never those of an optional remark
	bodyNames       = textNames[:slices.Index(textNames, "summary")]
	onlyTextNames   = textNames[:slices.Index(textNames, "comments")]

	titleNames = strings.Fields(`title headline subject heading titel titre título titulo betreff asunto заголовок 标题 タイトル 件名 제목 summary`)

	idNames = strings.Fields(`idstr id tweetid statusid postid docid documentid commentid reviewid messageid
		articleid recordid responseid uuid guid key uri`)
	timeNames = strings.Fields(`createdat createdutc created createtime takenat timestamp datetime date time published
		publishedat pubdate postedat posted submittedat datum fecha дата 日期 日付`)
	groupNames = strings.Fields(`group label category class section`)
	totalNames = strings.Fields(`total totals grandtotal sum summe gesamt 合计 合計 итого`)

	yearNames   = strings.Fields(`year yr jahr année annee año ano anno jaar год 年 年份`)
	monthNames  = strings.Fields(`month monat mois mes mês mese maand месяц 月 月份`)
	dayNames    = strings.Fields(`day tag jour día dia giorno dag день 日`)
	clockNames  = strings.Fields(`time timeofday clock hour uhrzeit zeit heure hora ora tijd время 时间 時刻 時間`)
	periodNames = append(strings.Fields(`period yearmonth`), monthNames...)
)

// Words within a name, as nameWords gives them.
var (
	personWords = strings.Fields(`author authors user username name names owner account sender speaker email
		address location affiliation affiliations`)
	recordWords  = strings.Fields(`review ticket issue post article question case thread request story news head header meta info dc rendered`)
	numberWords  = strings.Fields(`number no nr num`)
	idWords      = append(strings.Fields(`id key uuid guid token ref reference`), numberWords...)
	otherIDWords = strings.Fields(`did requester submitter assignee reporter creator customer client member agent employee reviewer profile from
		phone parent reply conversation channel`)
	dateWords      = strings.Fields(`date datetime created timestamp published posted`)
	ownTimeWords   = strings.Fields(`published publication posted`)
	unixWords      = strings.Fields(`time ts utc epoch unix at`)
	changeWords    = strings.Fields(`updated update modified edited due closed resolved solved`)
	otherTimeWords = strings.Fields(`birth born birthday birthdate dob joined collected scraped crawled retrieved fetched
		downloaded accessed exported isbn issn duration`)
)

// normalName makes "Created At" and "created_at" equal.
func normalName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

var nameWord = regexp.MustCompile(`\p{Lu}*[\p{Ll}\p{Lo}]+|\p{Lu}+`)

// nameWords cuts "user.createdAt" into user, created and at.
func nameWords(name string) []string {
	words := nameWord.FindAllString(name, 20)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return words
}

func hasAny(words, known []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(known, word) })
}

func lastElement(path string) string { return path[strings.LastIndexByte(path, '.')+1:] }

// Rank returns the place of a name among names, or -1.
func Rank(names []string, name string) int {
	if len(name) > 40 {
		return -1
	}
	return slices.Index(names, normalName(name))
}

// NamesText reports whether name is a usual one for a text.
func NamesText(name string) bool { return Rank(textNames, name) >= 0 }

// NamesOnlyText reports whether name hardly ever stands for anything else.
func NamesOnlyText(name string) bool { return Rank(onlyTextNames, name) >= 0 }

// NamesTotal reports whether name is a word for a sum.
func NamesTotal(name string) bool { return Rank(totalNames, name) >= 0 }

// IsKnownName reports whether name is a usual one for a column beside the text.
func IsKnownName(name string) bool {
	return Rank(idNames, name) >= 0 || Rank(timeNames, name) >= 0 || Rank(groupNames, name) >= 0 ||
		Rank([]string{"name", "user", "author", "country", "year"}, name) >= 0
}

// IsName reports whether s could name a column.
func IsName(s string) bool {
	return len(s) <= 40 && strings.Count(s, " ") <= 3 && strings.IndexFunc(s, unicode.IsLetter) >= 0 && !strings.ContainsAny(s, "@!")
}

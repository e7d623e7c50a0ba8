package decode

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

// samples are sentences, and the code pages that each might be saved in.
var samples = map[string]string{
	"A késő hajó előtt álló utasok műsort néztek a kikötőben":        "windows-1250",
	"เรือข้ามฟากมาช้าอีกแล้ว ผู้โดยสารต้องรอที่ท่าเรือ":              "windows-874",
	"The café’s “naïve” plan costs £5…":                              "windows-1252",
	"Größere Änderungen für die Fähre, à l'été où ça brûle":          "windows-1252",
	"A situação não é fácil, as informações são poucas":              "windows-1252",
	"Prom był spóźniony, więc pasażerowie czekali w małej sali":      "windows-1250",
	"Přívoz měl zpoždění, takže cestující čekali ještě hodinu":       "windows-1250",
	"Vapur yine geç kaldı, yolcular dışarıda yağmur altında bekledi": "windows-1254",
	"Паром снова опоздал, и пассажиры долго ждали его на причале":    "windows-1251 koi8-r",
	"Το πλοίο άργησε πάλι και οι επιβάτες περίμεναν στο λιμάνι":      "windows-1253",
	"تأخرت العبارة مرة أخرى وانتظر الركاب في الميناء":                "windows-1256",
	"המעבורת איחרה שוב והנוסעים חיכו בנמל":                           "windows-1255",
	"フェリーがまた遅れたので、乗客は港で待っていました。":                                     "shift_jis euc-jp iso-2022-jp",
	"渡轮又晚点了，乘客们在港口等了一个小时。":                                           "gbk",
	"渡輪又晚點了，乘客們在港口等了一個小時。":                                           "big5",
	"여객선이 또 늦어서 승객들은 항구에서 기다렸습니다.":                                   "euc-kr",
}

func encode(t testing.TB, charset, text string) []byte {
	encoded, err := Lookup(charset).encoding.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(charset, err)
	}
	return encoded
}

func TestDetection(t *testing.T) {
	for text, codePages := range samples {
		text += "\n"
		for _, name := range strings.Fields(codePages + " utf-8 utf-16le utf-16be utf-32le utf-32be") {
			saved := [][]byte{encode(t, name, text)}
			if strings.HasPrefix(name, "utf") {
				saved = append(saved, encode(t, name, "\uFEFF"+text))
			}
			for _, data := range saved {
				if got, result := String(data, Options{}); got != text || result.Damaged || Binary(data, nil) {
					t.Errorf("%s as %s gave %s, %+v", text, name, got, result.Charset)
				}
			}
		}
	}
}

func TestMixtures(t *testing.T) {
	for data, want := range map[string]string{
		"caf\xE9\ncafé\nnaïve caf\xE9\n":                                  "café\ncafé\nnaïve café\n",
		"a\r\nb\rc\n\r\n\uFEFFd\x00\x1A":                                  "a\nb\nc\n\nd",
		"Привет\n\xCF\xF0\xE8\xE2\xE5\xF2, \xEA\xE0\xEA \xE4\xE5\xEB\xE0": "Привет\nПривет, как дела",
		"Привет, ми\xD1\nПривет":                                          "Привет, миÑ\nПривет", // a cut letter spoils only itself
	} {
		if got, _ := String([]byte(data), Options{}); got != want {
			t.Errorf("%q gave %q, want %q", data, got, want)
		}
	}
}

func TestLongLinesAreCutBetweenCharacters(t *testing.T) {
	for charset, unit := range map[string]string{"utf-8": "東京", "shift_jis": "港で待っていました。 "} {
		text := "x" + strings.Repeat(unit, 50_000)
		if got, _ := String(encode(t, charset, text), Options{}); got != text {
			t.Errorf("%s was damaged", charset)
		}
	}
}

func FuzzReader(f *testing.F) {
	for text, codePages := range samples {
		f.Add(encode(f, strings.Fields(codePages)[0], text+"\r\n"))
		f.Add(encode(f, "utf-16le", text+"\r"))
	}
	f.Add([]byte("a\r\x1a\x1a\nb")) // one line end, wherever a read stops
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, _ := String(data, Options{Live: true})
		if !utf8.ValidString(whole) || strings.ContainsAny(whole, "\r\x00") {
			t.Fatalf("gave %q", whole)
		}
		slow := bufio.NewReaderSize(iotest.OneByteReader(bytes.NewReader(data)), min(len(data)+1, 64<<10))
		if got, _ := io.ReadAll(NewReader(slow, data, Options{Live: true})); string(got) != whole && len(data) < 1000 {
			t.Fatalf("gave %q at once, and %q byte by byte", whole, got)
		}
	})
}

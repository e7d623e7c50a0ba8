package tokenize

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

// show returns the words of text, with "+" before those that are joined.
func show(s *Scanner, text string) string {
	var out strings.Builder
	s.Scan(text, func(word []byte, joined bool) {
		if joined {
			out.WriteByte('+')
		} else if out.Len() > 0 {
			out.WriteByte(' ')
		}
		out.Write(word)
	})
	return out.String()
}

var scanCases = []struct{ name, text, want string }{
	{"case and punctuation", "Hello, New  York!", "hello new+york"},
	{"a line ends a phrase", "new\nyork", "new york"},
	{"hyphens join, dashes part", "well-being - left--right — up", "well+being left right up"},
	{"one letter and a hyphen", "an e-mail, X-rays", "an+e-mail x-rays"},
	{"two letters stay", "AI in a UK lab", "ai+in uk+lab"},
	{"hashtags", "#Ebola #flu_shot $AAPL", "ebola flu_shot aapl"},
	{"links", "see https://t.co/Ab3x?q=1 www.example.org or pic.twitter.com/xyz now", "see or now"},
	{"glued links", "readhttp://a.co/b (https://a.co/é) end", "read end"},
	{"not links", "and/or healthcare.gov node.js", "and or+healthcare.gov+node.js"},
	{"mentions and mail", "RT @user_1: hi .@a.example.org a.b@example.org @x@example.org, @ home", "rt hi home"},
	{"entities", "fish &amp;amp; chips caf&eacute; &#x41;pple cut&copy &lt;3", "fish chips+café+apple+cut copy"},
	{"numbers", "3.14 1,000 10:30 2nd £3.5bn １２ 5G H1N1 covid-19", "5g+h1n1+covid"},
	{"missing spaces", "end.Start a:b U.S.A. ___ _word_", "end start u.s.a word"},
	{"apostrophes", "don’t l'homme dogs' ‘quoted’", "don't+l'homme+dogs quoted"},
	{"composed or not", "café cafe\u0301 CAFÉ", "café+café+café"},
	{"compatibility forms", "𝐛𝐨𝐥𝐝 ﬁne ＡＢＣ Brand™", "bold+fine+abc+brand"},
	{"invisible marks", "soft\u00adware\u200e zero\u200bwidth\u00a0gap", "software+zero+width+gap"},
	{"invalid UTF-8", "one \xff two caf\xe9 three", "one two+caf three"},
	{"final sigma", "ΟΔΟΣ οδος", "οδος+οδος"},
	{"Turkish capital", "İstanbul", "istanbul"},
	{"Indic", "हिन्दी தமிழ் বাংলা", "हिन्दी+தமிழ்+বাংলা"},
	{"Arabic and Persian", "العَرَبِيَّة العـــربية می\u200cخواهم", "العربية+العربية+می\u200cخواهم"},
	{"Chinese", "巴基斯坦的图书馆，三个猫", "巴基斯坦 图书馆 猫"},
	{"traditional Chinese", "臺灣的圖書館", "臺灣 圖書館"},
	{"a Chinese name", "鹿晗的电影", "鹿晗 电影"},
	{"Japanese", "東京でコーヒーを飲むhttp://a.co/x。天気", "東京 で コーヒー を 天気"},
	{"Japanese nouns and adjectives", "研究者のりんごは高かった", "研究者 の りんご は 高い た"},
	{"lone characters", "so ¯\\_(ツ)_/¯ 猫", "so 猫"},
	{"Korean laughter", "좋아ㅋㅋ ㅠㅠ 영화", "좋아 영화"},
	{"glued hosts", "morningpic.twitter.com/a1 #seewww.example.org @bopic.twitter.com/xy awww.cute", "morning see awww cute"},
	{"broken links", "a1 https:// a.org/xx-yy go http://www. a.org to http://t. co/zz https:// a.org/hea lth/fo od … end", "a1 go to end"},
	{"whole links before words", "https:// hello http://a.org/x. Next www. and/or", "hello next and or"},
	{"split words", "har-\nbour pas- \r\n  sengers Brü\u00ad\ncke NA-\nTION", "harbour+passengers+brücke+nation"},
	{"split compounds", "Anglo-\nSaxon well-\nknown up-to-\ndate oil-\nrich oil-rich", "anglo+saxon+well+known+up+to+date+oil+rich+oil+rich"},
	{"hyphens that split nothing", "short-\nand long -\nterm 19-\nold", "short and+long term old"},
	{"prefixes", "Co-operation re-élection non-EU pre-2020 Pas-de-Calais", "co-operation+re-élection+non-eu+pre pas+de+calais"},
	{"names with signs", "C/C++11, C#. AT&amp;T's R&D", "c++ c# at&t's+r&d"},
	{"signs that join nothing", "you&me 2+2 a+b good++ a#b", "you me good"},
	{"Thai", "น้ำท่วมที่กรุงเทพ", "น้ำท่วม กรุงเทพ"},
	{"Thai syllables", "โรงเรียนและอาหาร ฟุตบอล", "โรงเรียน อาหาร ฟุตบอล"},
	{"emoji part words", "good😀morning", "good morning"},
	{"overlong", strings.Repeat("x", 65) + " ok", "ok"},
	{"a cut retweet", strings.Repeat("1 ", 60) + "whole ha…", "whole"},
	{"trailing off", "wait for pizza…", "wait+for+pizza"},
}

func TestNamedEmoji(t *testing.T) {
	const text = "hi <:wave:88123> <a:dance:88124>:blob_2::tada: fine :+1: at 10:30: std::vector::size Note:this:that"
	var s Scanner
	if got := strings.Join(s.Words(text), " "); got != "hi fine at std vector size note this that" {
		t.Errorf("got %q", got)
	}
	s.KeepEmoji = true
	if got := strings.Join(s.Words("so :tada:"), " "); got != "so :tada:" {
		t.Errorf("got %q", got)
	}
}

func TestScan(t *testing.T) {
	for _, c := range scanCases {
		if got := show(new(Scanner), c.text); got != c.want {
			t.Errorf("%s: %q gives %q, want %q", c.name, c.text, got, c.want)
		}
	}
}

func TestKeep(t *testing.T) {
	s := Scanner{KeepMentions: true, KeepEmoji: true}
	got := s.Words("@Ada_1: hi👨‍👩‍👧👍🏽🇩🇪🇫🇷❤️ a@example.org @b.example.org.")
	want := []string{"@ada_1", "hi", "👨‍👩‍👧", "👍🏽", "🇩🇪", "🇫🇷", "❤️", "@b.example.org"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASCIISegmentsAgreeWithUnicode(t *testing.T) {
	var try func(text []byte)
	try = func(text []byte) {
		if len(text) > 0 {
			if got, want := asciiSegment(text), unicodeSegment(text); got != want {
				t.Fatalf("%q: first segment has %d bytes, want %d", text, got, want)
			}
		}
		if len(text) < 5 {
			for _, c := range []byte(`a1_.:',;-"`) {
				try(append(text, c))
			}
		}
	}
	try(nil)
}

func checkScan(t interface{ Fatalf(string, ...any) }, text string) {
	fast := Scanner{KeepMentions: true, KeepEmoji: true}
	general := Scanner{KeepMentions: true, KeepEmoji: true, general: true}
	if got, want := show(&fast, text), show(&general, text); got != want {
		t.Fatalf("%q: the ASCII path gives %q, the general one %q", text, got, want)
	}
	cased := Scanner{KeepMentions: true, KeepEmoji: true, KeepCase: true}
	lower := func(s string) string { return strings.ReplaceAll(strings.ToLower(s), "ς", "σ") }
	if got, want := show(&cased, text), show(&fast, text); lower(got) != lower(want) {
		t.Fatalf("%q gives %q with its capitals, and %q without", text, got, want)
	}
	for _, word := range fast.Words(text) {
		if word == "" || !utf8.ValidString(word) || strings.Contains(word, " ") || utf8.RuneCountInString(word) > maxWord {
			t.Fatalf("%q gives the word %q", text, word)
		}
		for _, l := range languages {
			l.IsStop(word)
			if stem := l.Stem(word); stem == "" || l.Trim(word) == "" || strings.Contains(stem, " ") {
				t.Fatalf("%q has the %s stem %q and spelling %q", word, l, stem, l.Trim(word))
			}
		}
	}
}

func TestScanProperties(t *testing.T) {
	pieces := rapid.SampledFrom(strings.Split("a|Be|9|_|.|:|'|,|-|/|@|#|&|;| |\n|http|www|é|\u0301|\u200d|😀|猫|เ|ก|า|์|\xff|¨|l'|co-|++|İ|Σ|が|가|들|://|…", "|"))
	texts := rapid.SliceOfN(rapid.OneOf(pieces, pieces, rapid.StringN(1, 2, -1)), 0, 20)
	for seed := range 3000 {
		checkScan(t, strings.Join(texts.Example(seed), ""))
	}
}

func FuzzScan(f *testing.F) {
	for _, c := range scanCases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkScan(t, text) })
}

// A scanner that were quadratic in the length of a field would not finish this.
func TestLongFields(t *testing.T) {
	for _, unit := range []string{"a", "a.", "a@", "@", "/", "&", "&amp;", "é,", "\u0301", "猫", "กา", "🇩", "a-", ":/", "1'", "a-\nb ", "www.", "www. ", "a&", "あ", "ア"} {
		text := strings.Repeat(unit, 200_000/len(unit)) + " end"
		if words := new(Scanner).Words(text); words[len(words)-1] != "end" {
			t.Errorf("a long run of %q hides the next word", unit)
		}
	}
}

func BenchmarkScan(b *testing.B) {
	const tweet = "RT @newsdesk: The river's at 4.6 metres &amp; rising. Don’t walk through flood water! #flood https://t.co/Ab3xYz"
	s := Scanner{KeepCase: true} // as package corpus scans
	b.SetBytes(int64(len(tweet)))
	for b.Loop() {
		s.Scan(tweet, func([]byte, bool) {})
	}
}

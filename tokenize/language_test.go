package tokenize

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"
)

// samples holds model-written sentences, and two forms of one word where there is a stemmer.
var samples = map[string]struct{ text, forms string }{
	"en":      {"The river has flooded the old town and many people had to leave their homes.|We are waiting for the bus, but it is late again.", "studies studying"},
	"es":      {"El río ha inundado el pueblo y muchas personas tuvieron que dejar sus casas.|Estamos esperando el autobús, pero llega tarde otra vez.", "pueblo pueblos"},
	"de":      {"Der Fluss hat die Altstadt überflutet und viele Menschen mussten ihre Häuser verlassen.|Wir warten auf den Bus, aber er ist wieder zu spät.", "haus häuser"},
	"fr":      {"La rivière a inondé la vieille ville et beaucoup de gens ont dû quitter leur maison.|Nous attendons le bus, mais il est encore en retard.", "l'école écoles"},
	"pt":      {"O rio inundou a cidade velha e muitas pessoas tiveram de deixar as suas casas.|Estamos à espera do autocarro, mas ele não chegou ainda.", "cidade cidades"},
	"it":      {"Il fiume ha allagato la città vecchia e molte persone hanno dovuto lasciare le loro case.|Aspettiamo l'autobus, ma è ancora in ritardo.", "dell'amico amico"},
	"nl":      {"De rivier heeft de oude stad overstroomd en veel mensen moesten hun huis verlaten.|We wachten op de bus, maar hij is weer te laat.", "boek boeken"},
	"tr":      {"Nehir eski şehri su altında bıraktı ve birçok insan evini terk etmek zorunda kaldı.|Otobüsü bekliyoruz ama yine çok geç kaldı.", "ankara'da ankara"},
	"sv":      {"Floden har svämmat över och många människor var tvungna att lämna sina hem.|Vi väntar på bussen, men den är försenad igen och jag är trött.", "bilen bilar"},
	"da":      {"Åen er gået over sine bredder, og mange mennesker blev nødt til at forlade deres hjem.|Vi venter på bussen, men hvad sker der efter mørkets frembrud?", "bilen biler"},
	"no":      {"Elva har gått over sine bredder, og mange mennesker ble nødt til å forlate hjemmene sine.|Vi venter på bussen, men hva skjer etter at det blir mørkt?", "bilen biler"},
	"fi":      {"Joki on tulvinut vanhaan kaupunkiin ja monet ihmiset joutuivat jättämään kotinsa.|Odotamme bussia, mutta se on taas myöhässä.", "talossa talosta"},
	"hu":      {"A folyó elöntötte az óvárost, és sok embernek el kellett hagynia az otthonát.|Várjuk a buszt, de már megint késik, mert nagy a forgalom.", "házak házban"},
	"ro":      {"Râul a inundat orașul vechi și mulți oameni au fost nevoiți să își părăsească locuințele.|Așteptăm autobuzul, dar este din nou în întârziere.", "orașul oraşului"},
	"hi-latn": {"Nadi mein flood aa gaya hai aur bahut log ghar chhod rahe hain.|Hum bus ka wait kar rahe hain, par woh phir late hai.", "trains train"},
	"pl":      {"Rzeka zalała stare miasto i wiele osób musiało opuścić swoje domy.|Czekamy na autobus, ale on znowu się spóźnia.", ""},
	"id":      {"Sungai itu membanjiri kota tua dan banyak orang harus meninggalkan rumah mereka.|Kami sedang menunggu bus yang terlambat lagi.", ""},
	"ru":      {"Река затопила старый город, и многим людям пришлось покинуть свои дома.|Мы ждём автобус, но он опять опаздывает.", "ёлки елка"},
	"uk":      {"Річка затопила старе місто, і багато людей мусили покинути свої домівки.|Ми чекаємо на автобус, але він знову запізнюється.", ""},
	"el":      {"Το ποτάμι πλημμύρισε την παλιά πόλη και πολλοί άφησαν τα σπίτια τους.", ""},
	"he":      {"הנהר הציף את העיר העתיקה ואנשים רבים עזבו את הבתים שלהם.", ""},
	"ar":      {"غمر النهر المدينة القديمة واضطر كثير من الناس إلى مغادرة منازلهم في الليل.", "الكتاب كتاب"},
	"fa":      {"رودخانه شهر قدیمی را زیر آب برد و بسیاری از مردم خانه\u200cهای خود را ترک کردند.", ""},
	"hi":      {"नदी में बाढ़ आ गई है और बहुत से लोगों को अपने घर छोड़ने पड़े।", ""},
	"ta":      {"இந்த ஆற்றில் வெள்ளம் வந்தது மற்றும் பல மக்கள் வீடுகளை விட்டு வெளியேறினர்.", "பள்ளி பள்ளியில்"},
	"ko":      {"강이 넘쳐서 많은 사람들이 집을 떠났다. 그리고 버스는 오늘 또 늦었다.", "학교에서 학교는"},
	"zh":      {"河水淹没了老城区，很多人已经离开了自己的家。", ""},
	"ja":      {"川が氾濫して、多くの人が家を離れました。", ""},
	"th":      {"แม่น้ำท่วมเมืองเก่าและคนจำนวนมากต้องออกจากบ้าน", ""},
}

func sample(texts ...string) (docs [][]string) {
	for _, text := range texts {
		for sentence := range strings.SplitSeq(text, "|") {
			docs = append(docs, new(Scanner).Words(sentence))
		}
	}
	return docs
}

func TestEveryLanguage(t *testing.T) {
	for _, l := range Languages() {
		s := samples[l.Code()]
		if got := Detect(sample(s.text)); len(got) != 1 || got[0] != l {
			t.Errorf("%s is detected as %v", l, got)
		}
		if a, b, _ := strings.Cut(s.forms, " "); l.Stem(a) != l.Stem(b) || l.stem != nil && a == "" {
			t.Errorf("%s: %q has the stem %q, and %q has %q", l, a, l.Stem(a), b, l.Stem(b))
		}
		if len(l.stopWords()) < 50 {
			t.Errorf("%s has %d stop words", l, len(l.stopWords()))
		}
		for word := range l.stopWords() {
			var s Scanner
			if s.fold(word); string(s.folded) != word {
				t.Errorf("%s: the stop word %q would be scanned as %q", l, word, s.folded)
			}
		}
		for _, name := range []string{l.Code(), strings.ToUpper(l.String())} {
			if got, err := Lookup(name); got != l {
				t.Errorf("Lookup(%q) = %v, %v", name, got, err)
			}
		}
	}
}

func TestDetect(t *testing.T) {
	en, de := samples["en"].text, samples["de"].text
	for _, c := range []struct {
		want  string
		texts []string
	}{
		{"[German English]", []string{en, de, de}},
		{"[English Russian Japanese]", []string{en, en, samples["ru"].text, samples["ja"].text}},
		{"[English]", []string{strings.Repeat(en+"|", 200), de}}, // under 1%
		{"[English]", []string{"apple banana cherry mango|tennis soccer rugby golf"}},
		{"[English]", []string{"Die hard fans|Los Angeles|Van Gogh|Con man", en}},
		{"[English]", []string{"Die Hard"}},
		{"[English]", []string{"la la land"}},
		{"[English]", nil},
		{"[English]", []string{"War veterans die waiting|Man loses hat|Bin strike|Cattle die in border war", en}},
		{"[English]", []string{"Ingat ka na lang sa bagyo ko|Wala na ang pasok ko sa lunes ha", en}}, // Tagalog is no Hinglish
	} {
		if got := fmt.Sprint(Detect(sample(c.texts...))); got != c.want {
			t.Errorf("got %s, want %s for %.60q", got, c.want, c.texts)
		}
	}
}

func TestDetectUnknownLanguage(t *testing.T) {
	var georgian []string
	for i := range rune(300) {
		georgian = append(georgian, string([]rune{'ა' + i%20, 'ა' + i/20, 'ი'}))
	}
	if got := Detect([][]string{georgian}); got != nil {
		t.Errorf("Georgian letters are detected as %v", got)
	}
}

func TestStopWords(t *testing.T) {
	for code, c := range map[string]struct{ stop, kept string }{
		"en": {"said says also mr don't shouldn't i'm they've it's that's we'd", "new health world research war die obama's"},
		"de": {"und die war geht's gibt's dass daß schon", "not kind haus rat"},
		"fr": {"c'est qu'il d'une aujourd'hui", "l'homme but"},
		"ja": {"です を 思", "東京 コーヒー お茶 りんご"},
		"ko": {"그리고 우리가 먹었다 2019년에 좋아요", "친구 5g 발표했다"},
		"el": {"είναι ειναι", "σπιτι"},
	} {
		l, _ := Lookup(code)
		for word := range strings.FieldsSeq(c.stop + " " + c.kept) {
			if want := wordSet(c.stop)[word]; l.IsStop(word) != want {
				t.Errorf("%s: IsStop(%q) = %v", l, word, !want)
			}
		}
	}
}

func TestStem(t *testing.T) {
	for word, want := range map[string]string{
		"dog's": "dog", "women's": "woman", "aids": "aids", "@runners": "@runners", "h1n1s": "h1n1s", "u.s": "u.s", "❤️": "❤",
	} {
		if got := languages[0].Stem(word); got != want {
			t.Errorf("Stem(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestSharedStems(t *testing.T) {
	for code, groups := range map[string][]string{
		"en": {"co-operation cooperation", "e-mails email", "at&t at&t's", "c++", "c#"},
		"fr": {"écologie ecologie l'écologie", "tâche", "tache"},
		"el": {"ελλάδα ελλαδα"},
		"ja": {"観光 観光客", "医者", "医"},
	} {
		l, _ := Lookup(code)
		seen := map[string]string{}
		for _, group := range groups {
			words := strings.Fields(group)
			for _, word := range words {
				if stem := l.Stem(word); stem != l.Stem(words[0]) || seen[stem] != "" {
					t.Errorf("%s: %q has the stem %q", l, word, stem)
				}
			}
			seen[l.Stem(words[0])] = group
		}
	}
}

func TestKoreanNouns(t *testing.T) {
	korean, _ := Lookup("ko")
	for noun, forms := range map[string]string{
		"친구": "친구랑 친구한테 친구도 친구들 친구가 친구들에게는 친구다", "학생": "학생이 학생으로서 학생과의 학생들을", "서울": "서울로 서울에서부터",
		"집": "집을 집에서", "달빛": "달빛'의", "발표": "발표했다 발표되는", "ai": "ai가 ai는",
		"고양이": "고양이가", "전문가": "전문가는", "민주주의": "민주주의의", "제주도": "제주도에", "하와이": "", "마을": "마을을", "캐나다": "",
	} {
		for word := range strings.FieldsSeq(noun + " " + forms) {
			if got := languages[0].For(word, []*Language{korean}).Trim(word); got != noun {
				t.Errorf("%s gives %s, want %s", word, got, noun)
			}
		}
	}
}

func TestFrenchStemmerIsSilent(t *testing.T) {
	var logged bytes.Buffer
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)
	for _, word := range []string{"voudrions", "voudrion", "voudrionne", "voudrionnes"} {
		if stemFrench(word); logged.Len() > 0 {
			t.Fatalf("%s logs %q", word, logged.String())
		}
	}
}

package cloud

import (
	"bytes"
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gomono"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// zipf weights the words of a list, which are parted by commas.
func zipf(list string) (words []Word) {
	for i, text := range strings.Split(list, ",") {
		words = append(words, Word{text, 5000 / (i + 2)})
	}
	return words
}

var (
	english = zipf("harvest,apple,orchard,cider press,frost,blossom,grafting,pear,illicit,mammoth,jam,quince,bees,pollen," +
		"ladder,crate,market,price,yield,drought,irrigation,pruning,wasp,rootstock,variety,sweet,sour,juice,vinegar,barrel," +
		"cellar,autumn,picker,wage,tractor,soil,compost,mildew,spray,organic,export,cold store,bruise,ripe,seed,core,peel,pie,#cider,@farm")
	mixed = zipf("مستشفى,東京,👨‍👩‍👧‍👦,Ångström,ΩΜΈΓΑ,שלום,हिन्दी,ภาษาไทย,한국어,🇯🇵,việt nam,журнал,الصحة العالمية,天気予報,🔥,ǅungla,தமிழ்," +
		"fjögur,گزارش,コーヒー,(x|y),Ўзбек,বাংলা,❤️,لا,illl,WWW,ẞß,$aapl,q&a,جميع,中,çöğüş")
	hostile = zipf("<script>alert(1)</script>,</svg>,]]>,=cmd(),a\x00b\x1bc,\xff\xfe,\uffff,\u202eevil,&amp;, ,\u0301," + strings.Repeat("long", 500))
)

func TestNearestAgreesWithTryingEveryPosition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var g grid
	var taken []image.Rectangle
	for range 60 {
		w, h := 1+rng.IntN(1+rng.IntN(200)), 1+rng.IntN(20)
		x := rng.IntN(w)
		boxes := []image.Rectangle{image.Rect(0, -h, w, 1), image.Rect(x, -h-rng.IntN(4)-1, w, 0)}
		bounds := boxes[0].Union(boxes[1])
		aim := image.Pt(rng.IntN(columns), rng.IntN(rows))
		cost := func(at image.Point) int {
			if !bounds.Add(at).In(image.Rect(0, 0, columns, rows)) ||
				slices.ContainsFunc(taken, boxes[0].Add(at).Overlaps) || slices.ContainsFunc(taken, boxes[1].Add(at).Overlaps) {
				return math.MaxInt
			}
			d := at.Add(bounds.Min.Add(bounds.Max).Div(2)).Sub(aim)
			return distance(d.X, d.Y)
		}
		want := math.MaxInt
		for i := range rows * columns {
			want = min(want, cost(image.Pt(i%columns, i/columns)))
		}
		at, ok := g.nearest(boxes, aim)
		if ok != (want < math.MaxInt) || ok && cost(at) != want {
			t.Fatalf("boxes %v: got %v (%v) at distance %d, want distance %d", boxes, at, ok, cost(at), want)
		}
		for i := 0; ok && i < len(boxes); i++ {
			g.fill(boxes[i].Add(at))
			taken = append(taken, boxes[i].Add(at))
		}
	}
}

func TestLayoutIsTightAndSizedByWeight(t *testing.T) {
	for seed := range uint64(20) {
		texts := Layout(english, seed)
		if len(texts) != len(english) {
			t.Fatalf("seed %d placed %d words of %d", seed, len(texts), len(english))
		}
		area := 0
		for i, text := range texts {
			want := float64(texts[0].Size) * math.Sqrt(float64(english[i].Weight)/float64(english[0].Weight))
			if math.Abs(float64(text.Size)-want) > 1 {
				t.Errorf("%s has size %d, want %.1f", text.Text, text.Size, want)
			}
			area += text.Width * text.Size
		}
		if fill := float64(area) / (Width * Height); fill < 0.6 {
			t.Errorf("seed %d: the words' em boxes cover only %.2f of the canvas", seed, fill)
		}
	}
	if slices.Equal(Layout(english, 1), Layout(english, 2)) {
		t.Error("the seed changes nothing")
	}
}

func TestNoTwoWordsShareAPixel(t *testing.T) {
	mono := filepath.Join(t.TempDir(), "mono.ttf")
	if err := os.WriteFile(mono, gomono.TTF, 0o666); err != nil {
		t.Fatal(err)
	}
	other, err := OpenFont(mono)
	if err != nil {
		t.Fatal(err)
	}
	for seed, words := range [][]Word{english, mixed, hostile, english[:1], english[:2], {{"all", 1e9}, {"little", 1}}, nil} {
		checkInk(t, builtin(), Layout(words, uint64(seed)))
		checkInk(t, builtin(), builtin().Layout(words, uint64(seed)))
		checkInk(t, other, other.Layout(words, uint64(seed)))
	}
}

func checkInk(t *testing.T, f *Font, texts []Text) {
	t.Helper()
	owner := make([]uint8, Width*Height)
	for i, text := range texts {
		for at, mask := range f.stamps(text) {
			for j, alpha := range mask.Pix {
				p := at.Add(mask.Rect.Min).Add(image.Pt(j%mask.Stride, j/mask.Stride))
				if alpha == 0 {
					continue
				}
				if !p.In(image.Rect(0, 0, Width, Height)) {
					t.Fatalf("%q leaves the canvas at %v", text.Text, p)
				}
				o := &owner[p.Y*Width+p.X]
				if *o != 0 && int(*o) != i+1 {
					t.Fatalf("%q and %q overlap at %v", text.Text, texts[*o-1].Text, p)
				}
				*o = uint8(i + 1)
			}
		}
	}
}

func slide(words []Word) *Picture {
	return Slide(Panel{Name: "Topic 1", Label: words[0].Text + ", " + words[1].Text, Note: "5.0%", Words: Layout(words, 1)})
}

func render(t *testing.T, pic *Picture) (svg, raster []byte) {
	t.Helper()
	var a, b bytes.Buffer
	if err := pic.WriteSVG(&a); err != nil {
		t.Fatal(err)
	}
	if err := pic.WritePNG(&b, builtin()); err != nil {
		t.Fatal(err)
	}
	return a.Bytes(), b.Bytes()
}

// Run on another CPU, this shows that the two draw the same pictures.
func TestPicturesAreTheSameEverywhere(t *testing.T) {
	svg, raster := render(t, slide(english))
	img, err := png.Decode(bytes.NewReader(raster))
	if err != nil {
		t.Fatal(err)
	}
	if img.Bounds() != image.Rect(0, 0, 1600, 900) {
		t.Errorf("the PNG is %v", img.Bounds())
	}
	const want = "2ec4f0dd6755d5f6"
	if got := fmt.Sprintf("%.8x", sha256.Sum256(append(svg, img.(*image.Paletted).Pix...))); got != want {
		t.Errorf("the picture's hash is %s, want %s; if the change is meant, look at the clouds and update it", got, want)
	}
}

func TestHostileWordsStayText(t *testing.T) {
	panel := Panel{Name: "1", Label: "</title><script>\x00" + hostile[len(hostile)-1].Text, Words: Layout(hostile, 1)}
	for _, pic := range []*Picture{Slide(panel), Sheet("1 topic", "", []Panel{panel})} {
		svg, _ := render(t, pic)
		var texts []string
		for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
			token, err := d.Token()
			if err == io.EOF {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			if e, ok := token.(xml.StartElement); ok && !slices.Contains([]string{"svg", "title", "rect", "text"}, e.Name.Local) {
				t.Errorf("the SVG has a <%s>", e.Name.Local)
			} else if text, ok := token.(xml.CharData); ok {
				texts = append(texts, string(text))
			}
		}
		for _, w := range hostile[:4] {
			if !slices.Contains(texts, w.Text) {
				t.Errorf("%q is not among the texts", w.Text)
			}
		}
	}
}

func TestVisualOrder(t *testing.T) {
	for text, want := range map[string]string{
		"plain":      "plain",
		"שלום":       "םולש",
		"שלום 2024":  "2024 םולש",
		"بيت":        "\uFE96\uFEF4\uFE91",       // initial, medial, final
		"دار":        "\uFEAD\uFE8D\uFEA9",       // letters that never join onwards
		"سلام":       "\uFEE1\uFEFC\uFEB3",       // lam and alef become one
		"می\u200cشه": "\uFEEA\uFEB7\uFBFD\uFEE3", // Persian, with a non-joiner
		"हिन्दी":     "",
		"👍🏽":         "",
	} {
		if got, ok := visual(text); string(got) != want || ok != (want != "") {
			t.Errorf("visual(%q) = %+q, %v; want %+q", text, string(got), ok, want)
		}
	}
}

func TestAFontAddsItsScripts(t *testing.T) {
	words := zipf("café,журнал,東京,🔥")
	if got := builtin().Lacks(words); !slices.Equal(got, []string{"東京", "🔥"}) {
		t.Errorf("the built-in font lacks %q", got)
	}
	const path = "/usr/share/fonts/opentype/noto/NotoSansCJK-Bold.ttc"
	if _, err := os.Stat(path); err != nil {
		testenv.Missing(t, "Debian's fonts-noto-cjk")
	}
	f, err := OpenFont(path)
	if err != nil {
		t.Fatal(err)
	}
	if got := f.Lacks(words); !slices.Equal(got, []string{"🔥"}) {
		t.Errorf("Noto Sans CJK lacks %q", got)
	}
	checkInk(t, f, f.Layout(mixed, 1))
}

func TestTheSystemsFontsFillTheGaps(t *testing.T) {
	const folder = "/usr/share/fonts"
	if _, err := os.Stat(folder + "/opentype/noto/NotoSansCJK-Bold.ttc"); err != nil {
		testenv.Missing(t, "Debian's fonts-noto-cjk")
	}
	const list = "café,東京,مستشفى,שלום,한국어,हिन्दी"
	texts, words := strings.Split(list, ","), zipf(list)
	f := builtin().Completed(texts, []string{folder})
	if got := f.Lacks(words); !slices.Equal(got, []string{"हिन्दी"}) || !f.Assumed(english) {
		t.Errorf("the system's fonts lack %q, or change the English clouds", got)
	}
	checkInk(t, f, f.Layout(words, 1))

	junk := t.TempDir()
	if err := os.WriteFile(filepath.Join(junk, "junk.ttf"), []byte("not a font"), 0o666); err != nil {
		t.Fatal(err)
	}
	if builtin().Completed(texts, []string{junk, filepath.Join(junk, "absent")}) != builtin() {
		t.Error("folders without a font changed it")
	}
}

func TestAPictureSaysWhatItLacks(t *testing.T) {
	panel := Panel{Name: "1", Label: builtin().Drawable("nba 東京"), Words: Layout(english, 1), Lacking: 48}
	for _, pic := range []*Picture{Slide(panel), Sheet("1 topic", "", []Panel{panel})} {
		if svg, _ := render(t, pic); !bytes.Contains(svg, []byte("48 words missing")) || !bytes.Contains(svg, []byte("nba [?]")) {
			t.Errorf("the picture does not say so:\n%s", svg)
		}
	}
}

// The matrices are those of Machado, Oliveira and Fernandes (2009) at full
// severity, on linear RGB.
func TestPaletteSuitsColourBlindReaders(t *testing.T) {
	for vision, m := range map[string][3][3]float64{
		"usual":        {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
		"protanopia":   {{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}},
		"deuteranopia": {{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}},
		"tritanopia":   {{1.256, -0.077, -0.179}, {-0.078, 0.931, 0.148}, {0.005, 0.691, 0.304}},
	} {
		see := func(c color.RGBA) (seen [3]float64) {
			for i, v := range []uint8{c.R, c.G, c.B} {
				for j := range seen {
					seen[j] += m[j][i] * math.Pow((float64(v)/255+0.055)/1.055, 2.4)
				}
			}
			return seen
		}
		for i, ink := range Palette {
			a, least := see(ink), 4.0
			if vision == "usual" {
				least = 4.5
			}
			if contrast := 1.05 / (0.2126*a[0] + 0.7152*a[1] + 0.0722*a[2] + 0.05); contrast < least {
				t.Errorf("%s: %s has a contrast of %.1f", vision, Hex(ink), contrast)
			}
			for _, other := range Palette[:i] {
				apart := 0.0
				for j, b := range see(other) {
					apart = max(apart, math.Abs(math.Sqrt(max(a[j], 0))-math.Sqrt(max(b, 0))))
				}
				if apart < 0.2 {
					t.Errorf("%s: %s and %s look alike", vision, Hex(ink), Hex(other))
				}
			}
		}
	}
}

func BenchmarkLayout(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		Layout(english, seed)
	}
}

func BenchmarkPNG(b *testing.B) {
	pic := slide(english)
	for b.Loop() {
		if err := pic.WritePNG(io.Discard, builtin()); err != nil {
			b.Fatal(err)
		}
	}
}

package debris

import "testing"

func TestUndoes(t *testing.T) {
	for text, want := range map[string]string{
		`late\nferry\tnow`:                  "late\nferry now",
		`b'isn\'t \xf0\x9f\x98\x80'`:        "isn't 😀",
		`caf\u00e9 \ud83d\ude00 caf\xe9`:    "café 😀 café",
		`b'cut \xc3\xa9 \xe2\x80`:           "cut é ",
		`and\or\nThat\next`:                 "and\\or\nThat\\next",
		`a\nb\\nc ¯\_(ツ)_/¯`:                "a\nb\nc ¯\\_(ツ)_/¯",
		`costs $5\nor $6`:                   "costs $5\nor $6",
		`see C:\new\notes\nnow`:             `see C:\new\notes\nnow`,
		`if $\nu$ and \textbf{x}`:           `if $\nu$ and \textbf{x}`,
		`\nabla of \alpha`:                  `\nabla of \alpha`,
		`b'cause it's 'late'`:               `b'cause it's 'late'`,
		"caf<U+00E9> caf<c3><a9> caf<e9>":   "café café café",
		"<ed><U+00A0><U+00BD><ed><b8><80>":  "😀",
		"<f0><U+009F><U+0098><U+0080> <dd>": "😀 <dd>",
		"<U+D83D><U+DE00>":                  "😀",
		"a &amp;amp; b &#39;c&#x27; &lt;3":  "a & b 'c' <3",
		"?a=1&copy=2; R&D; &amp;c;":         "?a=1&copy=2; R&D; &c;",
		"_\bT_\bo b\bbe\x1b[0m":             "To be",
	} {
		if got := Clean(Entities(UnescapeR(Unescape(text)))); got != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
}

package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/hdptopics/hdptopics/internal/prose"
)

func wholePercent(share float64) int { return int(math.Round(100 * share)) }

// brief writes three significant digits.
func brief(x float64) string {
	if x >= 999.5 && x < 1e15 {
		return prose.Number(int(x + 0.5))
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// The most bytes of one text that the page shows.
const (
	nameBytes    = 120
	excerptBytes = 900
)

// clip cuts a text between grapheme clusters, to about limit bytes.
func clip(text string, limit int) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if len(text) <= limit {
		return text
	}
	end := 0
	for g := uniseg.NewGraphemes(text); g.Next() && end+len(g.Str()) <= limit; {
		end += len(g.Str())
	}
	return text[:end] + "…"
}

package value

import (
	"math"
	"testing"
)

func TestNumber(t *testing.T) {
	no := math.Inf(1)
	for cell, want := range map[string][2]float64{
		"1e3": {1000, 1000}, "1,5e1": {no, 15}, "1,234.5": {1234.5, no}, "1.234,5": {no, 1234.5}, "1\u202f234,5": {no, 1234.5},
		"1'234.5": {1234.5, no}, "12,34,567": {1234567, no}, "0,123": {no, 0.123}, "−2": {-2, -2}, "(3.5)": {-3.5, no}, "4-": {-4, -4},
		"-$1,000": {-1000, -1}, "12,5 %": {no, 12.5}, "+,5": {no, 0.5}, "0x10": {no, no}, "1_000": {no, no}, "--1": {no, no},
		"1.2.2024": {no, no}, "12.10.2024": {no, no}, "2024-01": {no, no}, "$": {no, no}, "()": {no, no}, "1 2": {no, no},
	} {
		for i, n := range []Notation{DecimalPoint, DecimalComma} {
			if got, ok := Number(cell, n); ok != (want[i] != no) || ok && got != want[i] {
				t.Errorf("%q in notation %d: got %v, %v, want %v", cell, n, got, ok, want[i])
			}
		}
	}
}

func TestKey(t *testing.T) {
	for _, alike := range [][]string{
		{"New York", " new  york", "NEW\u00a0YORK", "NewYork", "Ｎｅｗ Ｙｏｒｋ"}, {"Zürich", "Zu\u0308rich", "ZÜRICH"}, {"", "NA", " n/a ", "null", "NaN", "-"},
	} {
		for _, cell := range alike {
			if Key(cell) != Key(alike[0]) {
				t.Errorf("%q is not %q", cell, alike[0])
			}
		}
	}
	if Key("Zürich") == Key("Zurich") || Key("none") == "" {
		t.Error("an accent or the answer none was lost")
	}
}

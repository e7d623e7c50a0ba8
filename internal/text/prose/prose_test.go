package prose

import "testing"

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Number(1234567), "1,234,567"}, {Number(-123), "-123"},
		{Count(1, "topic"), "1 topic"}, {Count(1200, "line| of JSON"), "1,200 lines of JSON"},
		{Cell("=cmd()"), "'=cmd()"}, {Cell("a=b\xff"), "a=b\uFFFD"}, {Cell(""), ""},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

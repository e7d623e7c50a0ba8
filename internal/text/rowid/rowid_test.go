package rowid

import "testing"

func TestClaim(t *testing.T) {
	ids := Set{}
	for _, c := range [][2]string{{"a", "a"}, {"a#2", "a#2"}, {"a", "a#3"}, {"a#3", "a#3#2"}, {"a", "a#4"}} {
		if got := ids.Claim(c[0]); got != c[1] || Base(got) != "a" {
			t.Errorf("%s became %s, of base %s; want %s", c[0], got, Base(got), c[1])
		}
	}
	for _, id := range []string{"", "12", "a#", "#go2"} {
		if Base(id) != id {
			t.Errorf("the base of %q is %q", id, Base(id))
		}
	}
}

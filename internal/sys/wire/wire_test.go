package wire

import (
	"errors"
	"fmt"
	"testing"
)

func TestFieldsComeBackAndCutsAreFaults(t *testing.T) {
	var e Encoder
	e.Int(300)
	e.Signed(-70)
	e.Signed(70)
	e.Bool(true)
	e.Float(0.25)
	e.Float32(-1.5)
	e.Texts([]string{"café", ""})
	read := func(data []byte) (string, error) {
		d := Decoder{Data: data}
		return fmt.Sprintf("%v %v %v %v %v %v %q", d.Int(), d.Signed(), d.Signed(), d.Bool(), d.Float(), d.Float32(), d.Texts()), d.Finish()
	}
	if got, err := read(e); got != `300 -70 70 true 0.25 -1.5 ["café" ""]` || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	for n := range len(e) + 2 {
		if _, err := read(append(e, 0)[:n]); n != len(e) && !errors.Is(err, ErrDamaged) {
			t.Errorf("%d of %d bytes: %v", n, len(e), err)
		}
	}
}

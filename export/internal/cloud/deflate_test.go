package cloud

import (
	"bytes"
	"image"
	"image/png"
	"math/rand/v2"
	"testing"
)

func TestAnyPixelsComeBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var c canvas
	for range 200 {
		c.reset(1+rng.IntN(700), 1+rng.IntN(20))
		for y := range c.bounds.Dy() {
			row := c.from(0, y)[:c.bounds.Dx()]
			for longest := 1 << rng.IntN(11); len(row) > 0; {
				run := row[:min(1+rng.IntN(longest), len(row))]
				copy(run, bytes.Repeat([]byte{byte(rng.IntN(2) * rng.IntN(len(Palette)*tints))}, len(run)))
				row = row[len(run):]
			}
		}
		var file bytes.Buffer
		if err := c.encode(&file); err != nil {
			t.Fatal(err)
		}
		got, err := png.Decode(&file)
		if err != nil || got.Bounds() != c.bounds {
			t.Fatalf("a picture of %v does not come back: %v", c.bounds, err)
		}
		for i := range c.bounds.Dx() * c.bounds.Dy() {
			at := image.Pt(i%c.bounds.Dx(), i/c.bounds.Dx())
			if pixel := int(c.from(at.X, at.Y)[0]); got.At(at.X, at.Y) != tint(pixel/tints, pixel%tints) {
				t.Fatalf("pixel %v of %v is %v, not tint %d", at, c.bounds, got.At(at.X, at.Y), pixel)
			}
		}
	}
}

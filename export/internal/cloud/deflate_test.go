package cloud

import (
	"bytes"
	"compress/zlib"
	"io"
	"math/rand/v2"
	"testing"
)

func TestAnyPixelsAreInflatedAgain(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, stride := range []int{1, 2, 3, 5, 8, 33, 257, 1601, 4096, 24577, 32768} {
		for _, size := range []int{0, 1, 7, 300, 3 * stride, 100_000} {
			var pixels []byte
			for len(pixels) < size { // runs, copies of the row above, and noise
				value, kind := byte(rng.Uint32()), rng.IntN(3)
				for range 1 + rng.IntN(300) {
					if kind == 0 && len(pixels) >= stride {
						value = pixels[len(pixels)-stride]
					} else if kind == 1 {
						value = byte(rng.Uint32())
					}
					pixels = append(pixels, value)
				}
			}
			r, err := zlib.NewReader(bytes.NewReader(appendZlib(nil, pixels[:size], stride)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, pixels[:size]) {
				t.Fatalf("%d pixels in rows of %d do not come back: %v", size, stride, err)
			}
		}
	}
}

package corpus

import (
	"math/rand/v2"
	"testing"
)

func TestTableAgreesWithAMap(t *testing.T) {
	var got table
	want, rng := map[string]int32{}, rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		word := make([]byte, rng.IntN(15))
		for i := range word {
			word[i] = []byte{0, longKey}[rng.IntN(2)]
		}
		s := string(word)
		if _, ok := want[s]; !ok {
			want[s] = int32(len(want))
		}
		if id := got.add(s); id != want[s] || got.strings[id] != s {
			t.Fatalf("%q has number %d, want %d", s, id, want[s])
		}
	}
}

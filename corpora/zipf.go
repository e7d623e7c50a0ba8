package corpora

import (
	"math/bits"
	"math/rand/v2"
)

// A zipf draws rank r with weight 1/(r + offset) in constant time, by Walker's
// alias method. It uses only integers, so every processor draws the same.
type zipf []struct{ keep, alias uint32 }

func newZipf(n, offset int) zipf {
	const full = 1 << 32 // the mass of one column
	mass, total := make([]uint64, n), uint64(0)
	for r := range mass {
		mass[r] = 1 << 48 / uint64(r+offset)
		total += mass[r]
	}
	z := make(zipf, n)
	var small, large []uint32
	for r := range mass {
		hi, lo := bits.Mul64(mass[r], uint64(n)*full)
		mass[r], _ = bits.Div64(hi, lo, total)
		if z[r].alias = uint32(r); mass[r] < full {
			small = append(small, uint32(r))
		} else {
			large = append(large, uint32(r))
		}
	}
	for len(small) > 0 && len(large) > 0 {
		s, l := small[0], large[0]
		small, z[s].keep, z[s].alias = small[1:], uint32(mass[s]), l
		if mass[l] -= full - mass[s]; mass[l] < full {
			small, large = append(small, l), large[1:]
		}
	}
	return z
}

func (z zipf) draw(rng *rand.Rand) int {
	column, fraction := bits.Mul64(rng.Uint64(), uint64(len(z)))
	if uint32(fraction>>32) < z[column].keep {
		return int(column)
	}
	return int(z[column].alias)
}

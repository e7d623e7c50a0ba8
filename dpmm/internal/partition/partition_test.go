package partition

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPartitionAgreesWithARecount(t *testing.T) {
	var p Partition
	var seats []int
	rng, most := rand.New(rand.NewPCG(1, 1)), 0
	for range 5000 {
		switch n := len(seats); {
		case n == 0 || rng.IntN(4) == 0:
			seats = append(seats, p.Open())
			p.Add(seats[n])
		case rng.IntN(4) == 0:
			seats = append(seats, seats[rng.IntN(n)])
			p.Add(seats[n])
		default:
			i := rng.IntN(n)
			slot := seats[i]
			if seats = slices.Delete(seats, i, i+1); p.Remove(slot) == slices.Contains(seats, slot) {
				t.Fatal("Remove misreported whether the cluster closed")
			}
		}
		used, total := slices.Compact(slices.Sorted(slices.Values(seats))), 0
		for _, slot := range used {
			total += p.Size(slot)
		}
		most = max(most, len(used))
		if !slices.Equal(slices.Sorted(slices.Values(p.Active())), used) || p.Clusters() != len(used) || p.Slots() != most || p.Items() != len(seats) || total != len(seats) {
			t.Fatalf("%+v for seats %v", p, seats)
		}
	}
}

package crf

import "math/rand/v2"

// A stream names a sequence of random numbers. Each piece of work derives its
// own from (seed, chain, sweep, purpose, index), so no result depends on who
// does the work, or when, and a saved chain needs no generator state.
type stream uint64

// The purposes of streams within a sweep.
const (
	forShard = iota
	forConcentrations
	forBase
	forRecipes
	forGroups
	forSplitMerge
)

// sub derives an independent stream, by the SplitMix64 finaliser.
func (s stream) sub(key int) stream {
	x := uint64(s) + 0x9e3779b97f4a7c15*uint64(key+1)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return stream(x ^ x>>31)
}

func (s stream) source() rand.PCG { return *rand.NewPCG(uint64(s.sub(0)), uint64(s.sub(1))) }

func (s stream) rand() *rand.Rand {
	source := s.source()
	return rand.New(&source)
}

// uniform draws from [0, 1) without the interface call of rand.Rand.
func uniform(source *rand.PCG) float32 {
	return float32(float32(int32(source.Uint64()>>40)) * 0x1p-24)
}

// below draws from 0 to n-1.
func below(source *rand.PCG, n int32) int32 { return int32(source.Uint64() >> 32 * uint64(n) >> 32) }

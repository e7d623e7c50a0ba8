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

// sub derives an independent stream.
func (s stream) sub(key int) stream {
	g := source(uint64(s) + golden*uint64(key))
	return stream(g.Uint64())
}

func (s stream) source() source { return source(s.sub(-1)) }

func (s stream) rand() *rand.Rand { return rand.New(new(s.source())) }

// A source is the SplitMix64 generator of Steele et al. 2014, which is short
// enough to be inlined in the word loop.
type source uint64

const golden = 0x9e3779b97f4a7c15

func (s *source) Uint64() uint64 {
	*s += golden
	x := uint64(*s)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// uniform draws from [0, 1).
func (s *source) uniform() float32 { return float32(float32(int32(s.Uint64()>>40)) * 0x1p-24) }

// below draws from 0 to n-1.
func (s *source) below(n int32) int32 { return int32(s.Uint64() >> 32 * uint64(n) >> 32) }

package crf

import (
	"math/bits"
	"math/rand/v2"
)

// A stream names a sequence of random numbers. Each piece of work derives its
// own from (seed, chain, sweep, purpose, index), so no result depends on who
// does the work, or when, and a saved chain needs no generator state.
type stream uint64

// The purposes of streams within a sweep.
const (
	forShard = iota
	forConcentrations
	forBase
	forPhi
	forPools
	forSplitMerge
	forSplits
	forSeeds
)

// sub derives an independent stream, by the SplitMix64 of Steele et al. 2014.
func (s stream) sub(key int) stream {
	x := uint64(s) + 0x9e3779b97f4a7c15*uint64(key+1)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return stream(x ^ x>>31)
}

func (s stream) source() source { return source(s.sub(-1)) }

func (s stream) rand() *rand.Rand { return rand.New(new(s.source())) }

// A source is Wang Yi's wyrand generator, whose one multiplication is cheap
// enough for the word loop.
type source uint64

func (s *source) Uint64() uint64 {
	*s += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*s), uint64(*s)^0xe7037ed1a0b428db)
	return high ^ low
}

// uniform draws from [0, 1).
func (s *source) uniform() float32 { return fraction(uint32(s.Uint64() >> 32)) }

// fraction makes a number in [0, 1) of the top 24 bits.
func fraction(x uint32) float32 { return float32(float32(int32(x>>8)) * 0x1p-24) }

// below draws from 0 to n-1.
func (s *source) below(n int32) int32 { return int32(s.Uint64() >> 32 * uint64(n) >> 32) }

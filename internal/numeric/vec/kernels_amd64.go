//go:build !purego

package vec

import "golang.org/x/sys/cpu"

// Each kernel reads these, and jumps to its Go twin without AVX2.
var hasAVX2, hasAVX512 = cpu.X86.HasAVX2, cpu.X86.HasAVX512F

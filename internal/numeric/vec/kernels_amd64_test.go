//go:build !purego

package vec

import "testing"

func TestKernelsWorkOnOlderProcessors(t *testing.T) {
	defer func(a, b bool) { hasAVX2, hasAVX512 = a, b }(hasAVX2, hasAVX512)
	hasAVX512 = false
	checkTwins(t)
	hasAVX2 = false
	checkTwins(t)
}

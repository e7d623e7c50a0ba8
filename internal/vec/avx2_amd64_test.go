//go:build !purego

package vec

import "testing"

func TestKernelsWorkWithoutAVX2(t *testing.T) {
	defer func(had bool) { hasAVX2 = had }(hasAVX2)
	hasAVX2 = false
	checkTwins(t)
}

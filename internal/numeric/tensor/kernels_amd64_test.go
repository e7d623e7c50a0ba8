//go:build !purego

package tensor

import "testing"

func TestProductsAreExactWithoutVNNI(t *testing.T) {
	if !hasVNNI {
		t.Skip("the other tests ran without it")
	}
	hasVNNI = false
	defer func() { hasVNNI = true }()
	TestProductsAreExactOnEveryProcessor(t)
}

//go:build !(amd64 || arm64) || purego

package tensor

func multiply(t *tile) { multiplyGo(t) }

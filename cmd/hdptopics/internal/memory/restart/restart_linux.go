//go:build cgo

package restart

import (
	"os"
	"syscall"
)

const (
	arenas     = "MALLOC_ARENA_MAX"
	stackBytes = 1 << 20
)

func init() {
	if value, _ := syscall.Getenv(arenas); value == "1" || !limited(syscall.RLIMIT_AS) && !limited(syscall.RLIMIT_DATA) {
		return
	}
	program := make([]byte, syscall.PathMax)
	n, err := syscall.Readlink("/proc/self/exe", program)
	if err != nil || syscall.Setenv(arenas, "1") != nil {
		return
	}
	var stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) == nil {
		stack.Cur = min(stack.Cur, stackBytes+4*argumentBytes()) // Linux gives the arguments a quarter of it
		_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &stack)
	}
	_ = syscall.Exec(string(program[:n]), os.Args, syscall.Environ()) // if it fails, there is just less room
}

func limited(resource int) bool {
	var r syscall.Rlimit
	return syscall.Getrlimit(resource, &r) == nil && r.Cur != ^uint64(0)
}

func argumentBytes() (n uint64) {
	for _, s := range append(syscall.Environ(), os.Args...) {
		n += uint64(len(s)) + 9 // with its end and its pointer
	}
	return n
}

// Package restart starts the process again with a thriftier C library, if a ulimit bounds its addresses.
//
// A plain "go build" links that library, for the sake of package net. It reserves 64 MB for each thread's
// allocations and 8 MB for its stack. Go uses neither, but under the limit they take the heap's room, and both are
// settled when a process starts. The package imports little, so that it runs before others use memory.
package restart

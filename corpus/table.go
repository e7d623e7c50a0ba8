package corpus

import (
	"encoding/binary"
	"hash/maphash"
	"strings"
)

// A table numbers strings in order of first appearance. The zero table is empty.
//
// Every token is looked up here, and the cost is in cache misses. A map takes
// three for a string; this takes one, as a short string lies in its slot.
type table struct {
	slots   []tableSlot // open addressing, at most half full
	strings []string
}

type tableSlot struct {
	key  tableKey
	next int32 // the string's number plus one; 0 in a free slot
}

// A tableKey is a short string and its length, or a long one's hash and longKey.
type tableKey [12]byte

const longKey = 0xff

// tableSeed decides only where a string lies, never its number.
var tableSeed = maphash.MakeSeed()

// add returns the number of s, which is copied if it is new.
func (t *table) add(s string) int32 {
	if 2*len(t.strings) >= len(t.slots) {
		t.slots = make([]tableSlot, max(4*len(t.strings), 16))
		for i, old := range t.strings {
			slot, key := t.find(old)
			*slot = tableSlot{key, int32(i + 1)}
		}
	}
	slot, key := t.find(s)
	if slot.next == 0 {
		t.strings = append(t.strings, strings.Clone(s))
		*slot = tableSlot{key, int32(len(t.strings))}
	}
	return slot.next - 1
}

// find returns the slot that holds s or is free for it, and the key of s.
func (t *table) find(s string) (*tableSlot, tableKey) {
	var key tableKey
	hash, short := maphash.String(tableSeed, s), len(s) < len(key)
	if short {
		key[len(key)-1] = byte(copy(key[:], s))
	} else {
		binary.LittleEndian.PutUint64(key[:], hash)
		key[len(key)-1] = longKey
	}
	for mask := uint64(len(t.slots) - 1); ; hash++ {
		slot := &t.slots[hash&mask]
		if slot.next == 0 || slot.key == key && (short || t.strings[slot.next-1] == s) {
			return slot, key
		}
	}
}

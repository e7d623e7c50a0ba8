// Package chinese holds the dictionary by which Chinese is cut into words.
package chinese

import (
	"math"
	"strconv"
	"strings"
	"sync"
	_ "unsafe" // for go:linkname

	_ "github.com/go-ego/gse" // for its dictionaries
	"github.com/go-ego/gse/hmm"
)

// These are jieba's dictionaries as gse embeds them, with a word, its count and
// its part of speech on each line. Every loader that gse exports would also
// link its 24 MB of Japanese.
var (
	//go:linkname simplified github.com/go-ego/gse.zhS
	simplified string
	//go:linkname traditional github.com/go-ego/gse.zhT
	traditional string
)

// UnknownCost is that of a character that is no word: as if it were counted once.
const UnknownCost = 290

// An Entry is what the dictionary says of a word.
type Entry struct {
	Cost int16 // -16 log p, as a whole number so that processors agree
	Tag  byte  // the first letter of its part of speech
	Noun bool  // also a verb that is used as one, or an abbreviation
}

// Words returns the dictionary. The first call loads it, and gse's model of unknown names.
var Words = sync.OnceValue(func() map[string]Entry {
	if simplified == "" || traditional == "" {
		panic("this build of github.com/go-ego/gse lacks the Chinese dictionaries")
	}
	hmm.LoadModel()
	words := make(map[string]Entry, 600_000)
	for _, list := range [...]string{traditional, simplified} {
		for line := range strings.Lines(list) {
			word, rest, _ := strings.Cut(line, " ")
			count, tag, _ := strings.Cut(rest, " ")
			if n, _ := strconv.Atoi(count); n > 0 && tag != "" {
				words[word] = Entry{UnknownCost - int16(16*math.Log(float64(n))), tag[0], strings.ContainsAny(tag, "nj")}
			}
		}
	}
	return words
})

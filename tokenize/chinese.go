package tokenize

import (
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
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

const (
	longestChinese = 8   // characters in a word
	unknownCost    = 290 // of a character that is no word: as if counted once
)

// A chineseEntry is what the dictionary says of a word.
type chineseEntry struct {
	cost int16 // -16 log p, as a whole number so that processors agree
	tag  byte  // the first letter of its part of speech
}

var chineseWords = sync.OnceValue(func() map[string]chineseEntry {
	if simplified == "" || traditional == "" {
		panic("tokenize: this build of github.com/go-ego/gse lacks the Chinese dictionaries")
	}
	hmm.LoadModel()
	words := make(map[string]chineseEntry, 600_000)
	for _, list := range [...]string{traditional, simplified} {
		for line := range strings.Lines(list) {
			word, rest, _ := strings.Cut(line, " ")
			count, tag, _ := strings.Cut(rest, " ")
			if n, _ := strconv.Atoi(count); n > 0 && tag != "" {
				words[word] = chineseEntry{unknownCost - int16(16*math.Log(float64(n))), tag[0]}
			}
		}
	}
	return words
})

// chinese yields the likeliest words of a run of Han characters. Where those
// are lone characters, a hidden Markov model looks for names among them.
func (s *Scanner) chinese(run []byte) {
	words := chineseWords()
	cost, next := make([]int, len(run)+1), make([]int, len(run)) // of the best cut from each byte on
	for start := len(run) - 1; start >= 0; start-- {
		if !utf8.RuneStart(run[start]) {
			continue
		}
		end := start + character(run[start:])
		cost[start], next[start] = unknownCost+cost[end], end
		for range longestChinese {
			if w, ok := words[string(run[start:end])]; ok && int(w.cost)+cost[end] <= cost[start] {
				cost[start], next[start] = int(w.cost)+cost[end], end
			}
			if end == len(run) {
				break
			}
			end += character(run[end:])
		}
	}

	for start, end := 0, 0; start < len(run); start = end {
		for end < len(run) && next[end] == end+character(run[end:]) && !particles[string(run[end:next[end]])] {
			end = next[end]
		}
		if end > next[start] {
			for _, word := range hmm.Cut(string(run[start:end])) {
				s.chineseWord([]byte(word), words)
			}
			continue
		}
		end = next[start]
		s.chineseWord(run[start:end], words)
	}
}

// chineseWord yields a word unless it is a number or grammar. A negation stays,
// for it tells a text from its opposite.
func (s *Scanner) chineseWord(word []byte, words map[string]chineseEntry) {
	const grammar = "cdefmopqruy" // conjunction, adverb, … numeral, … pronoun, particles
	first, _ := utf8.DecodeRune(word)
	if particles[string(word)] || strings.IndexByte(grammar, words[string(word)].tag) >= 0 && !strings.ContainsRune("不没沒", first) {
		s.joined = false
		return
	}
	s.unspacedWord(word)
}

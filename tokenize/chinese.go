package tokenize

import (
	"strings"
	"unicode/utf8"

	"github.com/go-ego/gse/hmm"

	"github.com/hdptopics/hdptopics/internal/text/chinese"
)

const longestChinese = 8 // characters in a word

// chinese yields the likeliest words of a run of Han characters. Where those
// are lone characters, a hidden Markov model looks for names among them.
func (s *Scanner) chinese(run []byte) {
	words := chinese.Words()
	cost, next := make([]int, len(run)+1), make([]int, len(run)) // of the best cut from each byte on
	for start := len(run) - 1; start >= 0; start-- {
		if !utf8.RuneStart(run[start]) {
			continue
		}
		end := start + character(run[start:])
		cost[start], next[start] = chinese.UnknownCost+cost[end], end
		for range longestChinese {
			if w, ok := words[string(run[start:end])]; ok && int(w.Cost)+cost[end] <= cost[start] {
				cost[start], next[start] = int(w.Cost)+cost[end], end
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
func (s *Scanner) chineseWord(word []byte, words map[string]chinese.Entry) {
	const grammar = "cdefmopqruy" // conjunction, adverb, … numeral, … pronoun, particles
	first, _ := utf8.DecodeRune(word)
	if particles[string(word)] || strings.IndexByte(grammar, words[string(word)].Tag) >= 0 && !strings.ContainsRune("不没沒", first) {
		s.joined = false
		return
	}
	s.unspacedWord(word)
}

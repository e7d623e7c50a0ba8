package pieces

import (
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/tidwall/gjson"
)

var errNoUnknown = errors.New("it has no token for unknown words")

// wordPiece takes the longest known piece from the front of a word, again and
// again. A word that cannot be finished is unknown as a whole.
func (t *Tokenizer) wordPiece(model map[string]gjson.Result) (func([]int32, string) []int32, error) {
	known := map[string]int32{}
	for piece, id := range model["vocab"].ForEach {
		known[piece.Str] = t.id(id)
	}
	unknown, ok := known[model["unk_token"].Str]
	if !ok {
		return nil, errNoUnknown
	}
	inner, longest := model["continuing_subword_prefix"].Str, int(model["max_input_chars_per_word"].Int())
	return func(ids []int32, word string) []int32 {
		if utf8.RuneCountInString(word) > longest {
			return append(ids, unknown)
		}
		start, prefix := len(ids), ""
		for end := len(word); word != ""; {
			if id, ok := known[prefix+word[:end]]; ok {
				ids, word, prefix = append(ids, id), word[end:], inner
				end = len(word)
			} else if end--; end == 0 {
				return append(ids[:start], unknown)
			}
		}
		return ids
	}, nil
}

// unigram finds the pieces with the highest total score (Kudo 2018), by
// Viterbi's method. A run of unknown characters is one token.
func (t *Tokenizer) unigram(model map[string]gjson.Result) (func([]int32, string) []int32, error) {
	const unknownPenalty = 10
	known, longest := make(map[string]int32, len(model["vocab"].Raw)/40), 0
	var scores []float64
	for _, entry := range model["vocab"].ForEach {
		piece := entry.Get("0").Str
		known[piece], longest = int32(len(scores)), max(longest, len(piece))
		scores = append(scores, entry.Get("1").Num)
	}
	if t.Size = len(scores); t.Size == 0 || model["unk_id"].Type != gjson.Number {
		return nil, errNoUnknown
	}
	unknown, unknownScore := t.id(model["unk_id"]), slices.Min(scores)-unknownPenalty
	type path struct {
		score    float64
		id, size int32 // of its last piece
	}
	return func(ids []int32, word string) []int32 {
		best := make([]path, len(word)+1) // by where it ends
		offer := func(start, end int, id int32, score float64) {
			if score += best[start].score; best[end].size == 0 || score > best[end].score {
				best[end] = path{score, id, int32(end - start)}
			}
		}
		for start := range word {
			_, first := utf8.DecodeRuneInString(word[start:])
			for end := start + first; end <= min(len(word), start+max(first, longest)); end++ {
				if end < len(word) && !utf8.RuneStart(word[end]) && end > start+first {
					continue
				}
				if id, ok := known[word[start:end]]; ok {
					offer(start, end, id, scores[id])
				} else if end == start+first {
					offer(start, end, unknown, unknownScore)
				}
			}
		}
		start := len(ids)
		for end := len(word); end > 0; end -= int(best[end].size) {
			if id := best[end].id; id != unknown || len(ids) == start || ids[len(ids)-1] != unknown {
				ids = append(ids, id)
			}
		}
		slices.Reverse(ids[start:])
		return ids
	}, nil
}

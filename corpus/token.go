package corpus

// A token is an index into some table of words, shifted left by one. Its lowest
// bit is set if it directly follows the token before. Tokens are rewritten in
// place from stage to stage and end as word ids, so the text is held only once.
type token = int32

func newToken(index int32, joined bool) token {
	if joined {
		return index<<1 | 1
	}
	return index << 1
}

func indexOf(t token) int32 { return t >> 1 }
func isJoined(t token) bool { return t&1 != 0 }

// translate replaces each token's index by its value in the table, in place. A
// negative value drops the token, and parts its neighbours.
func translate(doc []token, table []int32) []token {
	out, gap := doc[:0], false
	for _, t := range doc {
		index := table[indexOf(t)]
		if index >= 0 {
			out = append(out, newToken(index, isJoined(t) && !gap))
		}
		gap = index < 0
	}
	return out
}

package corpus

// A token is an index into some table of words, with flags in its lowest bits.
// Tokens are rewritten in place from stage to stage and end as word ids, so the
// text is held only once.
type token = int32

const (
	joinedFlag  = 1 << iota // it directly follows the token before
	tellingFlag             // its capitals, or their lack, are the word's own
	negatedFlag             // it is the term next to a "not"

	flagBits = iota
)

func newToken(index int32, joined bool) token {
	if joined {
		return index<<flagBits | joinedFlag
	}
	return index << flagBits
}

func indexOf(t token) int32  { return t >> flagBits }
func isJoined(t token) bool  { return t&joinedFlag != 0 }
func isTelling(t token) bool { return t&tellingFlag != 0 }

func withIndex(t token, index int32) token { return index<<flagBits | t&(1<<flagBits-1) }

// translate replaces each token's index by its value in the table, in place. A
// negative value drops the token, and parts its neighbours. A dropped negation
// passes to the next term, or at the end to the last.
func translate(doc []token, table []int32) []token {
	out := doc[:0]
	var gap, negation token
	for _, t := range doc {
		if index := table[indexOf(t)]; index >= 0 {
			out, gap, negation = append(out, withIndex(t, index)&^gap|negation), 0, 0
		} else {
			gap, negation = joinedFlag, negation|t&negatedFlag
		}
	}
	if len(out) > 0 {
		out[len(out)-1] |= negation
	}
	return out
}

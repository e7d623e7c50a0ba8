package export

import (
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics"
)

func TestWordsAreUniqueAndOnOneLine(t *testing.T) {
	got := uniqueWords([]hdptopics.Term{{Word: "chats", Stem: "chat"}, {Word: "chats", Stem: "chats"}, {Word: "a\nb", Stem: "a\nb"}, {Word: "a b", Stem: "ab"}})
	if want := []string{"chats", "chats (chats)", "a b", "a b (ab)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

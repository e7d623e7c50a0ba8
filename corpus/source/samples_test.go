package source

import (
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// The counts are those that the makers of each sample state or imply.
func TestRealSamples(t *testing.T) {
	for _, c := range []struct {
		path                          string
		documents, unreadable, groups int
		dated                         bool
	}{
		{"raw/health-tweets", 63326, 0, 16, true},
		{"raw/bbc", 2225, 0, 5, false},
		{"raw/airline.csv", 14640, 0, 0, true},
		{"raw/german-tweets.txt", 1839, 0, 0, false},
		{"raw/ap", 2246, 0, 0, false},
		{"raw/ap/ap.dat", 2246, 0, 0, false},
		{"formats/twitter-v1", 25, 0, 0, true},
		{"formats/twitter-v2/flat.jsonl", 100, 0, 0, true},
		{"formats/twitter-v2/noflat.jsonl", 100, 0, 0, true},
		{"formats/twitter-v2/streaming_output_with_error.jsonl", 8, 1, 0, true},
		{"formats/twitter-v2/two_tweets.jsonl", 1, 0, 0, true}, // the second is the original, in "includes"
		{"formats/mastodon", 8, 0, 0, true},
		{"formats/bluesky/jetstream.jsonl", 17, 0, 0, true},
		{"formats/bluesky/records.json", 20, 0, 0, true},
		{"formats/reddit/test_comments.json", 27, 0, -1, true},
		{"formats/reddit/test_submissions.json", 31, 0, -1, true},
	} {
		got := read(t, auto, testenv.Shared(t, "data/"+c.path))
		groups := map[string]bool{"": true}
		for _, d := range got.documents {
			groups[d.Group] = true
			cutRetweet := strings.HasPrefix(c.path, "formats") && strings.HasPrefix(d.Text, "RT @")
			if d.Err == nil && d.Time.IsZero() == c.dated || cutRetweet || strings.HasPrefix(c.path, "raw/ap") && d.Terms[0][0] <= '9' {
				t.Fatalf("%s: %+v", c.path, d)
			}
		}
		if got.err != nil || got.Documents != c.documents || got.Unreadable != c.unreadable || len(got.Warnings) != c.unreadable ||
			c.groups >= 0 && len(groups)-1 != c.groups {
			t.Errorf("%s: %d groups, and\n%s", c.path, len(groups)-1, got.said())
		}
	}
}

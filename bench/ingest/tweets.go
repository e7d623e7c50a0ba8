package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpora"
)

var (
	stopWords = strings.Fields("the to a of and in is for on that with it you at this are be not have but they it’s don't was from")
	endings   = []string{"", "", "", "", "s", "s", "ed", "ing", "er", "ly"}
	marks     = []string{",", ".", ".", "!", "?", ":", " &amp;", " –", " 😀", " 2025"}
)

// writeTweets writes n distinct id|date|text lines. Their words come from
// planted topics, inflected and mixed with stop words, mentions, hashtags,
// links, entities and emoji.
func writeTweets(path string, n int) error {
	sample, err := corpora.Planted{Topics: 500, Vocabulary: 100_000, Documents: n, Length: 9, Noise: 0.3}.Generate()
	if err != nil {
		return err
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, rng := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	pick := func(list []string) string { return list[rng.IntN(len(list))] }
	start := time.Date(2025, time.March, 1, 0, 0, 0, 0, time.UTC)
	for i, bag := range sample.Bags {
		fmt.Fprintf(out, "%d|%s|", 1e18+int64(i), start.Add(time.Duration(i)*time.Second).Format(time.RubyDate))
		if rng.IntN(3) == 0 {
			fmt.Fprintf(out, "@user_%d ", rng.IntN(n))
		}
		for j, id := range bag {
			word := spell(id) + pick(endings)
			switch {
			case j == 0:
				word = strings.ToUpper(word[:1]) + word[1:]
			case rng.IntN(20) == 0:
				word = "#" + word
			case rng.IntN(3) > 0:
				word = pick(stopWords) + " " + word
			}
			if rng.IntN(6) == 0 {
				word += pick(marks)
			}
			out.WriteString(word + " ")
		}
		if rng.IntN(2) == 0 {
			fmt.Fprintf(out, "https://t.co/%010x", rng.Uint64()>>24)
		}
		out.WriteByte('\n')
	}
	return errors.Join(out.Flush(), file.Close())
}

// spell gives each id its own pronounceable word.
func spell(id int32) string {
	const consonants, vowels = "bcdfghlmnprstvw", "aeiou"
	var word []byte
	for n := int(id) + 75; n > 0; n /= 75 {
		word = append(word, consonants[n%15], vowels[n/15%5])
	}
	return string(word) + "t"
}

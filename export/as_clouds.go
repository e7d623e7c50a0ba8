package export

import (
	"fmt"
	"io"
	"slices"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// perTopic returns a file for each topic, written from its commonest words.
func perTopic(m *hdptopics.Model, nameFormat string, write func(io.Writer, []hdptopics.Word) error) []File {
	const listed = 100
	names := uniqueWords(m.Vocabulary())
	var files []File
	for _, t := range m.Topics() {
		files = append(files, File{fmt.Sprintf(nameFormat, t.ID), func(w io.Writer) error {
			words := m.Words(t.ID, listed)
			for i := range words {
				words[i].Word = names[words[i].ID]
			}
			return write(w, words)
		}})
	}
	return files
}

// asWordcloud is for generate_from_frequencies in Python's wordcloud.
func asWordcloud(m *hdptopics.Model) ([]File, error) {
	return perTopic(m, "wordcloud/topic-%d.json", func(w io.Writer, words []hdptopics.Word) error {
		counts := make(map[string]int, len(words))
		for _, word := range words {
			counts[word.Word] = word.Count
		}
		return prose.JSON(w).Encode(counts)
	}), nil
}

// asD3Cloud scales the counts, since d3-cloud takes the whole part of a value's
// square root as the font size.
func asD3Cloud(m *hdptopics.Model) ([]File, error) {
	const largest, smallest = 48, 8 // pixels
	type entry struct {
		Text  string `json:"text"`
		Value int    `json:"value"`
		Count int    `json:"count"`
	}
	return perTopic(m, "d3-cloud/topic-%d.json", func(w io.Writer, words []hdptopics.Word) error {
		entries := make([]entry, len(words))
		for i, word := range words {
			entries[i] = entry{word.Word, max(largest*largest*word.Count/words[0].Count, smallest*smallest), word.Count}
		}
		return prose.JSON(w).Encode(entries)
	}), nil
}

// asWordcloud2 is for read.csv and wordcloud2 in R.
func asWordcloud2(m *hdptopics.Model) ([]File, error) {
	return perTopic(m, "wordcloud2/topic-%d.csv", func(w io.Writer, words []hdptopics.Word) error {
		return wordcloud2Columns.csv("", slices.Values(words)).Write(w)
	}), nil
}

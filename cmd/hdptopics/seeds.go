package main

import (
	"fmt"
	"strings"

	"github.com/hdptopics/hdptopics"
)

// readSeeds reads lines of the form "name: word, word, two words". It passes
// over blank ones, and comments, which start with "# ".
func readSeeds(path string) (seeds []hdptopics.Seed, err error) {
	lines, err := readLines(path)
	if err != nil {
		return nil, err
	}
	for i, line := range lines {
		if line == "" || line == "#" || strings.HasPrefix(line, "# ") {
			continue
		}
		// A spreadsheet puts quotes around a line that has commas.
		name, list, found := strings.Cut(strings.ReplaceAll(strings.Trim(line, `"`), "：", ":"), ":")
		if !found {
			return nil, fmt.Errorf("%s:%d: want a line such as 'sport: football, match, world cup', not %q", path, i+1, line)
		}
		seed := hdptopics.Seed{Name: name}
		for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(",;\t，、", r) }) {
			if word = strings.Trim(word, " \u00a0\"“”"); word != "" {
				seed.Words = append(seed.Words, word)
			}
		}
		seeds = append(seeds, seed)
		if err := (hdptopics.Options{Seeds: seeds}).Validate(); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
	}
	if seeds == nil {
		return nil, fmt.Errorf("%s holds no seeds", path)
	}
	return seeds, nil
}

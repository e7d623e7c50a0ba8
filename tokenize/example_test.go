package tokenize_test

import (
	"fmt"

	"github.com/hdptopics/hdptopics/tokenize"
)

func Example() {
	var scanner tokenize.Scanner
	words := scanner.Words("@desk: The rivers are rising &amp; they're flooding cafés #Storm https://t.co/x1")
	language := tokenize.Detect([][]string{words})[0]
	fmt.Println(language)
	for _, word := range words {
		if !language.IsStop(word) {
			fmt.Println(word, language.Stem(word))
		}
	}
	// Output:
	// English
	// rivers river
	// rising rise
	// flooding flood
	// cafés café
	// storm storm
}

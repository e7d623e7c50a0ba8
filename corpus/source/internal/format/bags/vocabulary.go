package bags

import (
	"path"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// vocabularies are the word lists of a set.
type vocabularies []format.Entry

func isVocabulary(e format.Entry) bool {
	return strings.Contains(strings.ToLower(path.Base(e.Name)), "vocab") || e.HasExtension(".tokens")
}

// setVocabulariesAside keeps the word lists that lie beside bags of words from
// being read as documents.
func setVocabulariesAside(c *format.Set) {
	hasBags := map[string]bool{} // by folder, for those with a word list
	for _, e := range c.Entries {
		if isVocabulary(e) {
			hasBags[path.Dir(e.Name)] = false
		}
	}
	if len(hasBags) == 0 {
		return
	}
	for _, e := range c.Entries {
		if found, wanted := hasBags[path.Dir(e.Name)]; wanted && !found && !isVocabulary(e) {
			c.Peek(e, func(f *format.File) {
				hasBags[path.Dir(e.Name)] = slices.Contains([]string{"ldac", "uci", "mm"}, f.Format.Name)
			})
		}
	}
	lists := format.Shared[vocabularies](c)
	c.Entries = slices.DeleteFunc(c.Entries, func(e format.Entry) bool {
		aside := isVocabulary(e) && hasBags[path.Dir(e.Name)]
		if aside {
			*lists = append(*lists, e)
		}
		return aside
	})
}

// findVocabulary returns the word list in the file's folder that shares its name
// (ap.vocab for ap.dat, vocab.kos.txt for docword.kos.txt), or the only one.
func findVocabulary(f *format.File) (format.Entry, bool) {
	var beside []format.Entry
	for _, e := range *format.Shared[vocabularies](f.Set) {
		if path.Dir(e.Name) == path.Dir(f.Name) {
			beside = append(beside, e)
		}
	}
	if beside == nil {
		beside = slices.DeleteFunc(f.Set.Beside(f.Entry), func(e format.Entry) bool { return !isVocabulary(e) })
	}
	for _, name := range []string{f.PlainName() + ".vocab", strings.Replace(f.PlainName(), "docword", "vocab", 1), f.Stem() + ".vocab", "vocab.txt"} {
		if i := slices.IndexFunc(beside, func(e format.Entry) bool { return e.PlainName() == name }); i >= 0 {
			return beside[i], true
		}
	}
	if len(beside) == 1 {
		return beside[0], true
	}
	return format.Entry{}, false
}

// readVocabulary reads a word a line. It returns nil if that fails.
func readVocabulary(f *format.File) []string {
	text, err := f.WholeText()
	if err != nil || format.IsBlank(text) {
		return nil
	}
	var words []string
	for line := range strings.Lines(strings.TrimRight(text, " \n")) {
		words = append(words, strings.TrimSpace(line))
	}
	return words
}

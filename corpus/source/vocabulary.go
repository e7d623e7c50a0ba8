package source

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

func isVocabulary(e entry) bool {
	return strings.Contains(strings.ToLower(path.Base(e.name)), "vocab") || e.extension() == ".tokens"
}

// setVocabulariesAside keeps the word lists that lie beside bags of words from
// being read as documents.
func (r *run) setVocabulariesAside(c *collection) {
	hasBags := map[string]bool{} // by folder, for those with a word list
	for _, e := range c.entries {
		if isVocabulary(e) {
			hasBags[path.Dir(e.name)] = false
		}
	}
	if len(hasBags) == 0 {
		return
	}
	for _, e := range c.entries {
		if found, wanted := hasBags[path.Dir(e.name)]; wanted && !found && !isVocabulary(e) {
			r.peek(c, e, func(f *file) {
				hasBags[path.Dir(e.name)] = slices.Contains([]string{"ldac", "uci", "mm"}, f.format.name)
			})
		}
	}
	c.entries = slices.DeleteFunc(c.entries, func(e entry) bool {
		aside := isVocabulary(e) && hasBags[path.Dir(e.name)]
		if aside {
			c.vocabularies = append(c.vocabularies, e)
		}
		return aside
	})
}

// findVocabulary returns the word list in the file's folder that shares its name
// (ap.vocab for ap.dat, vocab.kos.txt for docword.kos.txt), or the only one.
func (f *file) findVocabulary() (entry, bool) {
	var beside []entry
	for _, e := range f.collection.vocabularies {
		if path.Dir(e.name) == path.Dir(f.name) {
			beside = append(beside, e)
		}
	}
	if beside == nil && f.collection.named && f.path != "" {
		dir := filepath.Dir(f.path)
		files, _ := os.ReadDir(dir)
		for _, file := range files {
			if e := (entry{name: file.Name(), path: filepath.Join(dir, file.Name())}); isVocabulary(e) && !file.IsDir() && !isHidden(e.name) && e.path != f.path {
				beside = append(beside, e)
			}
		}
	}
	for _, name := range []string{f.plainName() + ".vocab", strings.Replace(f.plainName(), "docword", "vocab", 1), f.stem() + ".vocab", "vocab.txt"} {
		if i := slices.IndexFunc(beside, func(e entry) bool { return e.plainName() == name }); i >= 0 {
			return beside[i], true
		}
	}
	if len(beside) == 1 {
		return beside[0], true
	}
	return entry{}, false
}

// readVocabulary reads a word a line. It returns nil if that fails.
func (f *file) readVocabulary() []string {
	text, err := f.wholeText()
	if err != nil || isBlank(text) {
		return nil
	}
	var words []string
	for line := range strings.Lines(strings.TrimRight(text, " \n")) {
		words = append(words, strings.TrimSpace(line))
	}
	return words
}

package corpus

import (
	"maps"
	"slices"
)

// Each encoding opens with its name and version.
const (
	lexiconFormat = "lexicon 1"
	censusFormat  = "census 1"
)

// MarshalBinary encodes the options, languages, phrases and words. Equal lexicons give equal bytes.
func (l *Lexicon) MarshalBinary() ([]byte, error) {
	var e encoder
	e.string(lexiconFormat)
	e.options(l.options)
	e.int(l.texts)
	var codes []string
	for _, language := range l.languages() {
		codes = append(codes, language.Code())
	}
	e.strings(codes)
	e.int(l.Len())
	for id, stem := range l.stems {
		e.string(stem)
		e.string(l.words[id])
	}
	var others []string // stems that are dropped, or share another's id
	for stem, id := range l.ids {
		if id == dropped || l.stems[id] != stem {
			others = append(others, stem)
		}
	}
	slices.Sort(others)
	e.int(len(others))
	for _, stem := range others {
		e.string(stem)
		e.int(int(l.ids[stem]) + 1)
	}
	return e, nil
}

// UnmarshalBinary decodes what MarshalBinary wrote. Damaged data gives an error
// and leaves l as it was; memory stays in proportion to the length of the data.
func (l *Lexicon) UnmarshalBinary(data []byte) error {
	d := newDecoder(data, lexiconFormat)
	options, texts := d.options(), d.int()
	languages, err := lookUp(d.strings())
	d.fail(err)
	n := d.length()
	stems, words, ids := make([]string, n), make([]string, n), map[string]int32{}
	add := func(stem string, id int) {
		_, repeated := ids[stem]
		d.check(!repeated && id < n)
		ids[stem] = int32(id)
	}
	for id := range n {
		stems[id], words[id] = d.string(), d.string()
		add(stems[id], id)
	}
	for range d.length() {
		add(d.string(), d.int()-1)
	}
	if err := d.finish(); err != nil {
		return err
	}
	*l = Lexicon{options: options, texts: texts, stems: stems, words: words, ids: ids}
	if texts > 0 {
		l.analyzer = newAnalyzer(options, languages)
	}
	return nil
}

// MarshalBinary encodes the counts, to be sent to where they are merged.
func (c *Census) MarshalBinary() ([]byte, error) {
	var e encoder
	e.string(censusFormat)
	e.options(c.options)
	e.int(c.texts)
	e.int(len(c.languages))
	for _, l := range c.languages {
		e.string(l.Language)
		e.int(l.Documents)
	}
	e.strings(c.verbatim.strings)
	for _, tallies := range []map[string]*tally{c.words, c.pairs} {
		e.int(len(tallies))
		for _, key := range slices.Sorted(maps.Keys(tallies)) {
			t := tallies[key]
			e.string(key)
			e.int(t.docs)
			e.int(len(t.spellings))
			for _, s := range slices.SortedFunc(slices.Values(t.spellings), compareSpellings) {
				e.string(s.text)
				e.int(s.tokens)
			}
		}
	}
	return e, nil
}

// UnmarshalBinary decodes what MarshalBinary wrote. Damaged data gives an error and leaves c as it was.
func (c *Census) UnmarshalBinary(data []byte) error {
	d := newDecoder(data, censusFormat)
	next := Census{options: d.options(), texts: d.int(), words: map[string]*tally{}, pairs: map[string]*tally{}}
	for range d.length() {
		l := LanguageCount{d.string(), d.int()}
		_, err := lookUp([]string{l.Language})
		d.fail(err)
		next.languages = append(next.languages, l)
	}
	for _, word := range d.strings() {
		next.verbatim.add(word)
	}
	for _, tallies := range []map[string]*tally{next.words, next.pairs} {
		for range d.length() {
			t := tallyOf(tallies, d.string())
			t.docs = d.int()
			for range d.length() {
				s := spelling{d.string(), d.int()}
				t.spellings, t.tokens = append(t.spellings, s), t.tokens+s.tokens
			}
			d.check(t.tokens > 0)
		}
	}
	if err := d.finish(); err != nil {
		return err
	}
	*c = next
	return nil
}

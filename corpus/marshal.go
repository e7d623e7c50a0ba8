package corpus

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
	"github.com/hdptopics/hdptopics/tokenize"
)

// Each encoding opens with its name and version.
const (
	lexiconFormat = "lexicon 2"
	censusFormat  = "census 2"

	// A lexicon of this version has no details, and keeps to tokenize.Rules1.
	firstLexiconFormat = "lexicon 1"
)

// MarshalBinary encodes the options, languages, phrases and words. Equal lexicons give equal bytes.
func (l *Lexicon) MarshalBinary() ([]byte, error) {
	var e wire.Encoder
	first := l.options.rules == tokenize.Rules1
	if first {
		e.Text(firstLexiconFormat)
	} else {
		e.Text(lexiconFormat)
	}
	encodeOptions(&e, l.options)
	e.Int(l.texts)
	var codes []string
	for _, language := range l.languages() {
		codes = append(codes, language.Code())
	}
	e.Texts(codes)
	e.Int(l.Len())
	for id, stem := range l.stems {
		e.Text(stem)
		e.Text(l.words[id])
		if !first {
			l.details[id].encode(&e)
		}
	}
	var others []string // stems that are dropped, or share another's id
	for stem, id := range l.ids {
		if id == dropped || l.stems[id] != stem {
			others = append(others, stem)
		}
	}
	slices.Sort(others)
	e.Int(len(others))
	for _, stem := range others {
		e.Text(stem)
		e.Int(int(l.ids[stem]) + 1)
	}
	return e, nil
}

// UnmarshalBinary decodes what MarshalBinary wrote. Damaged data gives an error
// and leaves l as it was; memory stays in proportion to the length of the data.
func (l *Lexicon) UnmarshalBinary(data []byte) error {
	d, format := newDecoder(data, lexiconFormat, firstLexiconFormat)
	options, texts := decodeOptions(d), d.Int()
	if format == firstLexiconFormat {
		options.rules = tokenize.Rules1
	}
	languages, err := options.lookUp(d.Texts())
	d.Fail(err)
	n := d.Length()
	stems, words, details, ids := make([]string, n), make([]string, n), make([]detail, n), map[string]int32{}
	add := func(stem string, id int) {
		_, repeated := ids[stem]
		d.Require(!repeated && id < n)
		ids[stem] = int32(id)
	}
	for id := range n {
		stems[id], words[id] = d.Text(), d.Text()
		if format != firstLexiconFormat {
			details[id] = detail{d.Text(), [2]bool{d.Bool(), d.Bool()}}
		}
		add(stems[id], id)
	}
	for range d.Length() {
		add(d.Text(), d.Int()-1)
	}
	if err := d.Finish(); err != nil {
		return fmt.Errorf("reading %q: %w", lexiconFormat, err)
	}
	*l = Lexicon{options: options, texts: texts, stems: stems, words: words, details: details, ids: ids}
	if texts > 0 {
		l.analyzer = newAnalyzer(options, languages, ids)
	}
	return nil
}

func (d detail) encode(e *wire.Encoder) {
	e.Text(d.cased)
	e.Bool(d.keeps[0])
	e.Bool(d.keeps[1])
}

// MarshalBinary encodes the counts, to be sent to where they are merged.
func (c *Census) MarshalBinary() ([]byte, error) {
	var e wire.Encoder
	e.Text(censusFormat)
	encodeOptions(&e, c.options)
	e.Int(c.texts)
	e.Int(len(c.languages))
	for _, l := range c.languages {
		e.Text(l.Language)
		e.Int(l.Documents)
	}
	e.Texts(c.verbatim.strings)
	for _, tallies := range []map[string]*tally{c.words, c.pairs} {
		e.Int(len(tallies))
		for _, key := range slices.Sorted(maps.Keys(tallies)) {
			t := tallies[key]
			e.Text(key)
			e.Int(t.docs)
			e.Int(len(t.spellings))
			for _, s := range slices.SortedFunc(slices.Values(t.spellings), compareSpellings) {
				e.Text(s.text)
				e.Int(s.tokens, s.telling)
			}
		}
	}
	return e, nil
}

// UnmarshalBinary decodes what MarshalBinary wrote. Damaged data gives an error and leaves c as it was.
func (c *Census) UnmarshalBinary(data []byte) error {
	d, _ := newDecoder(data, censusFormat)
	next := Census{options: decodeOptions(d), texts: d.Int(), words: map[string]*tally{}, pairs: map[string]*tally{}}
	for range d.Length() {
		l := LanguageCount{d.Text(), d.Int()}
		_, err := next.options.lookUp([]string{l.Language})
		d.Fail(err)
		next.languages = append(next.languages, l)
	}
	for _, word := range d.Texts() {
		next.verbatim.add(word)
	}
	for _, tallies := range []map[string]*tally{next.words, next.pairs} {
		for range d.Length() {
			t := tallyOf(tallies, d.Text())
			t.docs = d.Int()
			for range d.Length() {
				s := spelling{d.Text(), d.Int(), d.Int()}
				t.spellings, t.tokens = append(t.spellings, s), t.tokens+s.tokens
			}
			d.Require(t.tokens > 0)
		}
	}
	if err := d.Finish(); err != nil {
		return fmt.Errorf("reading %q: %w", censusFormat, err)
	}
	*c = next
	return nil
}

// switches returns the options that are stored as bits, the lowest first.
func (o *Options) switches() []*bool {
	return []*bool{&o.KeepMentions, &o.KeepEmoji, &o.NoStems, &o.NoPhrases, &o.KeepDuplicates}
}

// byPassageBit follows the switches. It is clear in a lexicon from before passages.
const byPassageBit = 1 << 5

func encodeOptions(e *wire.Encoder, o Options) {
	e.Text(o.Language)
	e.Texts(o.StopWords)
	set := 0
	for i, on := range o.switches() {
		if *on {
			set |= 1 << i
		}
	}
	if !o.NoPassages {
		set |= byPassageBit
	}
	e.Int(set)
	e.Int(min(o.MinDocs, wire.MaxInt))
	e.Text(strconv.FormatFloat(o.MaxShare, 'g', -1, 64))
}

// newDecoder reads the name that opens the data, which must be one of formats.
func newDecoder(data []byte, formats ...string) (d *wire.Decoder, format string) {
	d = &wire.Decoder{Data: data}
	if format = d.Text(); !slices.Contains(formats, format) {
		d.Fail(fmt.Errorf("the data is in another format or version, %.20q", format))
	}
	return d, format
}

func decodeOptions(d *wire.Decoder) Options {
	o := Options{Language: d.Text(), StopWords: d.Texts()}
	set := d.Int()
	o.NoPassages, set = set&byPassageBit == 0, set&^byPassageBit
	for _, on := range o.switches() {
		*on, set = set&1 != 0, set>>1
	}
	o.MinDocs = d.Int()
	share, err := strconv.ParseFloat(d.Text(), 64)
	o.MaxShare = share
	d.Require(set == 0 && err == nil)
	d.Fail(o.Validate())
	return o
}

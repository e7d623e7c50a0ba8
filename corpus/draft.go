package corpus

import (
	"context"
	"iter"
	"maps"
	"runtime"
	"slices"
	"sync"

	"github.com/hdptopics/hdptopics/internal/text/clue"
)

// A draft is a corpus on its way from words to ids.
type draft struct {
	threads   int
	rows      []Row
	docs      [][]token // indices into words; after analyse, a text's are terms
	verbatim  []bool    // which documents brought their own terms
	hasVector []bool
	words     []string // as they were written
	lower     []int32  // by word: the index of the same in lower case

	passages map[int][]Passage // of each long document

	languages []LanguageCount
	spellings []string // by term, with its capitals
	termStems []int32  // by term: an index into stems
	stems     []string
	originals []int32 // the document that each one repeats, or itself

	verbatimWords int // how many new ids the verbatim documents took
}

// prepare reads the documents, turns their words into terms and sets copies aside.
func (l *Lexicon) prepare(ctx context.Context, docs iter.Seq2[Document, error], threads int) (*draft, error) {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	batches, err := l.readBatches(ctx, docs, threads)
	if err != nil {
		return nil, err
	}
	d := gather(batches, threads)
	languages, err := l.options.languages()
	if err != nil {
		return nil, err
	}
	if l.options.detects() {
		// A lexicon of unstemmed text stays so, or its words would no longer match.
		languages = l.languages()
		if sample := d.sample(); len(sample) > 0 && (l.analyzer == nil || len(languages) > 0) {
			languages = union(languages, l.options.rules.Detect(sample)...)
		}
	}

	d.originals = make([]int32, len(d.docs))
	for i := range d.originals {
		d.originals[i] = int32(i)
	}
	if !l.options.KeepDuplicates {
		d.findCopies()
	}
	d.analyse(newAnalyzer(l.options, languages, l.ids))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if !l.options.KeepDuplicates {
		d.findNearCopies()
	}
	maps.DeleteFunc(d.passages, func(i int, _ []Passage) bool { return int(d.originals[i]) != i })
	return d, ctx.Err()
}

// isText reports whether a document has tokens and is not verbatim.
func (d *draft) isText(i int) bool { return len(d.docs[i]) > 0 && !d.verbatim[i] }

func (d *draft) texts(yield func(int, []token) bool) {
	for i, doc := range d.docs {
		if d.isText(i) && !yield(i, doc) {
			return
		}
	}
}

// sample returns the first words of documents spread evenly over the corpus.
func (d *draft) sample() [][]string {
	const documents, words = 2000, 100
	total := 0
	for range d.texts {
		total++
	}
	var sample [][]string
	seen := 0
	for _, doc := range d.texts {
		// One from each stretch, at a scattered place: languages may take turns.
		stretch := (total + documents - 1) / documents
		if seen%stretch == int(mix(uint64(seen/stretch))%uint64(stretch)) {
			text := make([]string, min(len(doc), max(words, documents/total)))
			for j := range text {
				text[j] = d.words[d.lower[indexOf(doc[j])]]
			}
			sample = append(sample, text)
		}
		seen++
	}
	return sample
}

// analyse chooses each text's language, drops its stop words and stems the rest.
func (d *draft) analyse(a *analyzer) {
	forms := make([]form, len(d.words))
	d.parallel(len(forms), func(from, to int) {
		for i := from; i < to; i++ {
			forms[i] = a.form(d.words[i], d.words[d.lower[i]])
		}
	})
	for _, word := range d.findAcronyms(forms) {
		forms[word].shown = true
	}
	chosen := d.chooseLanguages(a, forms)
	d.eachText(func(i int, doc []token) {
		markTelling(doc, forms)
		d.docs[i] = rewrite(doc, d.passages[i], func(part []token) []token { return a.sift(part, forms) })
	})
	tables := d.makeTerms(a, forms, chosen)
	d.eachText(func(i int, doc []token) {
		d.docs[i] = rewrite(doc, d.passages[i], func(part []token) []token { return translate(part, tables[chosen[i]]) })
	})
}

// makeTerms returns for each language a table from words to terms. A word is
// stemmed once for each language that it is met in, whatever its capitals.
func (d *draft) makeTerms(a *analyzer, forms []form, chosen []uint8) [][]int32 {
	type use struct{ language, word, plain int32 } // plain is the use that is stemmed for it
	var uses []use
	tables := make([][]int32, a.choices())
	for i := range tables {
		tables[i] = slices.Repeat([]int32{-1}, len(d.words))
	}
	for i, doc := range d.texts {
		language, table := int32(chosen[i]), tables[chosen[i]]
		for _, t := range doc {
			word := indexOf(t)
			if table[word] >= 0 {
				continue
			}
			plain := d.lower[word]
			if forms[word].acronym || forms[word].shown {
				plain = word
			}
			for _, w := range [...]int32{plain, word} {
				if table[w] < 0 {
					table[w] = int32(len(uses))
					uses = append(uses, use{language, w, table[plain]})
				}
			}
		}
	}

	terms := make([]term, len(uses))
	d.parallel(len(uses), func(from, to int) {
		for i := from; i < to; i++ {
			if u := uses[i]; int(u.plain) == i {
				terms[i] = a.term(int(u.language), d.words[d.lower[u.word]], forms[u.word])
			}
		}
	})
	var stems table
	d.spellings, d.termStems = make([]string, 0, len(terms)), make([]int32, 0, len(terms))
	for _, u := range uses {
		index := int32(-1)
		if t := terms[u.plain]; t.stem != "" {
			index = int32(len(d.spellings))
			d.spellings, d.termStems = append(d.spellings, recase(t.spelling, d.words[u.word])), append(d.termStems, stems.add(t.stem))
		}
		tables[u.language][u.word] = index
	}
	d.stems = stems.strings
	return tables
}

// chooseLanguages returns the index of each document's language, and counts them.
func (d *draft) chooseLanguages(a *analyzer, forms []form) []uint8 {
	chosen, languages := make([]uint8, len(d.docs)), a.languages
	if len(languages) == 0 {
		return chosen
	}
	for _, l := range languages {
		d.languages = append(d.languages, LanguageCount{Language: l.String()})
	}
	d.parallel(len(d.docs), func(from, to int) {
		votes := make(clue.Votes, len(languages))
		for i := from; i < to; i++ {
			if d.isText(i) {
				chosen[i] = uint8(a.language(d.docs[i], forms, d.words, votes))
			}
		}
	})
	for i, doc := range d.texts {
		l := a.countedAs(int(chosen[i]), d.words[d.lower[indexOf(doc[len(doc)/2])]])
		d.languages[max(slices.Index(languages, l), 0)].Documents++
	}
	return chosen
}

func (d *draft) stemOf(t token) int32 { return d.termStems[indexOf(t)] }

// encode turns every document into word ids, then takes out of the lexicon the
// new words that no bag holds: "york" may occur only in "new york".
func (d *draft) encode(ctx context.Context, l *Lexicon, known int) error {
	ids := make([]int32, len(d.stems))
	for i, stem := range d.stems {
		ids[i] = l.id(stem)
	}
	phrases := l.phrasesAmong(d.stems)
	verbatim := slices.Repeat([]int32{dropped}, len(d.words))
	used := make([]bool, l.Len())
	var bag []int32
	for i, doc := range d.docs {
		if i%batchDocs == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if d.verbatim[i] {
			for j, t := range doc {
				id := &verbatim[indexOf(t)]
				if *id == dropped {
					*id = l.id(d.words[indexOf(t)])
					d.verbatimWords = max(d.verbatimWords, int(*id)+1-known)
				}
				doc[j] = *id
			}
			continue
		}
		bag = l.toBag(bag[:0], doc, d.passages[i],
			func(t token) int32 { return ids[d.stemOf(t)] },
			func(a, b token) (int32, bool) { id, ok := phrases[pair{d.stemOf(a), d.stemOf(b)}]; return id, ok })
		d.docs[i] = append(doc[:0], bag...)
		for _, id := range bag {
			used[id] = true
		}
	}
	renumbered := l.dropUnused(used, known+d.verbatimWords)
	for _, bag := range d.texts {
		for j, id := range bag {
			bag[j] = renumbered[id]
		}
	}
	return nil
}

// eachText calls work on each of the texts, on several threads.
func (d *draft) eachText(work func(i int, doc []token)) {
	d.parallel(len(d.docs), func(from, to int) {
		for i := from; i < to; i++ {
			if d.isText(i) {
				work(i, d.docs[i])
			}
		}
	})
}

// parallel calls work on ranges that together cover 0 to n.
func (d *draft) parallel(n int, work func(from, to int)) {
	parts := min(d.threads, 1+n/batchDocs)
	var wg sync.WaitGroup
	for i := range parts {
		wg.Go(func() { work(n*i/parts, n*(i+1)/parts) })
	}
	wg.Wait()
}

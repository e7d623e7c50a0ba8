package fulltext

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/hdptopics/hdptopics/corpus"
)

// The most bytes that a store takes. Each is about what the report has room
// for, once it is compressed: news text shrinks to 37%, and word ids to 60%.
const (
	textBytes = 12_000_000
	wordBytes = 10_000_000

	overheadBytes = 24 // of an entry, or of a word in the vocabulary
)

// A Keeper makes a store of the documents that pass by.
type Keeper struct {
	store   Store
	nextRow int
	size    int // of the store, in bytes

	textBytes, wordBytes int

	ids     map[string]int // by word
	lastRow []int          // by id: the last row that had the word, plus 1
	found   []int
	packed  []byte
}

// NewKeeper returns a keeper that adds to an earlier store, which may be nil and
// does not change. The next document has the given row.
func NewKeeper(earlier *Store, row int) *Keeper {
	k := &Keeper{store: Store{cutoff: everyRank}, nextRow: row, textBytes: textBytes, wordBytes: wordBytes}
	if earlier != nil {
		k.store = *earlier
		k.store.entries, k.store.vocabulary = slices.Clone(earlier.entries), slices.Clone(earlier.vocabulary)
	}
	k.index()
	return k
}

// Watch passes docs on, and keeps their texts. Each takes the next row.
func (k *Keeper) Watch(docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		// Reading is one thread's work, so the texts are kept on another.
		// The queue lets reading go on while tryWords or thin goes over all of them.
		const batchSize, batchBytes, queued = 64, 64 << 10, 128
		batches, batch, size := make(chan []corpus.Document, queued), make([]corpus.Document, 0, batchSize), 0
		var keeping sync.WaitGroup
		keeping.Go(func() {
			for batch := range batches {
				for _, d := range batch {
					k.add(k.nextRow, d)
					k.nextRow++
				}
			}
		})
		defer func() {
			batches <- batch
			close(batches)
			keeping.Wait()
		}()
		for d, err := range docs {
			if err == nil {
				kept := corpus.Document{Text: d.Text, Terms: slices.Clone(d.Terms)} // the caller may use its terms again
				batch, size = append(batch, kept), size+len(d.Text)+overheadBytes*len(d.Terms)
				if len(batch) == batchSize || size >= batchBytes {
					batches <- batch
					batch, size = make([]corpus.Document, 0, batchSize), 0
				}
			}
			if !yield(d, err) {
				return
			}
		}
	}
}

// Store returns what was kept, or nil if every excerpt is a whole text.
func (k *Keeper) Store() *Store {
	if len(k.store.entries) == 0 {
		return nil
	}
	return new(k.store)
}

func (k *Keeper) add(row int, d corpus.Document) {
	const ellipsis, neverCut = "…", 280
	if d.Terms == nil && len(d.Text) <= neverCut && !strings.Contains(d.Text, ellipsis) || Rank(row) > k.store.cutoff {
		return
	}
	excerpt := d.Excerpt()
	if !strings.HasSuffix(excerpt, ellipsis) {
		return
	}
	if d.Text == "" {
		d.Text = strings.Join(d.Terms, " ")
	}
	e := entry{row, strings.TrimSpace(d.Text)}
	switch {
	case len(e.data) < 2*len(excerpt) && strings.Join(strings.Fields(e.data), " ") == excerpt:
		e.data = ""
	case k.store.reduced:
		e = k.reduce(e)
	default:
		e.data = strings.Clone(e.data) // it may be cut from a whole file
	}
	k.store.entries, k.size = append(k.store.entries, e), k.size+len(e.data)+overheadBytes
	if !k.store.reduced && k.store.cutoff == everyRank && k.size > k.textBytes {
		k.tryWords()
	}
	for k.store.cutoff > 0 && (k.store.reduced && k.size > k.wordBytes || k.size > k.textBytes) {
		k.thin()
	}
}

// tryWords replaces every text by its words, unless that saves less than half,
// as with Chinese. A sample of whole texts is then of more use.
func (k *Keeper) tryWords() {
	whole := k.store
	k.store.reduced, k.store.entries = true, make([]entry, len(whole.entries))
	for i, e := range whole.entries {
		k.store.entries[i] = k.reduce(e)
	}
	if k.index(); 2*k.size > k.textBytes {
		k.store = whole
		k.index()
	}
}

// reduce replaces an entry's text by its words.
func (k *Keeper) reduce(e entry) entry {
	k.found = k.found[:0]
	for word := range Words(e.data) {
		id, known := k.ids[string(word)]
		if !known {
			id = len(k.ids)
			k.store.vocabulary, k.lastRow = append(k.store.vocabulary, string(word)), append(k.lastRow, 0)
			k.ids[k.store.vocabulary[id]], k.size = id, k.size+len(word)+overheadBytes
		}
		if k.lastRow[id] != e.row+1 {
			k.found, k.lastRow[id] = append(k.found, id), e.row+1
		}
	}
	slices.Sort(k.found)
	k.packed = AppendIDs(k.packed[:0], k.found)
	return entry{e.row, string(k.packed)}
}

// thin drops an eighth of the sample.
func (k *Keeper) thin() {
	s := &k.store
	s.cutoff -= cmp.Or(s.cutoff/8, 1)
	s.entries = slices.DeleteFunc(s.entries, func(e entry) bool { return Rank(e.row) > s.cutoff })
	if s.reduced {
		k.dropUnusedWords()
	}
	k.index()
}

func (k *Keeper) dropUnusedWords() {
	s := &k.store
	used, newID := make([]bool, len(s.vocabulary)), make([]int, len(s.vocabulary))
	for _, e := range s.entries {
		for id := range IDs(e.data) {
			used[id] = true
		}
	}
	var vocabulary []string
	for id, word := range s.vocabulary {
		if used[id] {
			newID[id], vocabulary = len(vocabulary), append(vocabulary, word)
		}
	}
	for i, e := range s.entries {
		k.found = k.found[:0]
		for id := range IDs(e.data) {
			k.found = append(k.found, newID[id])
		}
		k.packed = AppendIDs(k.packed[:0], k.found)
		s.entries[i].data = string(k.packed)
	}
	s.vocabulary = vocabulary
}

// index measures the store and looks up its words.
func (k *Keeper) index() {
	words := k.store.vocabulary
	k.size, k.ids, k.lastRow = 0, make(map[string]int, len(words)), make([]int, len(words))
	for id, word := range words {
		k.ids[word], k.size = id, k.size+len(word)+overheadBytes
	}
	for _, e := range k.store.entries {
		k.size += len(e.data) + overheadBytes
	}
}

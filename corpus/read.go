package corpus

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/hdptopics/hdptopics/tokenize"
)

const (
	batchDocs  = 1024
	batchBytes = 256 << 10

	// maxReaders bounds the tables of words, one for each reader. One goroutine
	// feeds the readers, so more of them would only wait.
	maxReaders = 8
)

// A batch is a run of documents that one reader cuts into words.
type batch struct {
	first     int        // number of documents before it
	input     []Document // nil once read
	reader    *reader
	rows      []Row
	verbatim  []bool
	hasVector []bool
	tokens    []token // indices into the reader's words
	ends      []int   // of each document's tokens

	passages map[int][]Passage // by the number of a long document
}

// A reader cuts batches into words, which it numbers on its own so that it needs no lock.
type reader struct {
	options *Options
	scanner *tokenize.Scanner
	words   table
	global  []int32 // each word's number in the draft
	tokens  []token
	text    []byte
	cuts    []int
}

func (r *reader) read(b *batch) {
	b.reader, b.verbatim, b.ends = r, make([]bool, len(b.input)), make([]int, len(b.input))
	r.tokens = r.tokens[:0]
	addWord := func(word []byte, joined bool) {
		r.tokens = append(r.tokens, newToken(r.words.add(string(word)), joined))
	}
	for i, doc := range b.input {
		b.hasVector = append(b.hasVector, doc.Vector != nil)
		switch {
		case doc.Err != nil:
		case doc.Terms != nil:
			b.verbatim[i] = true
			for _, word := range doc.Terms {
				r.tokens = append(r.tokens, newToken(r.words.add(word), false))
			}
		default:
			if passages := r.options.scan(r.scanner, doc, &r.tokens, addWord); passages != nil {
				b.passages[b.first+i] = passages
			}
		}
		b.ends[i] = len(r.tokens)
	}
	b.tokens, b.rows = slices.Clone(r.tokens), r.rows(b)
}

// rows makes the rows of a batch. Their strings are copied into one allocation,
// as they would otherwise keep alive whatever lines or files they were cut from.
// An id that is the source is stored once.
func (r *reader) rows(b *batch) []Row {
	r.text, r.cuts = r.text[:0], append(r.cuts[:0], 0)
	cut := func(text []byte) { r.text, r.cuts = text, append(r.cuts, len(text)) }
	for i, doc := range b.input {
		cut(append(r.text, doc.Source...))
		if doc.ID == "" && doc.Source == "" {
			r.text = strconv.AppendInt(r.text, int64(b.first+i+1), 10)
		} else if doc.ID != doc.Source {
			r.text = append(r.text, doc.ID...)
		}
		cut(r.text)
		cut(doc.appendExcerpt(r.text))
	}
	text, rows, group := string(r.text), make([]Row, len(b.input)), ""
	for i, doc := range b.input {
		if doc.Group != group {
			group = strings.Clone(doc.Group)
		}
		at := r.cuts[3*i:]
		source, id, excerpt := text[at[0]:at[1]], text[at[1]:at[2]], text[at[2]:at[3]]
		rows[i] = Row{ID: cmp.Or(id, source), Source: source, Excerpt: excerpt, Group: group, Time: doc.Time}
		if doc.Err != nil {
			rows[i].Status = Unreadable
		}
	}
	return rows
}

// readBatches cuts the documents into words on several threads.
func (l *Lexicon) readBatches(ctx context.Context, docs iter.Seq2[Document, error], threads int) ([]*batch, error) {
	work, spare := make(chan *batch, 2), make(chan []Document, maxReaders+4)
	var wg sync.WaitGroup
	defer wg.Wait()
	defer close(work)
	for range min(threads, maxReaders) {
		wg.Go(func() {
			r := &reader{options: &l.options, scanner: l.options.scanner()}
			for b := range work {
				r.read(b)
				clear(b.input)
				select {
				case spare <- b.input[:0]:
				default:
				}
				b.input = nil
			}
		})
	}

	var batches []*batch
	var input []Document
	count, size := 0, 0
	send := func() {
		b := &batch{first: count - len(input), input: input, passages: map[int][]Passage{}}
		batches = append(batches, b)
		work <- b
		select {
		case input = <-spare:
		default:
			input = nil
		}
		size = 0
	}
	for doc, err := range docs {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if doc.Terms == nil && l.isVerbatim() {
			doc.Terms = l.splitVerbatim(doc.Text)
		}
		input, count, size = append(input, doc), count+1, size+len(doc.Text)+8*len(doc.Terms)
		if len(input) == batchDocs || size >= batchBytes {
			send()
		}
	}
	send()
	return batches, ctx.Err()
}

// gather joins the batches into a draft whose words are numbered by first
// appearance, whichever reader met them.
func gather(batches []*batch, threads int) *draft {
	last := batches[len(batches)-1]
	n := last.first + len(last.rows)
	d := &draft{threads: threads, rows: make([]Row, 0, n), passages: map[int][]Passage{}}
	if n > 100*batchDocs {
		// The rows and words are about to exist twice. A collection that ran just
		// then would let the heap grow to double that, so run one when it is over.
		defer runtime.GC()
	}
	for _, b := range batches {
		d.rows, b.rows = append(d.rows, b.rows...), nil
	}
	d.docs, d.verbatim = make([][]token, 0, n), make([]bool, 0, n)
	var words table
	for _, b := range batches {
		r := b.reader
		if r.global == nil {
			r.global, r.words.slots = slices.Repeat([]int32{-1}, len(r.words.strings)), nil
		}
		for i, t := range b.tokens {
			local := indexOf(t)
			if r.global[local] < 0 {
				r.global[local] = words.add(r.words.strings[local])
			}
			b.tokens[i] = withIndex(t, r.global[local])
		}
		start := 0
		for _, end := range b.ends {
			d.docs, start = append(d.docs, b.tokens[start:end:end]), end
		}
		d.verbatim, d.hasVector = append(d.verbatim, b.verbatim...), append(d.hasVector, b.hasVector...)
		maps.Copy(d.passages, b.passages)
		*b = batch{}
	}
	for i := 0; i < len(words.strings); i++ {
		index := int32(i)
		if lower := lowerCase(words.strings[i]); lower != words.strings[i] {
			index = words.add(lower)
		}
		d.lower = append(d.lower, index)
	}
	d.words = words.strings
	return d
}

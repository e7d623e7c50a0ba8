package main

import (
	"context"
	"fmt"
	"iter"
	"os"
	"sync/atomic"
	"time"

	"github.com/hdptopics/hdptopics/cmd/hdptopics/internal/memory"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A guard watches the memory. While [fitting] passes documents on, it leaves a
// shortage to that, which can stop them, and say how much is needed.
type guard struct {
	limit          memory.Limit
	passing, short atomic.Bool
}

type guardKey struct{}

// countingTime is how long the documents that find no room are counted.
const countingTime = 5 * time.Second

// guardMemory ends the command with a message when its memory is about to run
// out. Results and checkpoints are written so that an end at any moment is safe.
func guardMemory(ctx context.Context) context.Context {
	limit, known := memory.Tightest()
	if !known {
		return ctx
	}
	g := &guard{limit: limit}
	go limit.Watch(ctx, func() {
		if g.short.Store(true); g.passing.Load() {
			time.Sleep(2 * countingTime)
		}
		fmt.Fprintf(os.Stderr, "hdptopics: not enough memory: this needs more than the %v; %s, or give it less input at a time\n",
			limit, limit.Advice(2*limit.Room()+usualResultBytes))
		os.Exit(exitFailed)
	})
	return context.WithValue(ctx, guardKey{}, g)
}

// fitting passes documents on until it is clear that no fit of them would find
// room. It then counts the rest for a moment, to say how much would be needed.
func fitting(ctx context.Context, docs iter.Seq2[corpus.Document, error]) iter.Seq2[corpus.Document, error] {
	g, guarded := ctx.Value(guardKey{}).(*guard)
	if !guarded {
		return docs
	}
	limit := g.limit
	return func(yield func(corpus.Document, error) bool) {
		g.passing.Store(true)
		defer g.passing.Store(false)
		var read, held amount
		var grown, checked float64
		var deadline time.Time
		start, all := memory.Live(), true
		for d, err := range docs {
			read.documents++
			read.bytes += float64(textSize(d))
			if held.documents > 0 {
				if all = err == nil && time.Now().Before(deadline); !all {
					break
				}
				continue
			}
			if !yield(d, err) {
				return
			}
			if read.cost() < checked+1<<20 && !g.short.Load() {
				continue
			}
			// Sampling and results add a byte or more for each byte of text, unless little of that was kept.
			checked, grown = read.cost(), memory.Live()-start
			if g.short.Load() || start+grown+min(read.bytes, grown) > limit.Room() {
				held, deadline = read, time.Now().Add(countingTime)
			}
		}
		if held.documents == 0 {
			return
		}
		which := "the"
		if !all {
			which = "just the first"
		}
		if g.short.Load() { // what was held filled the room, whatever survived of it
			grown = max(grown, limit.Room()-start)
		}
		need := start + grown*read.cost()/held.cost() + usualBytesPerByte*read.bytes + usualResultBytes
		yield(corpus.Document{}, fmt.Errorf("not enough memory: %s %s need about %s, more than the %v; %s, or fit a sample and give the rest their topics with 'hdptopics infer'",
			which, prose.Count(read.documents, "document"), memory.Size(limit.Holding(need)), limit, limit.Advice(need)))
	}
}

// What a fit takes, as measured on posts and on articles: for a document's row
// while reading, and for a byte of text after that.
const usualBytesPerRow, usualBytesPerByte = 200, 2.5

// usualResultBytes is what the pictures, dictionaries and buffers of even a small fit can take.
const usualResultBytes = 200e6

type amount struct {
	documents int
	bytes     float64
}

// cost is roughly in proportion to the memory that reading takes.
func (a amount) cost() float64 { return usualBytesPerRow*float64(a.documents) + a.bytes/2 }

func textSize(d corpus.Document) int { return len(d.Text) + 8*len(d.Terms) }

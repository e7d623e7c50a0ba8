package crf

import (
	"sync"
	"sync/atomic"
)

// workers run jobs on a fixed number of threads, each with its own scratch.
type workers []*worker

func newWorkers(threads int) workers {
	ws := make(workers, threads)
	for i := range ws {
		ws[i] = new(worker)
	}
	return ws
}

// each calls do for every job from 0 to jobs-1, and waits for all of them.
func (ws workers) each(jobs int, do func(w *worker, job int)) {
	var next atomic.Int64
	work := func(w *worker) {
		for job := int(next.Add(1)) - 1; job < jobs; job = int(next.Add(1)) - 1 {
			do(w, job)
		}
	}
	var others sync.WaitGroup
	for _, w := range ws[1:max(min(len(ws), jobs), 1)] {
		others.Go(func() { work(w) })
	}
	work(ws[0])
	others.Wait()
}

// blockWords is the number of words in one job over the vocabulary.
const blockWords = 512

func blocks(vocabulary int) int { return (vocabulary + blockWords - 1) / blockWords }

// sumBlocks adds up part over the blocks of a vocabulary, in a fixed order.
func (ws workers) sumBlocks(vocabulary int, part func(block, from, to int) float64) float64 {
	parts := make([]float64, blocks(vocabulary))
	ws.each(len(parts), func(_ *worker, block int) {
		from, to := blockRange(block, vocabulary)
		parts[block] = part(block, from, to)
	})
	return sum(parts)
}

func blockRange(block, vocabulary int) (from, to int) {
	return block * blockWords, min((block+1)*blockWords, vocabulary)
}

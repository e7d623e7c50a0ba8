package crf

import (
	"sync"
	"sync/atomic"
)

// A crew runs jobs on a fixed number of threads, each with its own scratch.
type crew []*worker

func newCrew(threads int) crew {
	c := make(crew, threads)
	for i := range c {
		c[i] = new(worker)
	}
	return c
}

// each calls do for every job from 0 to jobs-1, and waits for all of them.
func (c crew) each(jobs int, do func(w *worker, job int)) {
	var next atomic.Int64
	work := func(w *worker) {
		for job := int(next.Add(1)) - 1; job < jobs; job = int(next.Add(1)) - 1 {
			do(w, job)
		}
	}
	var others sync.WaitGroup
	for _, w := range c[1:max(min(len(c), jobs), 1)] {
		others.Go(func() { work(w) })
	}
	work(c[0])
	others.Wait()
}

// blockWords is the number of words in one job over the vocabulary.
const blockWords = 512

func blocks(vocabulary int) int { return (vocabulary + blockWords - 1) / blockWords }

func blockRange(block, vocabulary int) (from, to int) {
	return block * blockWords, min((block+1)*blockWords, vocabulary)
}

package parallel

import (
	"context"
	"iter"
)

// Stream calls f on several items at a time, and yields each result in order as
// soon as it is known. It ends at the first error, or once ctx is done.
func Stream[In, Out any](ctx context.Context, items iter.Seq2[In, error], threads int, f func(context.Context, In) (Out, error)) iter.Seq2[Out, error] {
	type job struct {
		in   In
		out  Out
		err  error
		done chan struct{}
	}
	return func(yield func(Out, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		n := Workers(threads)
		todo, ordered := make(chan *job, 16*n), make(chan *job, 16*n)
		go func() {
			defer close(todo)
			defer close(ordered)
			for item, err := range items {
				j := &job{in: item, err: err, done: make(chan struct{})}
				select {
				case ordered <- j:
					todo <- j
				case <-ctx.Done():
					return
				}
				if err != nil {
					return
				}
			}
		}()
		for range n {
			go func() {
				for j := range todo {
					if j.err == nil {
						j.out, j.err = f(ctx, j.in)
					}
					close(j.done)
				}
			}()
		}
		for ctx.Err() == nil {
			select {
			case j, more := <-ordered:
				if !more && ctx.Err() == nil {
					return
				}
				if more {
					if <-j.done; !yield(j.out, j.err) || j.err != nil {
						return
					}
				}
			case <-ctx.Done(): // items may be waiting for input that never comes
			}
		}
		var none Out
		yield(none, ctx.Err())
	}
}

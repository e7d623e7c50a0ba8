package bert

import (
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/tensor"
)

// chunk is the number of tokens that go through a matrix together: few enough
// to stay in the processor's second cache, and a multiple of a tile's rows.
const chunk = 48

// A Runner holds the buffers of one thread.
type Runner struct {
	*Network
	rows tensor.Rows

	states, projected, attended []float32 // a row for each token of the batch
	inner, change               []float32 // a row for each token of a chunk
	keys, scores                []float32 // of one head and passage
}

// Runner returns a new runner.
func (n *Network) Runner() *Runner {
	return &Runner{Network: n, inner: make([]float32, chunk*n.Inner), change: make([]float32, chunk*n.Width)}
}

func resize(x []float32, n int) []float32 { return slices.Grow(x[:0], n)[:n] }

// Run returns the last layer's row for each token of the passages, which holds
// until the next call. No passage's rows depend on the other passages.
func (r *Runner) Run(passages [][]int32) ([]float32, error) {
	w, tokens := r.Width, 0
	for _, ids := range passages {
		r.states = slices.Grow(r.states[:tokens*w], len(ids)*w)[:(tokens+len(ids))*w]
		for position, id := range ids {
			row := r.states[tokens*w:][:w]
			if err := r.words.read(row, int(id)*w); err != nil {
				return nil, err
			}
			r.addNorm(row, r.positions[position*w:], r.norm)
			tokens++
		}
	}
	r.projected, r.attended = resize(r.projected, tensor.Room(tokens)*3*w), resize(r.attended, tokens*w)
	for i := range r.layers {
		l := &r.layers[i]
		for at := 0; at < tokens; at += chunk {
			r.rows.Set(r.states[at*w:min(at+chunk, tokens)*w], w)
			l.project.Apply(r.projected[at*3*w:], &r.rows)
		}
		at := 0
		for _, ids := range passages {
			for head := range r.Heads {
				r.attend(head, at, len(ids))
			}
			at += len(ids)
		}
		for at := 0; at < tokens; at += chunk {
			end := min(at+chunk, tokens)
			r.feed(l, r.states[at*w:end*w], r.attended[at*w:end*w])
		}
	}
	return r.states[:tokens*w], nil
}

// attend gives each of n tokens, from the given one on, softmax(qKᵀ)V for one head.
func (r *Runner) attend(head, first, n int) {
	w, size, padded := r.Width, r.Width/r.Heads, tensor.Pad(n, tensor.Strip)
	queries := r.projected[first*3*w+head*size:]
	keys, values, out := queries[w:], queries[2*w:], r.attended[first*w+head*size:]

	r.keys, r.scores = resize(r.keys, size*padded), resize(r.scores, 2*padded)
	transpose(r.keys, padded, keys, 3*w, n, size)
	a, b := r.scores[:padded], r.scores[padded:]
	for i := 0; i < n; i += 2 {
		j := min(i+1, n-1)
		for c := 0; c < padded; c += tensor.Strip {
			tensor.Blend(a[c:], b[c:], queries[i*3*w:][:size], queries[j*3*w:], r.keys[c:], padded)
		}
		r.weigh(a, head, i, n)
		r.weigh(b, head, j, n)
		for c := 0; c < size; c += tensor.Strip {
			tensor.Blend(out[i*w+c:], out[j*w+c:], a[:n], b, values[c:], 3*w)
		}
	}
}

func transpose(dst []float32, dstStride int, src []float32, srcStride, rows, columns int) {
	for i := range rows {
		for k, v := range src[i*srcStride:][:columns] {
			dst[k*dstStride+i] = v
		}
	}
}

// weigh turns a query's first n scores into weights.
func (r *Runner) weigh(scores []float32, head, query, n int) {
	if r.distances != nil {
		window := r.Window()
		for i, bias := range r.distances[head*(2*window-1)+window-1-query:][:n] {
			scores[i] += bias
		}
	}
	scores = scores[:tensor.Pad(n, tensor.Lanes)]
	for i := n; i < len(scores); i++ {
		scores[i] = -math.MaxFloat32
	}
	tensor.Softmax(scores)
}

// feed takes a chunk of tokens through the rest of a layer.
func (r *Runner) feed(l *layer, states, attended []float32) {
	r.rows.Set(attended, r.Width)
	l.merge.Apply(r.change, &r.rows)
	r.addNorm(states, r.change, l.attended)

	inner := r.inner[:len(states)/r.Width*r.Inner]
	r.rows.Set(states, r.Width)
	l.widen.Apply(r.inner, &r.rows)
	tensor.GELU(inner)
	r.rows.Set(inner, r.Inner)
	l.narrow.Apply(r.change, &r.rows)
	r.addNorm(states, r.change, l.fed)
}

func (r *Runner) addNorm(states, changes []float32, n norm) {
	for at := 0; at < len(states); at += r.Width {
		tensor.AddNorm(states[at:][:r.Width], changes[at:], n.scale, n.shift, r.Epsilon)
	}
}

// Package embed turns texts into vectors that lie close together when the texts
// mean much the same.
//
// [Open] gives an [Encoder] that runs a sentence-transformers model of the BERT
// family, in Go. Its vectors are the same on every machine, at any number of
// threads, and in whatever company a text is encoded. No text leaves the machine.
package embed

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hdptopics/hdptopics/corpus/embed/internal/bert"
	"github.com/hdptopics/hdptopics/corpus/embed/internal/pieces"
)

// An Encoder returns a vector for each text, all of one length. Only their
// directions matter. It must be safe for concurrent use.
type Encoder interface {
	Encode(ctx context.Context, texts []string) ([][]float32, error)
}

// The models that suit most texts.
const (
	English      = "sentence-transformers/all-MiniLM-L6-v2"                      // 91 MB
	Multilingual = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2" // 480 MB, 50 languages
)

// Options adjust a [Model]. None changes a vector.
type Options struct {
	// Cache is a folder that keeps vectors, so that no text is encoded twice.
	// With none, or one that cannot be written, nothing is kept.
	Cache string

	Threads int // 0 means one for each processor

	// Downloading, if set, is called as a file of the model arrives. The total
	// is -1 if the server does not give it.
	Downloading func(file string, done, total int64)

	// Warn, if set, is told of a wait for a busy server, and of settings that could not be fetched.
	Warn func(message string)
}

// A Model is a sentence model, ready to encode.
type Model struct {
	name, checksum string
	settings
	tokenizer *pieces.Tokenizer
	network   *bert.Network
	threads   int
	cache     *cache
	runners   sync.Pool

	earlier                   settings // as release 1 read them
	earlierChecksum, cacheDir string
}

// Name returns the model's full name on the hub, or its folder's absolute path.
func (m *Model) Name() string { return m.name }

// Checksum returns a SHA-256 of all that decides the vectors: the weights, the
// tokenizer and the settings.
func (m *Model) Checksum() string { return m.checksum }

// Matching returns the model as it was read when it had the given checksum, or
// else m. Release 1 overlooked a tokenizer's length, truncate_dim and the default
// prompt, and what was fitted then needs the same vectors.
func (m *Model) Matching(checksum string) *Model {
	if checksum == m.checksum || checksum != m.earlierChecksum {
		return m
	}
	then := &Model{name: m.name, checksum: checksum, settings: m.earlier, tokenizer: m.tokenizer, network: m.network, threads: m.threads}
	then.cache = newCache(m.cacheDir, checksum, then.width())
	return then
}

// width is the length of a vector.
func (m *Model) width() int { return min(cmp.Or(m.Dimensions, m.network.Width), m.network.Width) }

// batchBytes is about 150 tokens: enough to fill the tiles, and few enough for the cache.
const batchBytes = 600

// Encode returns a vector of length 1 for each text. A text that is too long for
// the model gets the mean of up to four passages of 128 tokens, spread evenly over it.
func (m *Model) Encode(ctx context.Context, texts []string) ([][]float32, error) {
	codes := make([][]byte, len(texts))
	missing := m.cache.find(texts, codes)
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(m.threads)
	for len(missing) > 0 && running.Err() == nil {
		n := 0
		for size := 0; n < len(missing) && size < batchBytes; n++ {
			size += 8 + len(texts[missing[n]])
		}
		batch := missing[:n]
		missing = missing[n:]
		group.Go(func() error {
			if err := m.encode(texts, codes, batch); err != nil {
				return fmt.Errorf("sentence model %s: %w", m.name, err)
			}
			m.cache.add(texts, codes, batch)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	} else if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	vectors := make([][]float32, len(texts))
	for i, code := range codes {
		vectors[i] = expand(code)
	}
	return vectors, nil
}

// encode sets the codes of a batch of the texts.
func (m *Model) encode(texts []string, codes [][]byte, batch []int) error {
	runner, ok := m.runners.Get().(*bert.Runner)
	if !ok {
		runner = m.network.Runner()
	}
	defer m.runners.Put(runner)
	passages := make([][][]int32, len(batch))
	for i, text := range batch {
		passages[i] = m.passages(texts[text])
	}
	states, err := runner.Run(slices.Concat(passages...))
	if err != nil {
		return err
	}
	width, skipped := m.network.Width, 0
	if m.Prompt != "" && m.SkipPrompt {
		skipped = 1 + len(m.promptIDs())
	}
	for i, text := range batch {
		sum := make([]float32, width)
		for _, ids := range passages[i] {
			first := min(skipped, len(ids)-1)
			end := len(ids)
			if m.FirstToken {
				end = first + 1
			}
			for row := range slices.Chunk(states[first*width:end*width], width) {
				for k, x := range row {
					sum[k] += x
				}
			}
			states = states[len(ids)*width:]
		}
		codes[text] = shrink(sum[:m.width()])
	}
	return nil
}

// shrink keeps a vector's direction in a byte for each value, which is finer than
// the network's own rounding. Every vector passes through this form, so that
// one from the cache equals a new one.
func shrink(vector []float32) []byte {
	top := float64(max(slices.Max(vector), -slices.Min(vector)))
	code := make([]byte, len(vector))
	for i, x := range vector {
		if top > 0 {
			code[i] = byte(int8(math.Round(float64(x) * math.MaxInt8 / top)))
		}
	}
	return code
}

func expand(code []byte) []float32 {
	squares := 0
	for _, b := range code {
		squares += int(int8(b)) * int(int8(b))
	}
	vector, length := make([]float32, len(code)), float32(math.Sqrt(float64(max(squares, 1))))
	for i, b := range code {
		vector[i] = float32(int8(b)) / length
	}
	return vector
}

func (o Options) threads() int {
	if o.Threads > 0 {
		return o.Threads
	}
	return runtime.GOMAXPROCS(0)
}

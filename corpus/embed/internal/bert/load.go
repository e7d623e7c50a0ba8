// Package bert runs the layers of a BERT-family model (Devlin et al. 2019), with
// weights and inputs rounded to eight bits.
package bert

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics/internal/numeric/tensor"
)

// A Config is what matters of a config.json.
type Config struct {
	Kind       string  `json:"model_type"`
	Width      int     `json:"hidden_size"`
	Inner      int     `json:"intermediate_size"`
	Heads      int     `json:"num_attention_heads"`
	Layers     int     `json:"num_hidden_layers"`
	Positions  int     `json:"max_position_embeddings"`
	Words      int     `json:"vocab_size"`
	Epsilon    float32 `json:"layer_norm_eps"`
	Activation string  `json:"hidden_act"`
	Placement  string  `json:"position_embedding_type"`
}

// A family has its own names for the same parts.
type family struct {
	prefix        string    // of every name, in a model that was saved with a task's head
	attention     [5]string // query, key, value, output, norm
	firstPosition int
	relative      bool // whether attention has a bias for each distance
}

var (
	bertNames = [5]string{"self.query", "self.key", "self.value", "output.dense", "output.LayerNorm"}
	families  = map[string]family{
		"bert":        {"bert.", bertNames, 0, false},
		"xlm-roberta": {"roberta.", bertNames, 2, false},
		"mpnet":       {"mpnet.", [5]string{"attn.q", "attn.k", "attn.v", "attn.o", "LayerNorm"}, 2, true},
	}
)

// ParseConfig reads a config.json, and refuses a model that cannot be run.
func ParseConfig(data []byte) (Config, error) {
	c := Config{Epsilon: 1e-12, Activation: "gelu", Placement: "absolute"}
	if err := json.Unmarshal(data, &c); err != nil {
		return c, err
	}
	sizes := []int{c.Width, c.Inner, c.Heads, c.Layers, c.Positions, c.Words}
	switch _, known := families[c.Kind]; {
	case !known:
		return c, fmt.Errorf("the model's type is %q, and only bert, mpnet and xlm-roberta are supported", c.Kind)
	case c.Activation != "gelu" || c.Placement != "absolute":
		return c, fmt.Errorf("the model has the activation %s and %s positions, and only gelu and absolute are supported", c.Activation, c.Placement)
	case slices.Min(sizes) < 1 || slices.Max(sizes) > 1<<24 || c.Window() < 3 || !(c.Epsilon > 0):
		return c, fmt.Errorf("the model's sizes are missing or out of range")
	case c.Width%tensor.Block != 0 || c.Inner%tensor.Block != 0 || c.Width%(c.Heads*tensor.Strip) != 0:
		return c, fmt.Errorf("the model is %d and %d wide with %d heads, and only multiples of %d, and of %d for a head, are supported",
			c.Width, c.Inner, c.Heads, tensor.Block, tensor.Strip)
	}
	return c, nil
}

// Window returns the most tokens that the model has positions for.
func (c Config) Window() int { return c.Positions - families[c.Kind].firstPosition }

// A Network is safe for concurrent use.
type Network struct {
	Config
	words     stored    // most of the file, and few rows are ever needed, so it stays there
	positions []float32 // with the first token type added
	norm      norm
	layers    []layer
	distances []float32 // by head, and key's position - query's + Window - 1; nil in most families
}

type layer struct {
	project, merge, widen, narrow *tensor.Matrix // project gives queries, keys and values
	attended, fed                 norm
}

type norm struct{ scale, shift []float32 }

// Load reads a safetensors file, which must stay open.
func Load(c Config, file io.ReaderAt, size int64) (*Network, error) {
	index, err := readIndex(file, size)
	if err != nil {
		return nil, err
	}
	f := families[c.Kind]
	l := loader{index: index, prefix: f.prefix}
	n := &Network{
		Config:    c,
		words:     l.find("embeddings.word_embeddings.weight", c.Words, c.Width),
		positions: l.values("embeddings.position_embeddings.weight", c.Positions, c.Width),
		norm:      l.norm("embeddings.LayerNorm", c.Width),
	}
	if f.relative {
		n.distances = distances(l.values("encoder.relative_attention_bias.weight", buckets, c.Heads), c)
	} else {
		const name = "embeddings.token_type_embeddings.weight"
		types := l.lookUp(name).Shape
		first := l.values(name, append(types, 1)[0], c.Width)
		for i := 0; len(first) > 0 && i < len(n.positions); i++ {
			n.positions[i] += first[i%c.Width]
		}
	}
	for i := 0; i < c.Layers && l.err == nil; i++ {
		name := fmt.Sprintf("encoder.layer.%d.", i)
		part := func(i int) string { return name + "attention." + f.attention[i] }
		// Queries carry the softmax's scale, and its change of base.
		query := l.affine(part(0), c.Width, c.Width).times(float32(math.Log2E / math.Sqrt(float64(c.Width/c.Heads))))
		n.layers = append(n.layers, layer{
			project:  l.matrix(query, l.affine(part(1), c.Width, c.Width), l.affine(part(2), c.Width, c.Width)),
			merge:    l.matrix(l.affine(part(3), c.Width, c.Width)),
			attended: l.norm(part(4), c.Width),
			widen:    l.matrix(l.affine(name+"intermediate.dense", c.Inner, c.Width)),
			narrow:   l.matrix(l.affine(name+"output.dense", c.Width, c.Inner)),
			fed:      l.norm(name+"output.LayerNorm", c.Width),
		})
	}
	if l.err != nil {
		return nil, l.err
	}
	n.positions = n.positions[f.firstPosition*c.Width:]
	return n, nil
}

const buckets = 32

// distances spreads out MPNet's biases. Each direction has half of the buckets:
// one for each distance below 8, and then one for each factor of √2.
func distances(biases []float32, c Config) []float32 {
	var table []float32
	for head := 0; head < c.Heads && biases != nil; head++ {
		for d := 1 - c.Window(); d < c.Window(); d++ {
			bucket := min(max(d, -d), 8)
			for bucket >= 8 && bucket < buckets/2-1 && d*d >= 64<<(bucket-7) {
				bucket++
			}
			if d > 0 {
				bucket += buckets / 2
			}
			table = append(table, biases[bucket*c.Heads+head]*math.Log2E)
		}
	}
	return table
}

// A loader keeps its first error, and gives nothing after it.
type loader struct {
	index  map[string]stored
	prefix string
	err    error
}

func (l *loader) lookUp(name string) stored {
	if s, ok := l.index[name]; ok {
		return s
	}
	return l.index[l.prefix+name]
}

func (l *loader) find(name string, shape ...int) stored {
	s := l.lookUp(name)
	if s.file == nil {
		l.err = cmp.Or(l.err, fmt.Errorf("it lacks %s", name))
	}
	l.err = cmp.Or(l.err, s.check(shape...))
	return s
}

func (l *loader) values(name string, shape ...int) []float32 {
	s := l.find(name, shape...)
	if l.err != nil {
		return nil
	}
	values := make([]float32, (s.Offsets[1]-s.Offsets[0])/int64(valueBytes[s.Type]))
	l.err = s.read(values, 0)
	return values
}

func (l *loader) norm(name string, width int) norm {
	return norm{l.values(name+".weight", width), l.values(name+".bias", width)}
}

type affine struct{ weights, biases []float32 }

func (l *loader) affine(name string, outputs, inputs int) affine {
	return affine{l.values(name+".weight", outputs, inputs), l.values(name+".bias", outputs)}
}

func (a affine) times(factor float32) affine {
	for _, values := range [][]float32{a.weights, a.biases} {
		for i := range values {
			values[i] *= factor
		}
	}
	return a
}

// matrix joins the outputs of maps that have the same inputs.
func (l *loader) matrix(all affine, more ...affine) *tensor.Matrix {
	if l.err != nil {
		return nil
	}
	for _, a := range more {
		all = affine{append(all.weights, a.weights...), append(all.biases, a.biases...)}
	}
	return tensor.NewMatrix(all.weights, all.biases)
}

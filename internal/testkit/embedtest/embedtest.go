// Package embedtest makes a small sentence model for tests. Its weights are
// random, so texts are close when they share pieces of words.
package embedtest

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

const width, positions, layers = 64, 160, 2

type object = map[string]any

// Files returns the files of a model, by name. Its tokens are the letters from a
// to z and their pairs.
func Files(seed uint64) map[string][]byte {
	vocabulary := map[string]int{"[UNK]": 0, "[CLS]": 1, "[SEP]": 2}
	for _, prefix := range []string{"", "##"} {
		for a := 'a'; a <= 'z'; a++ {
			vocabulary[prefix+string(a)] = len(vocabulary)
			for b := 'a'; b <= 'z'; b++ {
				vocabulary[prefix+string(a)+string(b)] = len(vocabulary)
			}
		}
	}
	return map[string][]byte{
		"config.json": marshal(object{
			"model_type": "bert", "hidden_size": width, "intermediate_size": 2 * width, "num_attention_heads": 2,
			"num_hidden_layers": layers, "max_position_embeddings": positions, "vocab_size": len(vocabulary),
		}),
		"tokenizer.json": marshal(object{
			"normalizer":     object{"type": "BertNormalizer", "clean_text": true, "lowercase": true},
			"pre_tokenizer":  object{"type": "BertPreTokenizer"},
			"post_processor": object{"type": "BertProcessing", "cls": []any{"[CLS]", 1}, "sep": []any{"[SEP]", 2}},
			"model": object{
				"type": "WordPiece", "unk_token": "[UNK]", "continuing_subword_prefix": "##",
				"max_input_chars_per_word": 100, "vocab": vocabulary,
			},
		}),
		"model.safetensors": weights(rand.New(rand.NewPCG(seed, 0)), len(vocabulary)),
	}
}

// Save puts files in a folder.
func Save(dir string, files map[string][]byte) (err error) {
	for name, data := range files {
		path := filepath.Join(dir, name)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666))
	}
	return err
}

// Write is Save for a test, and returns the folder.
func Write(t testing.TB, dir string, files map[string][]byte) string {
	t.Helper()
	if err := Save(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

func weights(rng *rand.Rand, words int) []byte {
	index, data := object{}, []byte{}
	add := func(name string, mean, spread float32, shape ...int) {
		start, n := len(data), 1
		for _, size := range shape {
			n *= size
		}
		for range n {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(mean+float32(spread*float32(rng.IntN(255)-127))/128))
		}
		index[name] = object{"dtype": "F32", "shape": shape, "data_offsets": []int{start, len(data)}}
	}
	norm := func(name string) {
		add(name+".weight", 1, 0.1, width)
		add(name+".bias", 0, 0.1, width)
	}
	affine := func(name string, outputs, inputs int) {
		add(name+".weight", 0, 0.1, outputs, inputs)
		add(name+".bias", 0, 0.1, outputs)
	}
	add("embeddings.word_embeddings.weight", 0, 1, words, width)
	add("embeddings.position_embeddings.weight", 0, 0.1, positions, width)
	add("embeddings.token_type_embeddings.weight", 0, 0.1, 2, width)
	norm("embeddings.LayerNorm")
	for i := range layers {
		layer := fmt.Sprintf("encoder.layer.%d.", i)
		for _, part := range []string{"self.query", "self.key", "self.value", "output.dense"} {
			affine(layer+"attention."+part, width, width)
		}
		norm(layer + "attention.output.LayerNorm")
		affine(layer+"intermediate.dense", 2*width, width)
		affine(layer+"output.dense", width, 2*width)
		norm(layer + "output.LayerNorm")
	}
	header := marshal(index)
	return slices.Concat(binary.LittleEndian.AppendUint64(nil, uint64(len(header))), header, data)
}

func marshal(v any) []byte {
	data, _ := json.Marshal(v)
	return data
}

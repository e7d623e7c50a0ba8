package embed

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"path"
	"path/filepath"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/embed/internal/bert"
)

// settings are what sentence-transformers adds to a network.
type settings struct {
	Window     int // the most tokens in one run of the network
	Lower      bool
	FirstToken bool   // stands for the text, and not the mean of all
	Prompt     string // goes before every text
	SkipPrompt bool   // its tokens are not pooled
	Dimensions int    // the vector is cut to this length, unless it is 0
}

// newSum starts the checksum of a model. Settings that are not in use leave it as release 1 had it.
func (s settings) newSum(c bert.Config) hash.Hash {
	sum := sha256.New()
	fmt.Fprintln(sum, c.Kind, c.Heads, c.Layers, c.Epsilon, s.Window, s.Lower, s.FirstToken)
	if s.Prompt != "" || s.Dimensions > 0 {
		fmt.Fprintf(sum, "%q %v %d\n", s.Prompt, s.SkipPrompt, s.Dimensions)
	}
	return sum
}

// transformerFile is sentence_bert_config.json.
type transformerFile struct {
	Length     int  `json:"max_seq_length"`
	Lower      bool `json:"do_lower_case"`
	Processing struct {
		Text, Common struct {
			Length int `json:"max_length"`
		}
	} `json:"processing_kwargs"`
}

func (m *Model) readSettings(find finders, positions int) error {
	var modules []struct{ Type, Path string }
	if err := find.optional.decode("modules.json", &modules); err != nil {
		return err
	}
	var t transformerFile
	for _, module := range modules {
		switch kind := strings.TrimPrefix(path.Ext(module.Type), "."); {
		case kind == "Normalize":
		case kind == "Transformer" && module.Path == "":
			if err := find.optional.decode("sentence_bert_config.json", &t); err != nil {
				return err
			}
		case kind == "Pooling" && filepath.IsLocal(module.Path):
			if err := find.required.parse(path.Join(module.Path, "config.json"), m.readPooling); err != nil {
				return err
			}
		default:
			return fmt.Errorf("modules.json: the step %s in %q is not supported", module.Type, module.Path)
		}
	}
	m.Lower = t.Lower
	m.earlier = settings{Window: min(cmp.Or(t.Length, positions), positions), Lower: m.Lower, FirstToken: m.FirstToken}
	if err := m.readWindow(find.extra, cmp.Or(t.Processing.Text.Length, t.Processing.Common.Length, t.Length), positions); err != nil || modules == nil {
		return err
	}
	return m.readPromptAndDimensions(find.extra)
}

// readWindow takes the length that sentence-transformers gave the model, or else its tokenizer's.
func (m *Model) readWindow(find finder, length, positions int) error {
	file := "sentence_bert_config.json"
	if length == 0 {
		file = "tokenizer_config.json"
		var tokenizer struct {
			Length float64 `json:"model_max_length"` // 1e30 stands for none
		}
		if err := find.decode(file, &tokenizer); err != nil {
			return err
		}
		length = int(min(tokenizer.Length, float64(positions)))
	}
	if m.Window = min(cmp.Or(length, positions), positions); m.Window < 3 {
		return fmt.Errorf("%s: %d tokens leave no room for a text", file, m.Window)
	}
	return nil
}

func (m *Model) readPromptAndDimensions(find finder) error {
	const file = "config_sentence_transformers.json"
	var saved struct {
		Prompts    map[string]string
		Default    string `json:"default_prompt_name"`
		Dimensions int    `json:"truncate_dim"`
	}
	if err := find.decode(file, &saved); err != nil {
		return err
	}
	prompt, found := saved.Prompts[saved.Default]
	switch {
	case !found && saved.Default != "" && saved.Default != "query" && saved.Default != "document": // those two are empty unless given
		return fmt.Errorf("%s: the default prompt %q is not among its prompts", file, saved.Default)
	case saved.Dimensions < 0:
		return fmt.Errorf("%s: truncate_dim is %d", file, saved.Dimensions)
	}
	m.Prompt, m.Dimensions = prompt, saved.Dimensions
	return nil
}

func (m *Model) readPooling(data []byte) error {
	var fields map[string]any
	if err := json.Unmarshal(data, &fields); err != nil {
		return err
	}
	var modes []string
	for name, value := range fields {
		if mode, ok := strings.CutPrefix(name, "pooling_mode_"); ok && value == true {
			modes = append(modes, mode)
		} else if name == "pooling_mode" && value != nil {
			modes = append(modes, strings.Trim(fmt.Sprint(value), "[]"))
		}
	}
	switch strings.Join(modes, " ") {
	case "mean", "mean_tokens":
	case "cls", "cls_token":
		m.FirstToken = true
	default:
		return errors.New("only pooling by the mean or by the first token is supported")
	}
	m.SkipPrompt = fields["include_prompt"] == false
	return nil
}

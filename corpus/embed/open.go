package embed

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/embed/internal/bert"
	"github.com/hdptopics/hdptopics/corpus/embed/internal/hub"
	"github.com/hdptopics/hdptopics/corpus/embed/internal/pieces"
)

// settings are what sentence-transformers adds to a network.
type settings struct {
	Window     int  `json:"max_seq_length"`
	Lower      bool `json:"do_lower_case"`
	FirstToken bool `json:"-"` // stands for the text, and not the mean of all
}

// Open loads the model in a folder or, if there is no such folder, the one of
// that name on the Hugging Face hub. A name without an owner is looked for under
// sentence-transformers. The network is used only for files that Hugging Face's
// cache lacks; HF_HOME, HF_HUB_CACHE, HF_ENDPOINT, HF_HUB_OFFLINE and HF_TOKEN
// have their usual meanings.
func Open(ctx context.Context, name string, o Options) (*Model, error) {
	m := &Model{name: name, threads: o.threads()}
	files, err := m.locate(ctx, o)
	if err == nil {
		err = m.load(files)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("sentence model %s: %w", m.name, err)
	}
	m.cache = newCache(o.Cache, m.checksum, m.network.Width)
	return m, nil
}

// A finder returns the path of one of a model's files, or [fs.ErrNotExist].
type finder func(file string) (string, error)

func (m *Model) locate(ctx context.Context, o Options) (finder, error) {
	info, err := os.Stat(m.name)
	if err == nil && info.IsDir() {
		m.name, err = filepath.Abs(m.name)
		return func(file string) (string, error) {
			file = filepath.Join(m.name, file)
			_, err := os.Stat(file)
			return file, err
		}, err
	} else if err == nil {
		return nil, errors.New("that is a file: give the folder that holds config.json")
	}
	name := m.name
	if !strings.Contains(name, "/") {
		name = "sentence-transformers/" + name
	}
	if !hub.IsName(name) {
		return nil, errors.New("there is no such folder")
	}
	if m.name = name; o.Downloading == nil {
		o.Downloading = func(string, int64, int64) {}
	}
	repo, err := hub.Open(name, o.Downloading)
	return func(file string) (string, error) { return repo.File(ctx, file) }, err
}

// parse reads a small file.
func (find finder) parse(file string, parse func([]byte) error) error {
	path, err := find(file)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w", file, fs.ErrNotExist)
	} else if err != nil {
		return err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := parse(data); err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	return nil
}

// optional reads a JSON file into v, if the model has that file.
func (find finder) optional(file string, v any) error {
	err := find.parse(file, func(data []byte) error { return json.Unmarshal(data, v) })
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// load reads the small files first, so that a model is refused before its weights are fetched.
func (m *Model) load(find finder) error {
	var c bert.Config
	if err := find.parse("config.json", func(data []byte) (err error) {
		c, err = bert.ParseConfig(data)
		return err
	}); err != nil {
		return err
	}
	if err := m.readSettings(find, c.Window()); err != nil {
		return err
	}
	sum := sha256.New()
	fmt.Fprintln(sum, c.Kind, c.Heads, c.Layers, c.Epsilon, m.Window, m.Lower, m.FirstToken)
	if err := find.parse("tokenizer.json", func(data []byte) (err error) {
		sum.Write(data)
		if m.tokenizer, err = pieces.Parse(data); err == nil && m.tokenizer.Size > c.Words {
			err = fmt.Errorf("it has more tokens than the model's %d", c.Words)
		}
		return err
	}); err != nil {
		return err
	}
	const weights = "model.safetensors"
	path, err := find(weights)
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("it has no " + weights + ", the only form of weights that is supported")
	} else if err != nil {
		return err
	}
	hash, err := m.readWeights(path, c)
	if err != nil {
		return fmt.Errorf("%s: %w", weights, err)
	}
	io.WriteString(sum, hash)
	m.checksum = hex.EncodeToString(sum.Sum(nil))
	return nil
}

func (m *Model) readSettings(find finder, positions int) error {
	var modules []struct{ Type, Path string }
	if err := find.optional("modules.json", &modules); err != nil {
		return err
	}
	for _, module := range modules {
		switch kind := strings.TrimPrefix(path.Ext(module.Type), "."); {
		case kind == "Normalize":
		case kind == "Transformer" && module.Path == "":
			if err := find.optional("sentence_bert_config.json", &m.settings); err != nil {
				return err
			}
		case kind == "Pooling" && filepath.IsLocal(module.Path):
			if err := find.parse(path.Join(module.Path, "config.json"), m.readPooling); err != nil {
				return err
			}
		default:
			return fmt.Errorf("modules.json: the step %s in %q is not supported", module.Type, module.Path)
		}
	}
	if m.Window = min(cmp.Or(m.Window, positions), positions); m.Window < 3 {
		return fmt.Errorf("sentence_bert_config.json: %d tokens leave no room for a text", m.Window)
	}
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
			modes = append(modes, fmt.Sprint(value))
		}
	}
	switch strings.Join(modes, " ") {
	case "mean", "mean_tokens":
	case "cls", "cls_token":
		m.FirstToken = true
	default:
		return errors.New("only pooling by the mean or by the first token is supported")
	}
	return nil
}

// readWeights returns the file's SHA-256. The file is closed when the model is collected.
func (m *Model) readWeights(path string, c bert.Config) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	size, err := io.Copy(sum, file)
	hash := hex.EncodeToString(sum.Sum(nil))
	if blob, damaged := hub.Damaged(path, hash); err == nil && damaged {
		err = fmt.Errorf("it has changed since it was downloaded: delete %s to fetch it again", blob)
	}
	if err == nil {
		m.network, err = bert.Load(c, file, size)
	}
	if err != nil {
		file.Close()
	}
	return hash, err
}

package embed

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/embed/internal/bert"
	"github.com/hdptopics/hdptopics/corpus/embed/internal/hub"
	"github.com/hdptopics/hdptopics/corpus/embed/internal/pieces"
)

// Open loads the model in a folder or, if there is no such folder, the one of
// that name on the Hugging Face hub. A name without an owner is looked for under
// sentence-transformers. The network is used only for files that Hugging Face's
// cache lacks; HF_HOME, HF_HUB_CACHE, HF_ENDPOINT, HF_HUB_OFFLINE, HF_TOKEN and
// the saved token have their usual meanings.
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
	m.cacheDir, m.cache = o.Cache, newCache(o.Cache, m.checksum, m.width())
	return m, nil
}

const weightsFile = "model.safetensors"

// A finder returns the path of one of a model's files, or [fs.ErrNotExist].
type finder func(file string) (string, error)

// finders has one for each kind of file.
type finders struct {
	required, optional finder
	extra              finder // for the optional files that release 1 did not fetch
}

func (m *Model) locate(ctx context.Context, o Options) (finders, error) {
	info, err := os.Stat(m.name)
	if err == nil && info.IsDir() {
		m.name, err = filepath.Abs(m.name)
		find := func(file string) (string, error) {
			file = filepath.Join(m.name, file)
			_, err := os.Stat(file)
			return file, err
		}
		return finders{find, find, find}, err
	} else if err == nil {
		return finders{}, errors.New("that is a file: give the folder that holds config.json")
	}
	name := m.name
	if !strings.Contains(name, "/") {
		name = "sentence-transformers/" + name
	}
	if !hub.IsName(name) {
		return finders{}, errors.New("there is no such folder")
	}
	m.name = name
	return onHub(ctx, name, o)
}

func onHub(ctx context.Context, name string, o Options) (finders, error) {
	if o.Downloading == nil {
		o.Downloading = func(string, int64, int64) {}
	}
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	repo, err := hub.Open(name, hub.Listener{Progress: o.Downloading, Warn: o.Warn})
	return finders{
		required: func(file string) (string, error) { return repo.File(ctx, file) },
		optional: func(file string) (string, error) { return repo.Optional(ctx, file) },
		// A model that was downloaded without these files must still open with no network.
		extra: func(file string) (string, error) {
			downloaded := repo.Has(weightsFile)
			if downloaded && !repo.Has(file) && (name == English || name == Multilingual) {
				return "", fs.ErrNotExist // theirs change nothing
			}
			path, err := repo.Optional(ctx, file)
			if downloaded && err != nil && !errors.Is(err, fs.ErrNotExist) && ctx.Err() == nil {
				o.Warn(fmt.Sprintf("%s goes without any settings that %s has: %v", name, file, err))
				return "", fs.ErrNotExist
			}
			return path, err
		},
	}, err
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

// decode reads a JSON file into v, if the model has that file.
func (find finder) decode(file string, v any) error {
	err := find.parse(file, func(data []byte) error { return json.Unmarshal(data, v) })
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// load reads the small files first, so that a model is refused before its weights are fetched.
func (m *Model) load(find finders) error {
	var c bert.Config
	if err := find.required.parse("config.json", func(data []byte) (err error) {
		c, err = bert.ParseConfig(data)
		return err
	}); err != nil {
		return err
	}
	if err := m.readSettings(find, c.Window()); err != nil {
		return err
	}
	sums := [2]hash.Hash{m.settings.newSum(c), m.earlier.newSum(c)}
	sum := io.MultiWriter(sums[0], sums[1])
	if err := find.required.parse("tokenizer.json", func(data []byte) (err error) {
		sum.Write(data)
		if m.tokenizer, err = pieces.Parse(data); err == nil && m.tokenizer.Size > c.Words {
			err = fmt.Errorf("it has more tokens than the model's %d", c.Words)
		}
		return err
	}); err != nil {
		return err
	}
	if 2*len(m.promptIDs()) > min(m.Window, passageTokens) {
		return errors.New("its default prompt leaves too little room for a text")
	}
	path, err := find.required(weightsFile)
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("it has no " + weightsFile + ", the only form of weights that is supported")
	} else if err != nil {
		return err
	}
	weights, err := m.readWeights(path, c)
	if err != nil {
		return fmt.Errorf("%s: %w", weightsFile, err)
	}
	io.WriteString(sum, weights)
	m.checksum, m.earlierChecksum = hex.EncodeToString(sums[0].Sum(nil)), hex.EncodeToString(sums[1].Sum(nil))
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

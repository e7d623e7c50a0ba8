package sampling

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/store"
	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
)

// A Checkpoint is an hdptopics.Checkpoint, where its fields are described.
type Checkpoint struct {
	Path   string
	Every  time.Duration
	Resume bool
}

// A keeper saves and restores the chains of one run. The file's sections are a
// digest of the input, the settings, and each chain.
type keeper struct {
	Checkpoint
	input    []byte
	settings store.Settings
	threads  int
	due      time.Time
}

func newKeeper(j Job, in input) (*keeper, error) {
	k := &keeper{Checkpoint: j.Checkpoint, settings: store.NewSettings(j.Sampler, j.Chains), threads: j.Sampler.Threads}
	if k.Path == "" {
		return k, nil
	}
	lexicon, err := j.Corpus.Lexicon.MarshalBinary()
	if err != nil {
		return nil, err
	}
	digest := sha256.New()
	digest.Write(lexicon)
	if in.old != nil { // two models of one corpus have one lexicon
		menu, err := in.old.MarshalBinary()
		if err != nil {
			return nil, err
		}
		digest.Write(menu)
	}
	if j.Sampler.Seeds != nil {
		fmt.Fprint(digest, j.Sampler.Seeds.Groups)
	}
	var buf []byte
	for _, bag := range in.bags {
		buf = binary.AppendUvarint(buf[:0], uint64(len(bag)))
		for _, w := range bag {
			buf = binary.AppendUvarint(buf, uint64(w))
		}
		digest.Write(buf)
	}
	k.input = digest.Sum(nil)
	k.schedule(0)
	return k, nil
}

func (k *keeper) schedule(cost time.Duration) {
	k.due = time.Now().Add(cmp.Or(k.Every, max(15*time.Second, 20*cost)))
}

// keep saves the chains if that is due or ctx is done, and then returns ctx's error.
func (k *keeper) keep(ctx context.Context, chains []*crf.Chain) error {
	stopped, start := ctx.Err(), time.Now()
	if k.Path == "" || stopped == nil && start.Before(k.due) {
		return stopped
	}
	sections := []store.Section{store.Raw(k.input), store.JSON(k.settings)}
	for _, chain := range chains {
		sections = append(sections, chain.Encode)
	}
	err := atomicfile.Write(k.Path, func(w io.Writer) error { return store.CheckpointFile.Write(w, sections...) })
	k.schedule(time.Since(start))
	return cmp.Or(err, stopped)
}

// resume returns the saved chains, or none if the run starts afresh.
func (k *keeper) resume(bags [][]int32) ([]*crf.Chain, error) {
	if k.Path == "" || !k.Resume {
		return nil, nil
	}
	sections, err := store.CheckpointFile.ReadFile(k.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var chains []*crf.Chain
	if err == nil {
		chains, err = k.restore(sections, bags)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot resume: %w", err)
	}
	return chains, nil
}

func (k *keeper) restore(sections [][]byte, bags [][]int32) ([]*crf.Chain, error) {
	var saved store.Settings
	if len(sections) < 2 || json.Unmarshal(sections[1], &saved) != nil || len(sections) != 2+saved.Chains {
		return nil, fmt.Errorf("%s is damaged", k.Path)
	}
	then, now := byName(saved), byName(k.settings)
	for _, name := range slices.Sorted(maps.Keys(now)) {
		if !bytes.Equal(then[name], now[name]) {
			return nil, fmt.Errorf("%s is %s, but was %s in the saved run", name, now[name], then[name])
		}
	}
	if !bytes.Equal(sections[0], k.input) {
		return nil, errors.New("the input, the options for reading it, the seeds or the model to update have changed since the saved run")
	}
	chains := make([]*crf.Chain, saved.Chains)
	for i := range chains {
		var err error
		if chains[i], err = crf.Resume(bytes.NewReader(sections[2+i]), bags, k.threads); err != nil {
			return nil, fmt.Errorf("%s: %w", k.Path, err)
		}
	}
	return chains, nil
}

func byName(s store.Settings) (fields map[string]json.RawMessage) {
	data, _ := json.Marshal(s) // valid options are finite, so neither call fails
	_ = json.Unmarshal(data, &fields)
	return fields
}

package store

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/crf"
)

// The fixture leaves most settings at 0, so it would not show a key that had changed.
func TestVersion1Settings(t *testing.T) {
	const stored = `{"sampler":"full","base":"flat","alpha":0.5,"gamma":1.5,"eta":0.25,"topics":2,"init-topics":3,` +
		`"sweeps":4,"shards":5,"seed":6,"first-chain":7,"chains":8,"no-split-merge":true}`
	want := crf.Options{
		Sampler: crf.Full, Base: crf.FlatBase, Alpha: 0.5, Gamma: 1.5, Eta: 0.25, Topics: 2, InitTopics: 3,
		Sweeps: 4, Shards: 5, Seed: 6, Chain: 7, NoSplitMerge: true,
	}
	var s Settings
	if err := json.Unmarshal([]byte(stored), &s); err != nil || s.Options() != want || s != NewSettings(want, 8) {
		t.Errorf("read as %+v, %v", s, err)
	}
	s.Sampler = "other"
	if err := s.Options().Validate(); err == nil || !strings.Contains(err.Error(), "unknown sampler") {
		t.Errorf("an unknown sampler gives %v", err)
	}
}

package store

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/internal/naming/codebook"
	"github.com/hdptopics/hdptopics/internal/naming/label"
)

// About is the model file's first section. It has types of its own, so that
// renaming a Go field cannot change the format.
type About struct {
	Name       string   `json:"name"`
	Empty      int      `json:"empty"`
	Duplicates int      `json:"duplicates"`
	Unreadable int      `json:"unreadable"`
	Notes      []string `json:"notes"`
	Settings   Settings `json:"settings"`
	Updates    int      `json:"updates"`
	Kept       int      `json:"kept"`
	Chains     []Chain  `json:"chains"`
	Topics     []Topic  `json:"topics"`

	TopicsBefore int               `json:"topics_before,omitempty"`
	Reading      map[string]string `json:"reading,omitempty"`
	Open         *fitted.Open      `json:"open,omitempty"`
	// Version 1 has none of these.
	Themes    []Theme       `json:"themes"`
	Tree      grouping.Tree `json:"tree"`
	Weak      bool          `json:"weak,omitempty"`
	Seeds     []Seed        `json:"seeds,omitempty"`
	SeedsTake bool          `json:"seeds_take,omitempty"` // not before version 3

	Edits []codebook.ByName `json:"edits,omitempty"` // only version 2 has these

	// Versions 1 and 2 have none of these.
	Codebook *codebook.Edits `json:"codebook,omitempty"`
	Sections []string        `json:"sections,omitempty"` // the names of the optional ones, in order

	Answers []naming.Answer `json:"answers,omitempty"`
	Senses  label.Senses    `json:"phrase_vectors,omitempty"`
}

// Settings are the options that decide a result, named as the flags are.
type Settings struct {
	Sampler      string  `json:"sampler"`
	Base         string  `json:"base"`
	Alpha        float64 `json:"alpha"`
	Gamma        float64 `json:"gamma"`
	Eta          float64 `json:"eta"`
	Topics       int     `json:"topics"`
	InitTopics   int     `json:"init-topics"`
	Sweeps       int     `json:"sweeps"`
	Shards       int     `json:"shards"`
	Seed         uint64  `json:"seed"`
	FirstChain   int     `json:"first-chain"`
	Chains       int     `json:"chains"`
	NoSplitMerge bool    `json:"no-split-merge"`
}

// A Chain is the record of one run of the sampler.
type Chain struct {
	Settled      bool         `json:"settled"`
	LogPosterior float64      `json:"log_posterior"`
	Trace        [][7]float64 `json:"trace"` // the columns of trace.csv, after the chain
}

// A Topic is what cannot be derived from a topic's counts.
type Topic struct {
	MenuIndex int         `json:"menu_index"`
	Label     string      `json:"label"`
	Documents int         `json:"documents"`
	Examples  [][2]string `json:"examples"` // id, text
	Stability *float64    `json:"stability,omitempty"`
	New       bool        `json:"new,omitempty"`
	Vague     bool        `json:"vague,omitempty"`
}

// A Theme is one of the tree's cut, before any edit.
type Theme struct {
	Label     string      `json:"label"`
	Name      string      `json:"name,omitempty"`
	Topics    []int       `json:"topics"`
	Documents int         `json:"documents"`
	Examples  [][2]string `json:"examples"`
	Stability float64     `json:"stability,omitempty"` // from version 3
}

// A Seed is a theme that was asked for, as it was given.
type Seed struct {
	Name  string   `json:"name"`
	Words []string `json:"words"`
}

// NewSettings returns those of a run with some chains.
func NewSettings(o crf.Options, chains int) Settings {
	return Settings{o.Sampler.String(), o.Base.String(), o.Alpha, o.Gamma, o.Eta, o.Topics, o.InitTopics, o.Sweeps, o.Shards,
		o.Seed, o.Chain, chains, o.NoSplitMerge}
}

// Options undoes NewSettings.
func (s Settings) Options() crf.Options {
	return crf.Options{
		Sampler: named(s.Sampler, crf.Marginal, crf.Full), Base: named(s.Base, crf.LearnedBase, crf.FlatBase),
		Alpha: s.Alpha, Gamma: s.Gamma, Eta: s.Eta,
		Topics: s.Topics, InitTopics: s.InitTopics, Sweeps: s.Sweeps, Shards: s.Shards,
		Seed: s.Seed, Chain: s.FirstChain, NoSplitMerge: s.NoSplitMerge,
	}
}

// NewChain stores a trace.
func NewChain(steps []crf.Step, settled bool, logPosterior float64) Chain {
	trace := make([][7]float64, len(steps))
	for i, s := range steps {
		trace[i] = [7]float64{float64(s.Sweep), float64(s.Topics), float64(s.Tables), s.Alpha, s.Gamma, s.Eta, s.LogJoint}
	}
	return Chain{settled, logPosterior, trace}
}

// Steps undoes NewChain.
func (c Chain) Steps() []crf.Step {
	steps := make([]crf.Step, len(c.Trace))
	for i, s := range c.Trace {
		steps[i] = crf.Step{Sweep: int(s[0]), Topics: int(s[1]), Tables: int(s[2]), Alpha: s[3], Gamma: s[4], Eta: s[5], LogJoint: s[6]}
	}
	return steps
}

// named returns the value that has a name, or one that is not valid.
func named[T crf.Sampler | crf.Base](name string, values ...T) T {
	for _, v := range values {
		if fmt.Sprint(v) == name {
			return v
		}
	}
	return -1
}

// check reports what does not fit a menu with a number of topics.
func (a *About) check(topics int) error {
	if a.Kept < 0 || a.Kept >= len(a.Chains) {
		return errors.New("the kept chain is missing")
	}
	if len(a.Topics) != topics {
		return fmt.Errorf("it describes %d topics and holds %d", len(a.Topics), topics)
	}
	used := make([]bool, topics)
	for i, t := range a.Topics {
		if t.MenuIndex < 0 || t.MenuIndex >= topics || used[t.MenuIndex] {
			return fmt.Errorf("topic %d has no place of its own in the menu", i+1)
		}
		used[t.MenuIndex] = true
	}
	return cmp.Or(a.Settings.Options().Validate(), a.checkThemes())
}

func (a *About) checkThemes() error {
	if a.Themes == nil && a.Edits == nil && a.Codebook == nil {
		return nil
	}
	var members []int
	for _, t := range a.Themes {
		if members = append(members, t.Topics...); t.Documents < 0 || len(t.Topics) == 0 && a.seedOf(t) == 0 {
			return errors.New("a theme is malformed")
		}
	}
	slices.Sort(members)
	if len(members) != len(a.Topics) || members[0] != 1 || members[len(members)-1] != len(members) || len(slices.Compact(members)) != len(a.Topics) {
		return errors.New("a topic is not in exactly one theme")
	}
	if a.Codebook != nil {
		if err := a.Codebook.Check(len(a.Topics), len(a.Themes)); err != nil {
			return err
		}
	}
	return a.Tree.Check(len(a.Topics))
}

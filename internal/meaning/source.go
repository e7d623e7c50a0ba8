package meaning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/embed"
)

// A Source says how the vectors of an atlas were made.
type Source struct {
	Input          Input
	Name, Checksum string    // of an [embed.Model]; empty for any other encoder
	Probe          []float32 // its vector for one sentence, which tells any encoder from another; zeros if Input is Given
}

const probe = "The ferry to the island was late again, and 12 passengers asked for their money back."

// Identify returns the source that an encoder is.
func Identify(ctx context.Context, e embed.Encoder) (s Source, err error) {
	s.Input = AsWords
	if m, ok := e.(*embed.Model); ok {
		s.Name, s.Checksum = m.Name(), m.Checksum()
	}
	vectors, err := directions(ctx, e, []string{probe}, 0)
	if err == nil {
		s.Probe = vectors[0]
	}
	return s, err
}

// Check reports why an encoder cannot stand in for the source, if it cannot.
func (s Source) Check(ctx context.Context, e embed.Encoder) error {
	const alike = 0.98 // allows for another runtime's rounding
	switch other, err := Identify(ctx, e); {
	case err != nil:
		return err
	case s.Checksum != "" && other.Checksum != "" && s.Checksum != other.Checksum:
		return fmt.Errorf("%s has the checksum %.12s", other.Name, other.Checksum)
	case len(s.Probe) != len(other.Probe) || dot(s.Probe, other.Probe) < alike*dot(s.Probe, s.Probe):
		return errors.New("the one that was given makes other vectors")
	}
	return nil
}

// Moved returns the atlas with the name under which its sentence model was found this time.
func (a Atlas) Moved(e embed.Encoder) Atlas {
	if m, ok := e.(*embed.Model); ok {
		a.Name, a.Checksum = m.Name(), m.Checksum()
	}
	return a
}

// String names the source in a sentence.
func (s Source) String() string {
	if s.Name == "" {
		return "one that a Go program brought"
	}
	return fmt.Sprintf("%s (checksum %.12s)", s.Name, s.Checksum)
}

// accepts reports why a document cannot be placed by a source, which is nil for words alone.
func (s *Source) accepts(d corpus.Document) error {
	name := cmp.Or(d.Source, d.ID, "a document")
	switch given := s != nil && s.Input == Given; {
	case d.Err != nil, !given && len(d.Vector) == 0:
		return nil
	case s == nil:
		return fmt.Errorf("%s has a vector, but the model is of words alone; give vectors to all the documents of a new fit", name)
	case !given:
		return fmt.Errorf("%s has a vector, but the model makes its own with its encoder, %v; leave out --vectors", name, s)
	case len(d.Vector) == 0:
		return fmt.Errorf("%s has no vector, and the model was fitted with vectors of %d numbers; give --vectors", name, len(s.Probe))
	case len(d.Vector) != len(s.Probe):
		return fmt.Errorf("the vector of %s has %d numbers, and those of the model have %d", name, len(d.Vector), len(s.Probe))
	}
	if length := dot(d.Vector, d.Vector); math.IsNaN(length) || math.IsInf(length, 0) {
		return fmt.Errorf("the vector of %s has a value that is not a finite number", name)
	}
	return nil
}

package hdptopics

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/hdptopics/hdptopics/internal/wire"
)

// A seating holds every fitted token's word and topic in about three bytes, as
// the model file does. Each bag is varints: the main topic, and then a word and
// a topic for each token. The main topic has the most tokens, but only the
// sampler's vote can break a tie, so it is stored.
type seating struct {
	packed []byte
	ends   []int // of each bag in packed
}

func (s *seating) add(main int, tokens []Token) {
	s.packed = binary.AppendUvarint(s.packed, uint64(main))
	for _, t := range tokens {
		s.packed = binary.AppendUvarint(s.packed, uint64(t.Word))
		s.packed = binary.AppendUvarint(s.packed, uint64(t.Topic))
	}
	s.ends = append(s.ends, len(s.packed))
}

func (s *seating) bag(bag int) []byte {
	if bag == 0 {
		return s.packed[:s.ends[0]]
	}
	return s.packed[s.ends[bag-1]:s.ends[bag]]
}

func (s *seating) main(bag int) int {
	topic, _ := binary.Uvarint(s.bag(bag))
	return int(topic)
}

func (s *seating) appendTokens(dst []Token, bag int) []Token {
	b := s.bag(bag)
	_, skip := binary.Uvarint(b)
	for b = b[skip:]; len(b) > 0; {
		word, i := binary.Uvarint(b)
		topic, j := binary.Uvarint(b[i:])
		dst, b = append(dst, Token{int(word), int(topic)}), b[i+j:]
	}
	return dst
}

func (s *seating) write(w io.Writer) error {
	var sizes wire.Encoder
	sizes.Int(len(s.ends))
	for bag := range s.ends {
		sizes.Int(len(s.bag(bag)))
	}
	if _, err := w.Write(sizes); err != nil {
		return err
	}
	return raw(s.packed)(w)
}

// minBagBytes is that of a bag's length, its main topic and one token.
const minBagBytes = 4

func (s *seating) read(data []byte, words, topics int) error {
	d := &wire.Decoder{Data: data}
	s.ends = make([]int, d.UpTo(len(data)/minBagBytes))
	end := 0
	for i := range s.ends {
		end += d.UpTo(len(data) - end - 1)
		s.ends[i] = end
	}
	if s.packed = d.Data; d.Err != nil || end != len(s.packed) {
		return errors.New("the bags are miscounted")
	}
	for i := range s.ends {
		if !soundBag(s.bag(i), words, topics) {
			return fmt.Errorf("bag %d is malformed", i+1)
		}
	}
	return nil
}

func soundBag(bag []byte, words, topics int) bool {
	d := &wire.Decoder{Data: bag}
	sound := d.UpTo(topics) > 0 && len(d.Data) > 0
	for sound && len(d.Data) > 0 {
		d.UpTo(words - 1)
		sound = d.UpTo(topics) > 0
	}
	return sound
}

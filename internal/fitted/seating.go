package fitted

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// A Seating holds every fitted token's word and topic in about three bytes, as
// the model file does. Each bag is varints: the main topic, and then a word and
// a topic for each token. The main topic has the most tokens, but only the
// sampler's vote can break a tie, so it is stored.
type Seating struct {
	packed []byte
	ends   []int // of each bag in packed
}

// Grown returns a copy with room for bags, since growing would hold two copies.
func (s *Seating) Grown(bags [][]int32) Seating {
	size := len(s.packed)
	for _, bag := range bags {
		size += 2 + 4*len(bag)
	}
	return Seating{append(make([]byte, 0, size), s.packed...), append(make([]int, 0, len(s.ends)+len(bags)), s.ends...)}
}

// First returns the first n bags, to be read only.
func (s *Seating) First(n int) Seating {
	if n == 0 {
		return Seating{}
	}
	return Seating{s.packed[:s.ends[n-1]], s.ends[:n]}
}

// Add appends a bag, given its main topic and the word and the topic of each token.
func (s *Seating) Add(main int, words, topics []int32) {
	s.packed = binary.AppendUvarint(s.packed, uint64(main))
	for i, word := range words {
		s.packed = binary.AppendUvarint(s.packed, uint64(word))
		s.packed = binary.AppendUvarint(s.packed, uint64(topics[i]))
	}
	s.ends = append(s.ends, len(s.packed))
}

// Bags returns the number of bags.
func (s *Seating) Bags() int { return len(s.ends) }

func (s *Seating) bag(bag int) []byte {
	if bag == 0 {
		return s.packed[:s.ends[0]]
	}
	return s.packed[s.ends[bag-1]:s.ends[bag]]
}

// Main returns the id of a bag's main topic.
func (s *Seating) Main(bag int) int {
	topic, _ := binary.Uvarint(s.bag(bag))
	return int(topic)
}

// Tokens yields the word and the topic of each token of a bag, in text order.
func (s *Seating) Tokens(bag int) iter.Seq2[int, int] {
	return func(yield func(word, topic int) bool) {
		b := s.bag(bag)
		_, skip := binary.Uvarint(b)
		for b = b[skip:]; len(b) > 0; {
			word, i := binary.Uvarint(b)
			topic, j := binary.Uvarint(b[i:])
			if b = b[i+j:]; !yield(int(word), int(topic)) {
				return
			}
		}
	}
}

// AppendWords appends the words of a bag, in text order.
func (s *Seating) AppendWords(dst []int32, bag int) []int32 {
	for word := range s.Tokens(bag) {
		dst = append(dst, int32(word))
	}
	return dst
}

// Encode writes the seating as the model file holds it.
func (s *Seating) Encode(w io.Writer) error {
	var sizes wire.Encoder
	sizes.Int(len(s.ends))
	for bag := range s.ends {
		sizes.Int(len(s.bag(bag)))
	}
	if _, err := w.Write(sizes); err != nil {
		return err
	}
	_, err := w.Write(s.packed)
	return err
}

// minBagBytes is that of a bag's length and its main topic.
const minBagBytes = 2

// Decode undoes Encode, in place, and checks each token against the numbers of
// words and topics.
func (s *Seating) Decode(data []byte, words, topics int) error {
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
	sound := d.UpTo(topics) > 0
	for sound && len(d.Data) > 0 {
		d.UpTo(words - 1)
		sound = d.UpTo(topics) > 0
	}
	return sound
}

package crf

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// cluster is a head with its shards, which talk only through messages.
type cluster struct {
	head                *Head
	documents, seatings [][]byte
}

func newCluster(s *corpora.Sample, o Options) *cluster {
	lengths := map[int]int{}
	for _, doc := range s.Bags {
		lengths[len(doc)]++
	}
	c := &cluster{head: must(NewHead(lengths, s.Vocabulary, o))}
	parts, tokens := make([][][]int32, c.head.Shards()), 0
	for _, doc := range s.Bags {
		i, _ := slices.BinarySearch(c.head.ShardStarts(), tokens+1)
		parts[i-1], tokens = append(parts[i-1], doc), tokens+len(doc)
	}
	before := 0
	for i, docs := range parts {
		c.documents, before = append(c.documents, must(Pack(docs, s.Vocabulary, i, before))), before+len(docs)
	}
	c.seatings = make([][]byte, len(parts))
	return c
}

// serve returns a report for each run of that many shards.
func (c *cluster) serve(t *testing.T, run int) (reports [][]byte) {
	orders := c.head.Orders()
	var next [][]byte
	for first := 0; first < len(c.documents); first += run {
		report, err := Serve(orders, func(yield func(documents, seating []byte) bool) {
			for i := first; i < min(first+run, len(c.documents)) && yield(c.documents[i], c.seatings[i]); i++ {
			}
		}, func(seating []byte) { next = append(next, seating) })
		if err != nil {
			t.Fatal(err)
		}
		reports = append(reports, report)
	}
	c.seatings = next
	return reports
}

func TestHeadGivesTheResultOfAChain(t *testing.T) {
	s := plant(t, mixed)
	for _, o := range []Options{
		{Shards: 25, Sweeps: 30, Seed: 3},
		{Shards: 3, Sweeps: 30, InitTopics: 1, Gamma: 50},
		{Shards: 2, Topics: 4},
		{Shards: 3, Sweeps: 40, Topics: 60, InitTopics: 2},
		{Shards: 3, Sweeps: 20, Seeds: &Seeds{[][]int32{commonWords(s, 0, 3)}}},
		{Shards: 3, Sweeps: 3, InitTopics: 1000},
	} {
		c := newCluster(s, o)
		for !c.head.Done() {
			reports := c.serve(t, max(o.Shards/2, 1))
			if err := c.head.Merge(append([][]byte{must(Combine(reports[:2]...))}, reports[2:]...)...); err != nil {
				t.Fatal(err)
			}
			saved := must(c.head.MarshalBinary())
			if c.head = new(Head); c.head.UnmarshalBinary(saved) != nil {
				t.Fatal("the head does not reopen")
			}
		}
		o.NoSplitMerge = true
		local := fit(t, s, o)
		if !bytes.Equal(bytesOf(c.head.Menu()), bytesOf(local.Menu())) || !slices.Equal(c.head.Trace(), local.Trace()) {
			t.Errorf("%+v: the head and the chain differ", o)
		}
		doc := 0
		for i := range c.documents {
			for counts := range must(Outcome(c.head.Orders(), c.documents[i], c.seatings[i])) {
				if want, _ := local.MainTopic(doc); int(counts[0].Topic) != want {
					t.Fatalf("document %d has topic %d, want %d", doc, counts[0].Topic, want)
				}
				doc++
			}
		}
		if doc != len(s.Bags) {
			t.Errorf("outcomes for %d of %d documents", doc, len(s.Bags))
		}
	}
}

func TestMessagesOutOfPlaceAreRefused(t *testing.T) {
	c := newCluster(plant(t, mixed), Options{Shards: 2})
	reports := c.serve(t, 1)
	refused := func(want string, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	refused("cover 1 of 2", c.head.Merge(reports[0]))
	refused("consecutive", c.head.Merge(reports[1], reports[0]))
	refused("damaged", c.head.Merge(reports[0], reports[1][1:]))
	refused("another message", c.head.Merge(c.seatings[0]))
	if err := c.head.Merge(reports...); err != nil {
		t.Fatal(err)
	}
	refused("not for round 1", c.head.Merge(reports...))
	_, err := Serve(c.head.Orders(), func(yield func(_, _ []byte) bool) { yield(c.documents[0], c.seatings[1]) }, nil)
	refused("not that of shard 0", err)
	_, err = Outcome(c.head.Orders(), c.documents[0], c.seatings[0])
	refused("not done", err)
}

func TestArraysOfEveryWidthComeBack(t *testing.T) {
	rng := stream(1).rand()
	for width := range 32 {
		for n := range 70 {
			values := make([]int32, n)
			for i := range values {
				values[i] = int32(rng.Int64N(1 << width))
			}
			var e wire.Encoder
			encodeArray(&e, values)
			d := &wire.Decoder{Data: e}
			if got := decodeArray(d, []int32{7}); !slices.Equal(got, values) || d.Finish() != nil {
				t.Fatalf("got %v, %v; want %v", got, d.Err, values)
			}
			cut := &wire.Decoder{Data: e[:len(e)-1]}
			if decodeArray[int32](cut, nil); cut.Err == nil {
				t.Fatalf("%v was read without its last byte", values)
			}
		}
	}
}

package hdptopics

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/hdptopics/hdptopics/corpus"
)

func TestInfer(t *testing.T) {
	m := mustFit(t, each(threeLists()), Options{})
	mixed := m.Infer(corpus.Document{Text: "apple banana cherry grape lemon mango soccer tennis hockey rugby golf cricket"})
	if len(mixed.Topics) != 2 || mixed.Topics[0].Count != 6 || math.Abs(mixed.Share-0.5) > 0.05 ||
		listOf(m, mixed.Topics[0].Topic)+listOf(m, mixed.Topics[1].Topic) != 1 {
		t.Errorf("six fruit and six sports give %+v", mixed)
	}
	if d := m.Infer(corpus.Document{Text: "Apple!"}); listOf(m, d.Topic) != 0 || d.Share < 0.9 {
		t.Errorf("an apple gives %+v", d)
	}
	if d := m.Infer(corpus.Document{Text: "zzz qqq"}); d.Status != corpus.Empty || d.Topic != 0 || d.Topics != nil {
		t.Errorf("unknown words give %+v", d)
	}
	if d := m.Infer(corpus.Document{Text: "apple", Err: errors.New("cut off")}); d.Status != corpus.Unreadable || d.Excerpt != "cut off" {
		t.Errorf("a bad record gives %+v", d)
	}
}

func TestInferAloneOrInABatch(t *testing.T) {
	m, docs := mustFit(t, each(threeLists()), Options{}), drawn(200, 0, 1, 2, 3)
	i := 0
	for got, err := range m.InferAll(t.Context(), each(docs), 4) {
		if want := m.Infer(docs[i]); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("document %d is %+v, %v in a batch and %+v alone", i, got, err, want)
		}
		i++
	}
	if i != len(docs) {
		t.Errorf("%d results for %d documents", i, len(docs))
	}
}

func TestInferAllStreamsAndStops(t *testing.T) {
	m := mustFit(t, each(threeLists()), Options{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stalled := func(yield func(corpus.Document, error) bool) {
		yield(corpus.Document{Text: "apple"}, nil)
		<-t.Context().Done()
	}
	var errs []error
	for _, err := range m.InferAll(ctx, stalled, 0) {
		errs = append(errs, err)
		cancel()
	}
	if !slices.Equal(errs, []error{nil, context.Canceled}) {
		t.Errorf("a stalled input gives %v", errs)
	}

	broken := errors.New("broken")
	errs = nil
	for _, err := range m.InferAll(t.Context(), func(yield func(corpus.Document, error) bool) { yield(corpus.Document{}, broken) }, 0) {
		errs = append(errs, err)
	}
	if !slices.Equal(errs, []error{broken}) {
		t.Errorf("a broken input gives %v", errs)
	}
}

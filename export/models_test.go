package export_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export"
)

// The models that the tests of pictures and formats share.

const (
	longID = "1221739807711232001"
	attack = `=cmd() <script>pwned=1</script></svg><img src=x onerror="pwned=1"><!-- {{.}}`
)

var (
	fruit   = strings.Fields("apple pear plum café quince grape melon lemon cherry peach")
	sport   = strings.Fields("goal match coach keeper league pitch striker penalty 東京 مستشفى")
	markup  = strings.Fields(`<script>window.pwned=1</script> </svg> =cmd() ]]> "quoted", <!-- &amp; +sum @user 👨‍👩‍👧`)
	weather = strings.Fields("rain storm cloud frost thunder breeze drizzle hail fog gale")
)

// planted gives each list 100 documents of its own words, a week and a group.
func planted(lists ...[]string) (docs []corpus.Document) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 100 * len(lists) {
		list := lists[i%len(lists)]
		d := corpus.Document{
			ID: fmt.Sprint(list[0], i), Source: fmt.Sprint("inbox/posts.csv:", i+2), Group: list[0],
			Time: time.Date(2024, 3, 1+7*(i%len(lists))+rng.IntN(7), 0, 0, 0, 0, time.FixedZone("", 9*3600)),
		}
		for range 12 - i%len(lists) {
			d.Terms = append(d.Terms, list[rng.IntN(1+rng.IntN(len(list)))])
		}
		d.Text = strings.Join(d.Terms, " ")
		docs = append(docs, d)
	}
	return docs
}

func stream(docs []corpus.Document) iter.Seq2[corpus.Document, error] {
	return func(yield func(corpus.Document, error) bool) {
		for i := 0; i < len(docs) && yield(docs[i], nil); i++ {
		}
	}
}

func once(build func(context.Context) (*hdptopics.Model, error)) func(testing.TB) *hdptopics.Model {
	model := sync.OnceValues(func() (*hdptopics.Model, error) { return build(context.Background()) })
	return func(t testing.TB) *hdptopics.Model {
		t.Helper()
		m, err := model()
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
}

// awkward has three topics, two chains, and hostile text in every field.
var awkward = once(func(ctx context.Context) (*hdptopics.Model, error) {
	docs := planted(fruit, sport, markup)
	docs[0].ID = longID
	for i := 2; i < len(docs); i += 3 {
		docs[i].Text = attack + " " + docs[i].Text
	}
	docs = append(docs,
		corpus.Document{ID: "=bad\nrow", Source: "inbox/posts.csv:900", Err: errors.New(attack)},
		corpus.Document{ID: "blank", Source: "inbox/posts.csv:901", Terms: []string{}})
	return hdptopics.Fit(ctx, stream(docs), hdptopics.Options{
		Name: attack, Sampler: crf.Options{Topics: 3}, Chains: 2, Notes: func() []string { return []string{attack} },
	})
})

var oneTopic = once(func(ctx context.Context) (*hdptopics.Model, error) {
	return hdptopics.Fit(ctx, stream([]corpus.Document{{ID: "1", Terms: fruit[:1]}}), hdptopics.Options{Sampler: crf.Options{Sweeps: 1}})
})

var updated = once(func(ctx context.Context) (*hdptopics.Model, error) {
	m, err := hdptopics.Fit(ctx, stream(planted(fruit, sport)), hdptopics.Options{})
	if err != nil {
		return nil, err
	}
	return m.Update(ctx, stream(planted(weather)), hdptopics.Options{})
})

// rowless has topics but lists no documents.
var rowless = once(func(ctx context.Context) (*hdptopics.Model, error) {
	c, err := corpus.Build(ctx, stream(planted(fruit, sport)), corpus.Options{})
	if err != nil {
		return nil, err
	}
	chain, err := crf.New(c.Bags, c.Lexicon.Len(), crf.Options{})
	if err != nil {
		return nil, err
	}
	if err := chain.Run(ctx, func(crf.Step) {}); err != nil {
		return nil, err
	}
	menu := chain.Menu()
	return hdptopics.Assemble(hdptopics.Parts{Lexicon: c.Lexicon, Menu: menu, Documents: make([]int, menu.Topics())})
})

func bytesOf(t testing.TB, f export.File) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := f.Write(&b); err != nil {
		t.Fatalf("%s: %v", f.Name, err)
	}
	return b.Bytes()
}

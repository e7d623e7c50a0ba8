package hdptopics

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
)

func TestColumnsOutliveTheFileAndAnUpdate(t *testing.T) {
	docs := planting.Documents(120, 0, 1)
	for i := range docs {
		docs[i].Group, docs[i].Columns, docs[i].Values = "", []string{"side", "stars"}, []string{[]string{"left", "right"}[i%2], fmt.Sprint(i % 5)}
	}
	o := Options{Chains: 1, Sampler: crf.Options{Sweeps: 20}}
	first, err := Decode(bytes.NewReader(encoded(t, mustFit(t, planting.Each(docs[:100]), o))))
	if err != nil {
		t.Fatal(err)
	}
	m, err := first.Update(t.Context(), planting.Each(docs), o)
	if err != nil {
		t.Fatal(err)
	}
	for i := range m.themes {
		m.themes[i].Stability = float64(i % 2)
	}
	side, stars := m.Columns()[0], m.Columns()[1]
	if side.Values[1].Documents != 60 || side.Value(119) != 1 || stars.Number(119) != 4 || !math.IsNaN(side.Number(0)) || side.Effects != nil || stars.Findings != nil {
		t.Errorf("%+v\n%+v", side, stars)
	}
	if len(side.Findings) < 2 || m.Find(docs[110]) != 110 {
		t.Fatalf("%+v", side.Findings)
	}
	for _, f := range side.Findings {
		if f.Unstable != (f.Theme%2 == 1) {
			t.Errorf("%+v", f)
		}
	}
	byStars, err := m.WithColumns("Stars")
	if err != nil {
		t.Fatal(err)
	}
	if c := byStars.Columns(); c[0].Findings != nil || c[1].Effects == nil || !reflect.DeepEqual(c[1].Scores, stars.Scores) {
		t.Errorf("%+v", c)
	}
}

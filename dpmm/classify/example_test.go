package classify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/classify"
)

// Tables usually come from source.ReadTable.
func Example() {
	known := &source.Table{Name: "known", Header: []string{"grams", "skin", "fruit"}, Rows: [][]string{
		{"152", "smooth", "apple"}, {"171", "smooth", "apple"}, {"160", "smooth", "apple"}, {"181", "smooth", "apple"},
		{"74", "furry", "kiwi"}, {"69", "furry", "kiwi"}, {"88", "furry", "kiwi"}, {"", "furry", "kiwi"},
	}}
	m, err := classify.Fit(context.Background(), known, "fruit", classify.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	unknown := &source.Table{Name: "unknown", Header: []string{"grams", "skin"}, Rows: [][]string{{"165", ""}, {"", "furry"}}}
	p, err := m.Predict(context.Background(), unknown, classify.Selection{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range p.Rows {
		fmt.Println(row.ID, row.Label)
	}
	// Output:
	// 1 apple
	// 2 kiwi
}

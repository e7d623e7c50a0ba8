// Models measures the classifier on the wine data of Forina et al., as Thornton
// (2015, section 7.2.1) does, beside a plain multinomial logit.
//
//	go run ./bench/models ../shared/data/numeric/wine.csv
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/classify"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: models WINE.csv")
	}
	wine := must(source.ReadTable(context.Background(), os.Args[1], source.Options{}))
	const defaultSweeps = 0
	compareOnSplits(wine, defaultSweeps).print()
	for seed := range uint64(3) {
		fmt.Printf("13 columns, 10 folds, seed %d: %s\n", seed+1, describe(crossValidate(wine, defaultSweeps, seed+1)))
	}

	train, _ := split(wine, 0)
	var times []time.Duration
	for range 9 {
		start := time.Now()
		must(classify.Fit(context.Background(), train, label, classify.Options{Selection: fourColumns, Sweeps: 100}))
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	fmt.Printf("100 sweeps on 60 rows, median of %d: %v\n", len(times), times[len(times)/2].Round(100*time.Microsecond))
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

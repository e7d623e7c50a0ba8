package export_test

import (
	"flag"
	"io"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export"
)

var modelPath = flag.String("model", "", "benchmark the results of this `model`, and not the sample's")

// BenchmarkResults times each file that a fit writes, with the clouds as one.
func BenchmarkResults(b *testing.B) {
	m := posts(b)
	if *modelPath != "" {
		var err error
		if m, err = hdptopics.Load(*modelPath); err != nil {
			b.Fatal(err)
		}
	}
	run := func(name string, files func() []export.File) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for _, f := range files() {
					if err := f.Write(io.Discard); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
	run("tallies", func() []export.File { return export.Data(m)[:0] })
	for _, f := range append(export.Data(m), export.Report(m)) {
		run(f.Name, func() []export.File { return []export.File{f} })
	}
	run("clouds", func() []export.File {
		files, _, _ := export.Clouds(m, export.CloudOptions{})
		return files
	})
}

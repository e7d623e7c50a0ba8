// Ingest measures how fast raw tweets become a corpus, beside gensim's
// preprocess_string and Dictionary:
//
//	go run ./bench/ingest
//
// It writes its own tweets, and runs each measurement in a fresh process. gensim
// runs in the Python that HDPTOPICS_PYTHON names, else python3.
package main

import (
	"cmp"
	"context"
	_ "embed"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source"
)

//go:embed gensim_ingest.py
var gensimScript string

func main() {
	tweets := flag.Int("tweets", 1_000_000, "number of tweets")
	peer := flag.Bool("gensim", true, "also run gensim")
	file := flag.String("file", "", "only build a corpus of this file, and print seconds, documents, distinct ones and peak MB")
	flag.Parse()
	log.SetFlags(0)
	var err error
	if *file != "" {
		err = build(*file)
	} else {
		python := ""
		if *peer {
			python = cmp.Or(os.Getenv("HDPTOPICS_PYTHON"), "python3")
		}
		err = compare(*tweets, python)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// compare prints the table; without a python, it leaves gensim out.
func compare(tweets int, python string) error {
	dir, err := os.MkdirTemp("", "ingest")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	self, err := os.Executable()
	if err != nil {
		return err
	}

	path := filepath.Join(dir, "tweets.txt")
	var seconds []float64
	fmt.Printf("%-10s %9s %9s %8s %8s\n", "", "tweets", "distinct", "seconds", "peak MB")
	for _, n := range []int{max(tweets/10, 1), tweets} {
		if err := writeTweets(path, n); err != nil {
			return err
		}
		f, err := measure(n, self, "-file", path)
		if err != nil {
			return err
		}
		seconds = append(seconds, f[0])
		fmt.Printf("%-10s %9d %9.0f %8.2f %8.0f\n", "hdptopics", n, f[2], f[0], f[3])
	}
	if python != "" {
		f, err := measure(tweets, python, "-c", gensimScript, path)
		if err != nil {
			return err
		}
		fmt.Printf("%-10s %9d %9s %8.2f\n", "gensim", tweets, "", f[0])
		fmt.Printf("%.1f times as fast as gensim, on %d threads\n", f[0]/seconds[1], runtime.GOMAXPROCS(0))
	}
	fmt.Printf("ten times the input takes %.1f times as long\n", seconds[1]/seconds[0])
	return nil
}

// measure runs a program that prints its seconds, the documents it read and maybe more figures.
func measure(documents int, program string, args ...string) ([]float64, error) {
	cmd := exec.Command(program, args...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", program, err)
	}
	var figures []float64
	for field := range strings.FieldsSeq(string(out)) {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", program, err)
		}
		figures = append(figures, x)
	}
	if len(figures) < 2 || int(figures[1]) != documents {
		return nil, fmt.Errorf("%s did not read %d documents: it printed %q", program, documents, out)
	}
	return figures, nil
}

func build(path string) error {
	start, ctx := time.Now(), context.Background()
	reader, err := source.Open([]string{path}, source.Options{})
	if err != nil {
		return err
	}
	c, err := corpus.Build(ctx, reader.Documents(ctx), corpus.Options{})
	if err != nil {
		return err
	}
	fmt.Println(time.Since(start).Seconds(), len(c.Rows), len(c.Bags), peakBytes()/1e6)
	return nil
}

// peakBytes returns the most memory that was resident or, off Linux, that the runtime reserved.
func peakBytes() uint64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	var kB uint64
	if _, err := fmt.Sscan(line, &kB); err == nil {
		return kB << 10
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Sys
}

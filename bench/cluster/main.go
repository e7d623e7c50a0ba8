// Command cluster times the cluster command's library against scikit-learn's
// BayesianGaussianMixture, on points from the ten-dimensional mixture of Yang
// (2011, section 2.3.3). Run it from the module's root:
//
//	go run ./bench/cluster
//
// Our time includes reading the CSV file; scikit-learn's is fit_predict alone,
// on all threads or on one, whichever is quicker.
package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/cluster"
	"github.com/hdptopics/hdptopics/dpmm/summary"
)

type point = [10]float64

// The paper gives the last mean nine coordinates; the tenth is here 0.
var modes = []struct {
	percent        int
	mean, variance point
}{
	{21, point{4.39, -13.92, -5.52, 19.27, 16.45, -1.71, 8.85, -2.05, 10.51, -7.96}, point{3.09, 5.28, 7.75, 7.84, 4.34, 7.05, 6.69, 2.67, 8.48, 5.94}},
	{20, point{-14.54, 15.54, 17.70, -17.00, 4.84, 16.03, -11.71, -16.07, 13.03, -15.27}, point{5.29, 7.17, 1.35, 3.26, 5.59, 1.25, 8.73, 5.13, 9.37, 3.53}},
	{8, point{2.45, 17.01, 10.14, 14.57, 8.47, 6.12, 6.50, 2.47, -8.08, -8.28}, point{7.97, 1.34, 8.54, 4.10, 6.19, 9.82, 7.18, 6.82, 9.62, 2.75}},
	{18, point{13.75, 14.73, -14.87, -12.54, -1.52, -5.16, 8.68, -4.70, 2.19, -0.52}, point{7.48, 9.08, 1.91, 5.95, 4.03, 2.14, 3.38, 6.64, 4.72, 1.87}},
	{8, point{7.52, -8.98, 16.65, 11.32, 19.41, -7.43, 2.15, 10.52, -2.98, -5.46}, point{3.36, 6.70, 8.04, 3.04, 1.42, 7.98, 1.40, 7.96, 9.29, 6.58}},
	{25, point{-11.30, -15.25, -14.66, 19.95, -17.58, -1.60, 17.78, 4.22, -14.18, 0}, point{3.48, 5.19, 2.62, 1.81, 1.40, 2.75, 7.82, 5.23, 1.50, 7.42}},
}

type run struct {
	Seconds float64
	Labels  []int
}

func main() {
	points := flag.Int("points", 100_000, "the number of points")
	seed := flag.Uint64("seed", 1, "the seed of the points and of each fit")
	algorithms := flag.String("algorithms", "split-merge,slice,variational,sugs", "our algorithms, separated by commas")
	flag.Parse()
	if err := compare(*points, *seed, strings.Split(*algorithms, ",")); err != nil {
		log.Fatal(err)
	}
}

func compare(points int, seed uint64, algorithms []string) error {
	dir, err := os.MkdirTemp("", "cluster")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "points.csv")
	text, truth := simulate(points, seed)
	if err := os.WriteFile(path, text, 0o666); err != nil {
		return err
	}
	peer, err := theirs(path, seed)
	if err != nil {
		return err
	}
	report := func(name string, r run) {
		clusters := len(slices.Compact(slices.Sorted(slices.Values(r.Labels))))
		fmt.Printf("| %s | %d | %.4f | %.1f | %.1f× |\n", name, clusters, summary.ARI(r.Labels, truth), r.Seconds, peer.Seconds/r.Seconds)
	}
	fmt.Println("| Fit | Clusters | ARI | Seconds | Speed |\n|---|---|---|---|---|")
	report("BayesianGaussianMixture, 20 components", peer)
	for _, algorithm := range algorithms {
		r, err := ours(path, seed, algorithm)
		if err != nil {
			return err
		}
		report("`"+algorithm+"`", r)
	}
	return nil
}

func simulate(points int, seed uint64) (csv []byte, truth []int) {
	rng := rand.New(rand.NewPCG(seed, 1))
	csv = []byte("a,b,c,d,e,f,g,h,i,j\n")
	for range points {
		k := 0
		for u := rng.IntN(100); u >= modes[k].percent; k++ {
			u -= modes[k].percent
		}
		for j, mean := range modes[k].mean {
			csv = append(strconv.AppendFloat(csv, mean+math.Sqrt(modes[k].variance[j])*rng.NormFloat64(), 'f', 5, 64), ',')
		}
		csv[len(csv)-1], truth = '\n', append(truth, k)
	}
	return csv, truth
}

func ours(path string, seed uint64, algorithm string) (r run, err error) {
	start := time.Now()
	cells, err := source.ReadTable(context.Background(), path, source.Options{})
	if err != nil {
		return r, err
	}
	result, err := cluster.Fit(context.Background(), cells, cluster.Options{Algorithm: algorithm, Seed: seed})
	if err != nil {
		return r, err
	}
	r.Seconds = time.Since(start).Seconds()
	for _, row := range result.Rows {
		r.Labels = append(r.Labels, row.Cluster)
	}
	return r, nil
}

func theirs(path string, seed uint64) (r run, err error) {
	var out bytes.Buffer
	peer := exec.Command(cmp.Or(os.Getenv("HDPTOPICS_PYTHON"), "python3"), "bench/cluster/peer.py", path, fmt.Sprint(seed))
	peer.Stdout, peer.Stderr = &out, os.Stderr
	if err := peer.Run(); err != nil {
		return r, fmt.Errorf("scikit-learn: %w", err)
	}
	err = json.Unmarshal(out.Bytes(), &r)
	return r, err
}

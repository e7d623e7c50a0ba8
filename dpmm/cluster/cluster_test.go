package cluster_test

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm"
	"github.com/hdptopics/hdptopics/dpmm/cluster"
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/relabel"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

func Example() {
	// source.ReadTable reads such a table from a file.
	pets := &source.Table{Name: "pets", Header: []string{"name", "kilograms"}, Rows: [][]string{
		{"Tom", "4.1"}, {"Rex", "31"}, {"Mog", "3.8"}, {"Kit", "4.6"}, {"Bo", "29.5"}, {"Max", "30.2"}, {"Pip", "4.3"},
	}}
	result, err := cluster.Fit(context.Background(), pets, cluster.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range result.Clusters {
		fmt.Println(c.ID, c.Size, c.Label)
	}
	// Output:
	// 1 4 kilograms ≈ 4.2
	// 2 3 kilograms ≈ 30.2
}

func fit(t *testing.T, cells *source.Table, o cluster.Options) (r *cluster.Result, labels []int, files []byte) {
	t.Helper()
	r, err := cluster.Fit(t.Context(), cells, o)
	if err != nil {
		t.Fatal(err)
	}
	labels, files = check(t, cells, r)
	return r, labels, files
}

// check tests what must hold of every result and its files.
func check(t *testing.T, cells *source.Table, r *cluster.Result) (labels []int, files []byte) {
	t.Helper()
	var err error
	sizes := make([]int, len(r.Clusters))
	for _, row := range r.Rows {
		if labels = append(labels, row.Cluster); !(row.Probability >= 0 && row.Probability <= 1) {
			t.Fatalf("row %+v", row)
		}
		sizes[row.Cluster-1]++
	}
	for k, c := range r.Clusters {
		if c.ID != k+1 || c.Size != sizes[k] || c.Size == 0 || k > 0 && c.Size > sizes[k-1] || len(labels) != len(cells.Rows) {
			t.Fatalf("cluster %+v, for sizes %v", c, sizes)
		}
	}
	var csv, text, svg bytes.Buffer
	if err := errors.Join(r.WriteCSV(&csv), r.WriteJSON(&text), r.WriteSVG(&svg)); err != nil || !json.Valid(text.Bytes()) {
		t.Fatal(err, &text)
	}
	files = slices.Concat(csv.Bytes(), text.Bytes(), svg.Bytes())
	if bytes.Contains(files, []byte("NaN")) || bytes.Contains(files, []byte("Inf")) || bytes.Contains(files, []byte("%!")) {
		t.Fatalf("%s", files)
	}
	for decoder := xml.NewDecoder(&svg); err == nil; {
		_, err = decoder.Token()
	}
	if err != io.EOF {
		t.Fatal(err)
	}
	return labels, files
}

// groups returns a table whose row i is in group i%3, with the cells that row makes.
func groups(n int, header string, row func(k float64, rng *rand.Rand) string) (cells *source.Table, truth []int) {
	rng := rand.New(rand.NewPCG(1, 1))
	cells = &source.Table{Name: "t.csv", Header: strings.Split(header, "|")}
	for i := range n {
		cells.Rows, truth = append(cells.Rows, strings.Split(row(float64(i%3), rng), "|")), append(truth, i%3)
	}
	return cells, truth
}

func plain(k float64, rng *rand.Rand) string {
	return fmt.Sprintf("%.3f|%.1f", 10*k+rng.NormFloat64(), 1000*(10*k*(2-k)+rng.NormFloat64()))
}

func TestEveryAlgorithmFindsGroupsAndRepeatsItself(t *testing.T) {
	cells, truth := groups(60, "x|y", plain)
	cells.Rows[4][1] = ""
	for _, algorithm := range cluster.Algorithms() {
		o := cluster.Options{Algorithm: algorithm, Sweeps: 40, Chains: 2}
		r, labels, files := fit(t, cells, o)
		if ari := summary.ARI(labels, truth); ari < 0.95 || r.Fit.Algorithm != algorithm || labels[4] != labels[1] {
			t.Errorf("%s: ARI %v", algorithm, ari)
		}
		if _, _, again := fit(t, cells, o); !bytes.Equal(files, again) {
			t.Errorf("%s: two runs differ", algorithm)
		}
	}
}

func TestAwkwardColumns(t *testing.T) {
	for _, c := range []struct {
		name, header string
		rows         int
		row          func(k float64, rng *rand.Rand) string
	}{
		{"far from 0", "<x>&", 90, func(k float64, rng *rand.Rand) string { return fmt.Sprintf("%.3f", 1e11+20*k+rng.NormFloat64()) }},
		{"tiny", "x", 90, func(k float64, rng *rand.Rand) string { return fmt.Sprint(1e-30 * (20*k + rng.NormFloat64())) }},
		{"rounded", "x|y", 600, func(k float64, rng *rand.Rand) string {
			return fmt.Sprintf("%.0f|%.0f", 9*k+rng.NormFloat64(), 10+2*rng.NormFloat64())
		}},
		{"collinear", "x|y|twice", 90, func(k float64, rng *rand.Rand) string {
			x := 12*k + rng.NormFloat64()
			return fmt.Sprint(x, "|", rng.NormFloat64(), "|", 2*x)
		}},
		{"categories", "a|b|c|d|e", 90, func(k float64, rng *rand.Rand) string {
			cells := slices.Repeat([]string{fmt.Sprint("level ", k)}, 5)
			cells[rng.IntN(5)] = ""
			return strings.Join(cells, "|")
		}},
		{"a hole in every row, and more rows than the pilot takes", "a|b|c", 2400, func(k float64, rng *rand.Rand) string {
			var cells []string
			for range 3 {
				cells = append(cells, fmt.Sprint(10*k+rng.NormFloat64()))
			}
			cells[rng.IntN(3)] = "NA"
			return strings.Join(cells, "|")
		}},
	} {
		if testing.Short() && c.rows > 100 {
			continue
		}
		cells, truth := groups(c.rows, c.header, c.row)
		if r, labels, _ := fit(t, cells, cluster.Options{Sweeps: 40, Chains: 2}); summary.ARI(labels, truth) < 0.95 {
			t.Errorf("%s: ARI %v, %d clusters", c.name, summary.ARI(labels, truth), len(r.Clusters))
		}
	}
}

func TestATiedValueIsNoCluster(t *testing.T) {
	rating := func(x float64) float64 { return min(max(math.Round(x), 1), 7) }
	for name, c := range map[string]struct {
		clusters int
		row      func(k, a, b float64) []any
	}{
		"a floor":          {1, func(_, a, b float64) []any { return []any{max(a, 0), b} }},
		"a heap":           {1, func(_, a, b float64) []any { return []any{math.Round(40 + 9*a*math.Floor(min(math.Abs(2*a), 1))), b} }},
		"ceilings":         {1, func(_, a, b float64) []any { return []any{rating(6 + 2*a), rating(6.5 + a + b)} }},
		"opposite ratings": {3, func(k, a, b float64) []any { return []any{rating(0.5 + 3.5*k + a/2), rating(1 + 7*k*(2-k) + b)} }},
	} {
		cells, _ := groups(240, "x|y", func(k float64, rng *rand.Rand) string {
			return fmt.Sprintf("%.3f|%.3f", c.row(k, rng.NormFloat64(), rng.NormFloat64())...)
		})
		o := cluster.Options{Sweeps: 60, Chains: 2, Selection: cluster.Selection{Numeric: cells.Header}}
		if r, _, _ := fit(t, cells, o); len(r.Clusters) != c.clusters || !strings.Contains(fmt.Sprint(r.Notes), "as rounded") {
			t.Errorf("%s: %d clusters, and notes %q", name, len(r.Clusters), r.Notes)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	cells, _ := groups(60, "x|y", func(k float64, rng *rand.Rand) string { return fmt.Sprint(rng.IntN(3)+2*int(k), "|", rng.Float64()) })
	cells.Rows[0][1] = ""
	calls := 0
	o := cluster.Options{Sweeps: 20, Progress: func(done, total int) {
		if calls++; done != (calls-1)%160+1 || total != 160 {
			t.Errorf("call %d says %d of %d", calls, done, total)
		}
	}}
	r, _, files := fit(t, cells, o)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if _, _, again := fit(t, cells, o); !bytes.Equal(files, again) || r.Fit.Chains+r.Fit.ChainsLeftOut != 8 {
		t.Errorf("one thread gives other files, of %d chains", r.Fit.Chains)
	}
}

// Groups 0 and 2 differ only in x, so a row of theirs without x could be in either.
func TestAMissingCellLeavesDoubt(t *testing.T) {
	cells, _ := groups(150, "x|y", plain)
	cells.Rows[0] = []string{"", "0"}
	for _, algorithm := range []string{"split-merge", "variational"} {
		r, _, _ := fit(t, cells, cluster.Options{Algorithm: algorithm, Sweeps: 150, Chains: 2})
		if doubtful, sure := r.Rows[0].Probability, r.Rows[1].Probability; doubtful < 0.4 || doubtful > 0.7 || sure < 0.9 {
			t.Errorf("%s: probabilities %v and %v", algorithm, doubtful, sure)
		}
	}
}

func TestTruncationMakesRoomForAlpha(t *testing.T) {
	cells, _ := groups(90, "x", func(k float64, rng *rand.Rand) string { return fmt.Sprint(5*k + rng.NormFloat64()) })
	meanClusters := func(algorithm string) (mean float64) {
		r, _, _ := fit(t, cells, cluster.Options{Algorithm: algorithm, Alpha: 100, Sweeps: 80, Chains: 1})
		for k, share := range r.Fit.Clusters {
			mean += float64(k) * share
		}
		return mean
	}
	if got, want := meanClusters("blocked"), meanClusters("neal3"); math.Abs(got-want) > 4 {
		t.Errorf("%.1f clusters a draw, and an exact sampler has %.1f", got, want)
	}
	for _, algorithm := range []string{"blocked", "variational"} {
		if err := (cluster.Options{Algorithm: algorithm, Alpha: 1e10}).Validate(); !strings.Contains(fmt.Sprint(err), "at most 100") {
			t.Errorf("%s: got %v", algorithm, err)
		}
	}
}

func TestAlphaFollowsItsPrior(t *testing.T) {
	cells, _ := groups(30, "x|y", plain)
	o := cluster.Options{AlphaPrior: dpmm.GammaPrior{Shape: 9000, Rate: 500}, Sweeps: 20, Chains: 1}
	for _, o.Algorithm = range []string{"split-merge", "slice", "blocked", "variational"} {
		if r, _, _ := fit(t, cells, o); r.Fit.Alpha < 17 || r.Fit.Alpha > 19 {
			t.Errorf("%s: α is %v under a narrow prior at 18", o.Algorithm, r.Fit.Alpha)
		}
	}
	if o.Algorithm = "sugs"; o.Validate() == nil {
		t.Error("sugs took a prior that it cannot use")
	}
}

func TestAFitThatIsCutShortHasNotSettled(t *testing.T) {
	cells, _ := groups(60, "x|y", plain)
	for _, algorithm := range []string{"split-merge", "variational"} {
		for sweeps, want := range map[int]bool{1: false, 200: true} {
			if r, _, _ := fit(t, cells, cluster.Options{Algorithm: algorithm, Sweeps: sweeps, Chains: 2}); r.Fit.Settled != want {
				t.Errorf("%s, %d sweeps: %+v", algorithm, sweeps, r.Fit)
			}
		}
	}
}

func TestOneGroupIsOneCluster(t *testing.T) {
	for _, n := range []int{1, 2, 200} {
		cells, _ := groups(n, "x|y|z", func(_ float64, rng *rand.Rand) string {
			x := rng.NormFloat64()
			return fmt.Sprint(x, "|", x+rng.NormFloat64(), "|", rng.NormFloat64())
		})
		if r, _, _ := fit(t, cells, cluster.Options{Sweeps: 100, Chains: 2}); len(r.Clusters) != 1 {
			t.Errorf("%d rows: %d clusters", n, len(r.Clusters))
		}
	}
}

// Whatever a small table holds, the answer is a sound result or an error that names it.
func TestAnySmallTable(t *testing.T) {
	values := []string{"", "0", "0", "1", "1", "2.5", "-7.25", "1e99", "1e-99", "1000000.5"}
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 130 {
		cells := &source.Table{Name: "t.csv", Header: []string{"a", "b", "c", "d"}[:1+rng.IntN(4)]}
		for range 1 + rng.IntN(7) {
			var row []string
			for range cells.Header {
				row = append(row, values[rng.IntN(len(values))])
			}
			cells.Rows = append(cells.Rows, row)
		}
		o := cluster.Options{Algorithm: cluster.Algorithms()[trial%len(cluster.Algorithms())], Sweeps: 1 + rng.IntN(8), Chains: 1 + trial%2}
		if r, err := cluster.Fit(t.Context(), cells, o); err == nil {
			check(t, cells, r)
		} else if !strings.HasPrefix(err.Error(), "t.csv") {
			t.Errorf("%v: %v", cells.Rows, err)
		}
	}
}

func TestClassicTables(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	run := func(name string, label int, o cluster.Options) ([]int, []int) {
		cells, err := source.ReadTable(t.Context(), testenv.Shared(t, "data/numeric/"+name), source.Options{})
		if err != nil {
			t.Fatal(err)
		}
		o.Selection.Ignore = append(o.Selection.Ignore, cells.Header[label])
		_, labels, _ := fit(t, cells, o)
		var classes []string
		for _, row := range cells.Rows {
			classes = append(classes, row[label])
		}
		truth, _ := relabel.ByAppearance(classes)
		return labels, truth
	}
	quick := cluster.Options{Sweeps: 60, Chains: 2}
	// alone reports whether the rows from i to j are a cluster.
	alone := func(labels []int, i, j int) bool {
		return slices.Min(labels[i:j]) == slices.Max(labels[i:j]) && !slices.Contains(slices.Concat(labels[:i], labels[j:]), labels[i])
	}
	if labels, _ := run("galaxies.csv", 0, quick); !alone(labels, 0, 7) || !alone(labels, 79, 82) {
		t.Errorf("galaxies: the slowest seven and the fastest three are not clusters: %v", labels)
	}
	if labels, _ := run("iris.csv", 5, quick); !alone(labels, 0, 50) {
		t.Errorf("iris: setosa is not a cluster: %v", labels)
	}
	if labels, truth := run("wine.csv", 0, quick); summary.ARI(labels, truth) < 0.8 {
		t.Errorf("wine: ARI %v", summary.ARI(labels, truth))
	}
	if labels, truth := run("biopsy.csv", 11, quick); summary.ARI(labels, truth) < 0.7 || slices.Max(labels) > 6 {
		t.Errorf("biopsy: ARI %v, %d clusters", summary.ARI(labels, truth), slices.Max(labels))
	}
	body := cluster.Selection{Ignore: []string{"sport"}}
	one, _ := run("ais.csv", 12, cluster.Options{Selection: body, Seed: 1})
	if other, _ := run("ais.csv", 12, cluster.Options{Selection: body, Seed: 4}); summary.ARI(one, other) < 0.8 {
		t.Errorf("ais: ARI %v between two seeds", summary.ARI(one, other))
	}
}

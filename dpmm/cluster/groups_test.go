package cluster_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/cluster"
)

// Both sites have the middle cluster, and each has one of its own. The last two
// rows lie halfway between those own clusters in all that is known of them, so
// only their sites can place them.
func TestGroupsShareClusters(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	cells := &source.Table{Name: "t.csv", Header: []string{"x", "site", "y"}}
	for i := range 200 {
		x, y := 0.0, 12.0
		if i%4 >= 2 {
			x, y = float64(24*(i%2)-12), 0
		}
		cells.Rows = append(cells.Rows, []string{fmt.Sprint(x + rng.NormFloat64()), []string{"east", "west"}[i%2], fmt.Sprint(y + rng.NormFloat64())})
	}
	cells.Rows = append(cells.Rows, []string{"", "east", "0"}, []string{"", "west", "0"})
	for _, algorithm := range []string{"", "neal2", "neal8"} {
		r, err := cluster.Fit(context.Background(), cells, cluster.Options{GroupField: "site", Algorithm: algorithm, Sweeps: 50, Chains: 2, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		const want = "group,cluster,rows,share\neast,1,50,0.49505\neast,2,51,0.50495\nwest,1,50,0.49505\nwest,3,51,0.50495\n"
		if err := r.WriteGroups(&text); err != nil || text.String() != want || len(r.Columns) != 2 || !(r.Fit.Gamma > 0) {
			t.Errorf("%q: got %s%v, %+v", algorithm, &text, err, r.Fit)
		}
	}

	cells.Rows[3][1] = ""
	for algorithm, want := range map[string]string{"": `line 5, column "site"`, "slice": "slice cannot fit groups"} {
		if _, err := cluster.Fit(context.Background(), cells, cluster.Options{GroupField: "site", Algorithm: algorithm}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

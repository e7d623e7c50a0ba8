package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// doubts is what the chains of a table command leave uncertain.
type doubts struct {
	sweeps, chains int
	leftOut        int // chains far below the best
	settled        bool
	agreement      *float64 // nil without several chains
	firm, loose    []string // the clusters that hold, and the others
}

func (d *doubts) add(cluster int, holds *bool) {
	if holds == nil || *holds {
		d.firm = append(d.firm, strconv.Itoa(cluster))
	} else {
		d.loose = append(d.loose, strconv.Itoa(cluster))
	}
}

func (d *doubts) print(cmd *cobra.Command) {
	const leastAgreement = 0.8 // as for Settled
	switch {
	case d.agreement != nil && *d.agreement < leastAgreement:
		warn(cmd, "the %d chains disagree (adjusted Rand index %.2f), so another seed may give other clusters; %s. More --chains and --sweeps steady the answer",
			d.chains, *d.agreement, d.whichHold())
		return
	case d.chains == 1 && d.leftOut > 0:
		warn(cmd, "the fit has not settled: only one of %d chains reached the best log posterior, so better clusters may exist. Try more --chains and --sweeps", 1+d.leftOut)
	case d.chains == 1:
		warn(cmd, "one chain cannot show that the fit has settled; use --chains 2 or more")
	case !d.settled:
		warn(cmd, "the fit had not settled after %s; more --sweeps may change the clusters", prose.Count(d.sweeps, "sweep"))
	}
	if d.loose != nil {
		fmt.Fprintf(cmd.OutOrStdout(), "\nThe %d chains mostly agree: %s.\n", d.chains, d.whichHold())
	}
}

func (d *doubts) whichHold() string {
	switch {
	case d.firm == nil:
		return "no cluster holds from chain to chain"
	case d.loose == nil:
		return "each cluster holds in most of them"
	case len(d.firm) == 1:
		return "cluster " + d.firm[0] + " holds, but not " + andList(d.loose)
	}
	return "clusters " + andList(d.firm) + " hold, but not " + andList(d.loose)
}

// andList writes "a, b and c", and counts those beyond twenty.
func andList(items []string) string {
	const most = 20
	if len(items) > most {
		items = append(items[:most:most], prose.Count(len(items)-most, "other"))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

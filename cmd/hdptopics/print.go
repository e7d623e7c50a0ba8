package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/rivo/uniseg"
	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func printNotes(w io.Writer, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(w, "-", oneLine(note))
	}
}

// printSummary says what was read and how the fit went.
func printSummary(cmd *cobra.Command, m *hdptopics.Model, notes []string) {
	out, t, r := cmd.OutOrStdout(), m.Totals(), m.Run()
	printNotes(out, notes)
	fmt.Fprintf(out, "Fitted %s%s: %s of %s.\n",
		prose.Count(t.Documents, "document"), leftOut(t), prose.Count(t.Tokens, "token"), prose.Count(t.Vocabulary, "word"))
	ending := "the chain had settled"
	if !r.Settled {
		ending = "the chain had not settled, and more --sweeps may change them"
	}
	topics := prose.Count(len(m.Topics()), "topic")
	if fitted := len(m.Unedited().Topics()); fitted > len(m.Topics()) {
		topics += fmt.Sprintf(", merged from %s,", prose.Number(fitted))
	}
	if len(r.Chains) > 1 {
		ending += ". It was pooled with " + prose.Count(len(r.Chains)-1, "other")
	}
	fmt.Fprintf(out, "%s after %s; %s.\n", topics, prose.Count(r.Sweeps, "sweep"), ending)
	if len(r.Chains) == 1 || !cmd.Flags().Changed("chains") {
		return
	}
	fmt.Fprintf(out, "\n%5s %7s %7s %15s\n", "chain", "sweeps", "topics", "log posterior")
	for i, c := range r.Chains {
		fmt.Fprintf(out, "%5d %7d %7d %15.1f", i+1, len(c.Trace), c.Last().Topics, c.LogPosterior)
		if i == r.Kept {
			fmt.Fprint(out, "  kept")
		}
		fmt.Fprintln(out)
	}
	if r.LogJoint.RHat > 0 {
		fmt.Fprintf(out, "R-hat %.2f and effective sample size %.0f for the log joint; %.2f and %.0f for the number of topics.\n",
			r.LogJoint.RHat, r.LogJoint.EffectiveSize, r.Topics.RHat, r.Topics.EffectiveSize)
	}
	if max(r.LogJoint.RHat, r.Topics.RHat) > 1.1 {
		fmt.Fprintln(out, "The chains differ (R-hat is over 1.1): rely on the topics whose stability is high.")
	}
}

// leftOut lists, in brackets, the documents that have no part in a fit.
func leftOut(t hdptopics.Totals) string {
	var parts []string
	for i, n := range []int{t.Duplicates, t.Empty, t.Unreadable} {
		if n > 0 {
			parts = append(parts, prose.Number(n)+" "+[]string{"duplicate", "empty", "unreadable"}[i])
		}
	}
	if parts == nil {
		return ""
	}
	return " (besides " + strings.Join(parts, ", ") + ")"
}

// A layout limits a table of topics. With 0 words, a row has as many as fit.
type layout struct{ rows, words int }

var mainTopics = layout{rows: 20}

const lineWidth = 100

// titleBeforeWords leaves out a label that is itself a list of words.
func titleBeforeWords(name, label string) string {
	if name == "" && strings.Contains(label, ", ") {
		return ""
	}
	return oneLine(cmp.Or(name, label)) + ": "
}

func printTopics(cmd *cobra.Command, m *hdptopics.Model, topics []hdptopics.Topic, l layout) {
	out, shown := cmd.OutOrStdout(), min(len(topics), l.rows)
	header := fmt.Sprintf("%5s %6s %9s", "topic", "share", "documents")
	if topics[0].Stability != nil {
		header += " stability"
	}
	fmt.Fprintf(out, "\n%s  label and words\n", header)
	for _, t := range topics[:shown] {
		line := fmt.Sprintf("%5d %6s %9s", t.ID, prose.Percent(t.Share), prose.Number(t.Documents))
		if t.Stability != nil {
			line += fmt.Sprintf(" %9.2f", *t.Stability)
		}
		separator := "  "
		if t.New {
			separator += "(new) "
		}
		if t.Vague {
			separator += "(vague) "
		}
		separator += titleBeforeWords(t.Name, t.Label)
		for i, w := range m.Words(t.ID, cmp.Or(l.words, 10)) {
			longer := line + separator + oneLine(w.Word)
			if i > 0 && l.words == 0 && uniseg.StringWidth(longer) > lineWidth {
				break
			}
			line, separator = longer, ", "
		}
		fmt.Fprintln(out, line)
	}
	if rest := topics[shown:]; len(rest) > 0 {
		share := 0.0
		for _, t := range rest {
			share += t.Share
		}
		fmt.Fprintf(out, "%5s %6s %9s  in %s; 'hdptopics show' lists them all\n", "...", prose.Percent(share), "", prose.Count(len(rest), "smaller topic"))
	}
}

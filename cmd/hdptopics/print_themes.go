package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"
	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// printAnswer says what the documents are about: the themes or, if those are
// just the topics, the topics.
func printAnswer(cmd *cobra.Command, m *hdptopics.Model) {
	if themed(m) {
		printThemes(cmd, m)
		fmt.Fprintln(cmd.OutOrStdout(), "'hdptopics show' opens a theme into its topics, and a topic into its documents.")
	} else {
		printTopics(cmd, m, m.TopicsBySize(), mainTopics)
	}
	printWeakness(cmd, m)
}

// themed reports whether the themes say more than the topics do.
func themed(m *hdptopics.Model) bool {
	return len(m.Themes()) != len(m.Topics()) || slices.ContainsFunc(m.Themes(), func(t hdptopics.Theme) bool { return t.Name != "" })
}

func printWeakness(cmd *cobra.Command, m *hdptopics.Model) {
	if m.Weak() != "" {
		fmt.Fprintf(cmd.OutOrStdout(), "\n%s\n", m.Weak())
	}
}

func printThemes(cmd *cobra.Command, m *hdptopics.Model) {
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "\n%5s %6s %9s %9s  %s\n", "theme", "share", "documents", "stability", "label, top words and largest topics")
	for _, t := range m.Themes() {
		fmt.Fprintf(out, "%5d %6s %9s %9.2f  %s%s\n", t.ID, prose.Percent(t.Share), prose.Number(t.Documents), t.Stability, oneLine(t.Title()), unstableMark(t))
		if t.Summary != "" {
			fmt.Fprintf(out, "%*s%s\n", themeIndent, "", oneLine(t.Summary))
		}
		if len(t.Topics) > 0 {
			fmt.Fprintf(out, "%*s%s\n", themeIndent, "", themeWords(m, t, 7))
		}
		if len(t.Topics) != 1 {
			fmt.Fprintf(out, "%*s%s\n", themeIndent, "", largestTopics(m, t))
		}
	}
	if slices.ContainsFunc(m.Themes(), hdptopics.Theme.Unstable) {
		fmt.Fprintln(out, "Another seed may split an unstable theme, merge it, or give it other documents.")
	}
}

const themeIndent = 36

func unstableMark(t hdptopics.Theme) string {
	if t.Unstable() {
		return " (unstable)"
	}
	return ""
}

func themeWords(m *hdptopics.Model, t hdptopics.Theme, n int) string {
	var commonest []string
	for _, w := range m.ThemeWords(t.ID, n) {
		commonest = append(commonest, w.Word)
	}
	return oneLine(strings.Join(commonest, ", "))
}

// withoutTopics describes a seed's theme that has no topic.
func withoutTopics(t hdptopics.Theme) string {
	if t.Documents == 0 {
		return "empty: the documents do not support it"
	}
	return fmt.Sprintf("the theme of %s with its words, which formed no topic", prose.Count(t.Documents, "document"))
}

// largestTopics lists as many of a theme's clear topics as fit on a line.
func largestTopics(m *hdptopics.Model, t hdptopics.Theme) string {
	if len(t.Topics) == 0 {
		return withoutTopics(t)
	}
	line := prose.Count(len(t.Topics), "topic")
	separator := ": "
	for _, id := range t.Topics {
		topic := m.Topics()[id-1]
		if topic.Vague {
			continue
		}
		longer := line + separator + oneLine(topic.Title())
		if separator != ": " && themeIndent+uniseg.StringWidth(longer) > lineWidth+20 {
			return line + "; …"
		}
		line, separator = longer, "; "
	}
	return line
}

func showTheme(cmd *cobra.Command, m *hdptopics.Model, t hdptopics.Theme, words int) {
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "Theme %d: %s\n", t.ID, oneLine(t.Title()))
	printSummaryLine(out, t.Summary)
	if len(t.Topics) == 0 {
		fmt.Fprintf(out, "It is %s.\n", withoutTopics(t))
		return
	}
	fmt.Fprintf(out, "%s of the words: %s; the main theme of %s; stability %.2f%s\n",
		prose.Percent(t.Share), prose.Count(t.Tokens, "token"), prose.Count(t.Documents, "document"), t.Stability, unstableMark(t))
	fmt.Fprintln(out, "Words:", themeWords(m, t, cmp.Or(words, 12)))
	topics := make([]hdptopics.Topic, len(t.Topics))
	for i, id := range t.Topics {
		topics[i] = m.Topics()[id-1]
	}
	printTopics(cmd, m, topics, layout{len(topics), words})
	printExamples(out, t.Examples)
}

// themesFlag adds --themes.
func themesFlag(cmd *cobra.Command, n *int, otherwise string) {
	cmd.Flags().Var(above0(n), "themes", "group the topics into `N` themes (default: "+otherwise+")")
}

// checkCounts warns if a number of topics or themes that was asked for could not be had.
func checkCounts(cmd *cobra.Command, m *hdptopics.Model, topics, themes int) {
	if found := len(m.Topics()); found < topics {
		warn(cmd, "the documents fill only %s, not %d", prose.Count(found, "topic"), topics)
	}
	switch found := len(m.Themes()); {
	case found < themes:
		warn(cmd, "%s make only %s, not %d", prose.Count(len(m.Topics()), "topic"), prose.Count(found, "theme"), themes)
	case found > themes && themes > 0:
		warn(cmd, "there are %s, not %d, since named ones stay whole", prose.Count(found, "theme"), themes)
	}
}

package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/naming"
	"github.com/hdptopics/hdptopics/namer"
)

// A nameSource is the language model of --namer, if there is one.
type nameSource struct {
	model string
	chat  *namer.Chat

	bar   progress
	asked int
}

func (n *nameSource) flag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&n.model, "namer", "", "ask the language `MODEL` at $OPENAI_BASE_URL for names and summaries")
}

// open checks the flag and says what will be sent, before any long work.
func (n *nameSource) open(cmd *cobra.Command) (err error) {
	if !cmd.Flags().Changed("namer") {
		return nil
	}
	address := os.Getenv("OPENAI_BASE_URL")
	if address == "" {
		return usagef("--namer needs the server's address in OPENAI_BASE_URL, such as http://localhost:11434/v1 for Ollama")
	}
	if n.chat, err = namer.NewChat(address, os.Getenv("OPENAI_API_KEY"), n.model); err != nil {
		return usagef("--namer with OPENAI_BASE_URL: %v", err)
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "Names will come from %s. For each theme and larger topic, it is sent labels, top words and the start of up to %d documents.\n",
		oneLine(n.chat.String()), naming.Examples)
	return nil
}

// Name asks the language model, and shows the progress.
func (n *nameSource) Name(ctx context.Context, s namer.Subject) (namer.Answer, error) {
	n.asked++
	n.bar.show(n.asked, 0, "name %d: the %s %s", n.asked, s.Kind, oneLine(s.Label))
	return n.chat.Name(ctx, s)
}

// name returns the model with the names that could be had, and says which are
// missing. The model will be in dir.
func (n *nameSource) name(cmd *cobra.Command, m *hdptopics.Model, dir string) *hdptopics.Model {
	if n.chat == nil {
		named := slices.ContainsFunc(m.Topics(), func(t hdptopics.Topic) bool { return t.NamedBy == naming.ByNamer }) ||
			slices.ContainsFunc(m.Themes(), func(t hdptopics.Theme) bool { return t.NamedBy == naming.ByNamer })
		if missing := unnamed(m); named && missing != "" {
			fmt.Fprintf(cmd.ErrOrStderr(), "The namer has given no name to %s. To ask it, run 'hdptopics export %s --namer MODEL'.\n", missing, dir)
		}
		return m
	}
	m, err := m.WithNames(cmd.Context(), n, n.model)
	n.bar.clear()
	if err == nil {
		return m
	}
	warn(cmd, "%s", plain(err))
	if missing := unnamed(m); missing != "" {
		warn(cmd, "names are missing for %s, which keep their labels", missing)
	}
	warn(cmd, "to ask again for the rest, run 'hdptopics export %s --namer %s'", dir, n.model)
	cmd.SetContext(context.WithoutCancel(cmd.Context())) // Ctrl-C ends the asking, and the results are still written
	return m
}

// unnamed lists the themes and larger topics that have no name.
func unnamed(m *hdptopics.Model) string {
	var themes, topics []int
	for _, t := range m.Themes() {
		if t.Name == "" {
			themes = append(themes, t.ID)
		}
	}
	for _, t := range m.Topics() {
		if t.Name == "" && t.Share >= naming.LargeShare {
			topics = append(topics, t.ID)
		}
	}
	return strings.Join(slices.DeleteFunc([]string{listIDs("theme", themes), listIDs("topic", topics)}, func(s string) bool { return s == "" }), " and ")
}

// listIDs writes "topics 1-4, 7".
func listIDs(kind string, ids []int) string {
	var runs []string
	for i, j := 0, 0; i < len(ids); i = j {
		for j = i + 1; j < len(ids) && ids[j] == ids[j-1]+1; {
			j++
		}
		if runs = append(runs, fmt.Sprint(ids[i])); j > i+1 {
			runs[len(runs)-1] += fmt.Sprint("-", ids[j-1])
		}
	}
	switch len(ids) {
	case 0:
		return ""
	case 1:
		return kind + " " + runs[0]
	}
	return kind + "s " + strings.Join(runs, ", ")
}

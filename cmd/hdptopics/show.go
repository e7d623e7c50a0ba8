package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

func init() { commands = append(commands, showCommand) }

func showCommand() *cobra.Command {
	var theme, topic, words int
	var document string
	cmd := &cobra.Command{
		Use:   "show MODEL [TOPIC]",
		Short: "Print the themes and topics, or one theme, topic or document",
		Example: `  hdptopics show out                    every theme and topic
  hdptopics show out --theme 2          theme 2: its topics and examples
  hdptopics show out 3                  topic 3: its words and examples
  hdptopics show out --document 58597   a document, and each word's topic`,
		Args: needs("MODEL", "[TOPIC]"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 && (topic > 0 || above0(&topic).Set(args[1]) != nil) {
				return usagef("want one topic number, not %q; for a document, use --document", args[1])
			}
			if topic > 0 && cmd.Flags().Changed("document") {
				return usagef("give a topic or --document, not both")
			}
			if theme > 0 && (topic > 0 || cmd.Flags().Changed("document")) {
				return usagef("give --theme, a topic or --document: one of them")
			}
			m, err := hdptopics.Load(args[0])
			switch {
			case err != nil:
				return err
			case cmd.Flags().Changed("document"):
				return showDocument(cmd, m, document)
			case theme > len(m.Themes()):
				return fmt.Errorf("there is no theme %d: the model has %s", theme, prose.Count(len(m.Themes()), "theme"))
			case theme > 0:
				showTheme(cmd, m, m.Themes()[theme-1], words)
			case topic > len(m.Topics()):
				return fmt.Errorf("there is no topic %d: the model has %s", topic, prose.Count(len(m.Topics()), "topic"))
			case topic > 0:
				showTopic(cmd, m, m.Topics()[topic-1], cmp.Or(words, 20))
			default:
				printSummary(cmd, m, m.Notes())
				if themed(m) {
					printThemes(cmd, m)
				}
				printTopics(cmd, m, m.TopicsBySize(), layout{len(m.Topics()), words})
				printWeakness(cmd, m)
			}
			return nil
		},
	}
	cmd.Flags().Var(above0(&theme), "theme", "print theme `N`, with its topics")
	cmd.Flags().Var(above0(&topic), "topic", "print topic `N`, as the argument TOPIC does")
	cmd.Flags().StringVar(&document, "document", "", "print the document with this `ID`")
	cmd.Flags().Var(above0(&words), "words", "print `N` words of a topic (default: a line's worth, or 20 for one topic)")
	return cmd
}

func showTopic(cmd *cobra.Command, m *hdptopics.Model, t hdptopics.Topic, words int) {
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "Topic %d: %s\n", t.ID, oneLine(t.Title()))
	printSummaryLine(out, t.Summary)
	fmt.Fprintf(out, "%s of the words: %s; the main topic of %s",
		prose.Percent(t.Share), prose.Count(t.Tokens, "token"), prose.Count(t.Documents, "document"))
	if t.Stability != nil {
		fmt.Fprintf(out, "; stability %.2f", *t.Stability)
	}
	if t.New {
		fmt.Fprint(out, "; new in the last update")
	}
	if t.Vague {
		fmt.Fprint(out, "; vague")
	}
	fmt.Fprintf(out, "\nIn theme %d: %s", t.Theme, oneLine(m.Themes()[t.Theme-1].Title()))
	fmt.Fprintf(out, "\n\n%9s %6s  %s\n", "count", "share", "word")
	for _, w := range m.Words(t.ID, words) {
		fmt.Fprintf(out, "%9s %6s  %s\n", prose.Number(w.Count), prose.Percent(w.Probability), oneLine(w.Word))
	}
	printExamples(out, t.Examples)
}

func printSummaryLine(out io.Writer, summary string) {
	if summary != "" {
		fmt.Fprintln(out, oneLine(summary))
	}
}

func printExamples(out io.Writer, examples []hdptopics.Example) {
	if len(examples) > 0 {
		fmt.Fprintln(out, "\nExamples:")
	}
	for _, e := range examples {
		fmt.Fprintf(out, "  [%s] %s\n", oneLine(e.ID), oneLine(e.Text))
	}
}

func showDocument(cmd *cobra.Command, m *hdptopics.Model, id string) error {
	if m.Rows() == 0 {
		return errors.New("the model lists no documents")
	}
	for row, d := range m.Documents() {
		if d.ID == id || prose.Cell(d.ID) == id { // as documents.csv may have it
			printDocument(cmd, m, d, m.AppendTokens(nil, row))
			return nil
		}
	}
	first, _ := m.Document(0)
	return fmt.Errorf("no document has the id %q; the ids are in documents.csv, and the first is %q", id, first.ID)
}

func printDocument(cmd *cobra.Command, m *hdptopics.Model, d hdptopics.Document, tokens []hdptopics.Token) {
	out := cmd.OutOrStdout()
	about := []string{d.Status.String(), "from " + d.Source}
	if d.Group != "" {
		about = append(about, "group "+d.Group)
	}
	if !d.Time.IsZero() {
		about = append(about, d.Time.Format(time.RFC3339))
	}
	fmt.Fprintf(out, "Document %s (%s)\n%s\n", oneLine(d.ID), oneLine(strings.Join(about, ", ")), oneLine(d.Excerpt))
	if d.Topic == 0 {
		return
	}
	fmt.Fprintf(out, "\nMain theme %d: %s", d.Theme, oneLine(m.Themes()[d.Theme-1].Title()))
	fmt.Fprintf(out, "\nMain topic %d: %s (%s)\n\n%5s %6s  %s\n", d.Topic, oneLine(m.Topics()[d.Topic-1].Title()), prose.Percent(d.Share), "topic", "tokens", "label: words")
	terms := m.Vocabulary()
	for _, t := range d.Topics {
		var words []string
		for _, token := range tokens {
			if word := terms[token.Word].Word; token.Topic == t.Topic && len(words) < 12 && !slices.Contains(words, word) {
				words = append(words, word)
			}
		}
		fmt.Fprintf(out, "%5d %6d  %s: %s\n", t.Topic, t.Count, oneLine(m.Topics()[t.Topic-1].Title()), oneLine(strings.Join(words, ", ")))
	}
}

package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/crf"
)

func init() { commands = append(commands, fitCommand) }

func fitCommand() *cobra.Command {
	j := job{output: defaultOutput}
	var stopWordsFile, seedsFile string
	cmd := &cobra.Command{
		Use:   "fit PATH...",
		Short: "Find the topics of some documents",
		Long: `Fit reads documents, finds their themes and topics, and writes a report, word
clouds, tables and a model. A PATH is a file, a folder, or - for standard input.
Formats, encodings and languages are recognised by content.`,
		Example: `  hdptopics fit tweets/ -o out
  hdptopics fit articles/ --themes 10
  hdptopics fit survey.csv --text-field answer --by region,age --join
  hdptopics fit tweets/ --embed         also use what the texts mean
  hdptopics fit tweets/ --chains 4      say how stable each topic is
  hdptopics fit tweets/ --resume        go on after Ctrl-C`,
		Args: needs("PATH..."),
		RunE: func(cmd *cobra.Command, paths []string) error {
			if stopWordsFile != "" {
				lines, err := readLines(stopWordsFile)
				if err != nil {
					return err
				}
				for _, line := range lines {
					j.Text.StopWords = append(j.Text.StopWords, strings.Split(line, ",")...)
				}
			}
			if cmd.Flags().Changed("seeds") {
				var err error
				if j.Seeds, err = readSeeds(seedsFile); err != nil {
					return err
				}
			}
			j.Name = inputName(paths)
			m, err := j.run(cmd, paths, hdptopics.Fit)
			if err == nil {
				printSummary(cmd, m, m.Notes())
				checkCounts(cmd, m, j.Sampler.Topics, j.Themes)
				printAnswer(cmd, m)
				checkEffects(cmd, m, j.By)
				suggestEmbed(cmd, m)
				j.printNext(cmd, j.output)
			}
			return err
		},
	}
	j.flags(cmd, func() {
		f, o := cmd.Flags(), &j.Sampler
		themesFlag(cmd, &j.Themes, "the data decide")
		f.Var(above0(&o.Topics), "topics", "find `N` topics (default: the data decide)")
		f.StringVar(&seedsFile, "seeds", "", "look for the themes in `FILE`, a line 'name: word, word, two words' for each")
		j.embed.flag(f)
		j.join.flag(cmd)
		f.Var(above0(&o.Eta), "eta", "hold η at `X`: smaller gives more, narrower topics (default: by document length)")
		enumFlag(cmd, &o.Base, "base", "the prior on words", crf.LearnedBase, crf.FlatBase)
	})
	textFlags(cmd, &j.Text)
	cmd.Flags().StringVar(&stopWordsFile, "stop-words-file", "", "also drop the words in `FILE`, one a line")
	return cmd
}

// textFlags adds the flags that say how text becomes words.
func textFlags(cmd *cobra.Command, o *corpus.Options) {
	f := cmd.Flags()
	f.StringVar(&o.Language, "language", "", "treat the text as `NAMES`, such as german or en,de; or none (default: detect)")
	f.StringSliceVar(&o.StopWords, "stop-words", nil, "also drop these `WORDS`, separated by commas")
	f.BoolVar(&o.KeepMentions, "keep-mentions", false, "treat @names as words")
	f.BoolVar(&o.KeepEmoji, "keep-emoji", false, "treat emoji as words")
	f.BoolVar(&o.KeepDuplicates, "keep-duplicates", false, "count every retweet and copy")
	f.BoolVar(&o.NoStems, "no-stems", false, "keep the forms of a word apart")
	f.BoolVar(&o.NoPhrases, "no-phrases", false, "never join words such as \"new york\" into one term")
	f.BoolVar(&o.NoPassages, "no-passages", false, "fit a long document whole, not by its passages")
	f.Var(above0(&o.MinDocs), "min-docs", "drop words that are in fewer than `N` documents (default: by corpus size)")
	f.Var(above0(&o.MaxShare), "max-share", "drop words that are in over this `SHARE` of documents (default: mostly 0.5)")
}

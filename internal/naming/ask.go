package naming

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hdptopics/hdptopics/internal/fitted"
	"github.com/hdptopics/hdptopics/internal/grouping"
	"github.com/hdptopics/hdptopics/internal/text/prose"
	"github.com/hdptopics/hdptopics/namer"
)

// LargeShare is the share of all tokens from which a namer is asked about a topic.
const LargeShare = 0.01

// These keep a prompt under the 4,096 tokens at which some servers cut it.
const subjectWords, subjectTopics, subjectNeighbours = 15, 8, 15

// Asking stops after so many failures in a row.
const mostFailures, mostEmptyReplies = 2, 10

// Asked returns the naming of an unedited model, with a namer's answers for the
// themes and larger topics that it has not named before. The source tells one
// namer from another. Despite an error, the result holds all answers that came.
func (n *Naming) Asked(ctx context.Context, c *fitted.Counts, g *grouping.Grouping, ask namer.Namer, source string) (*Naming, error) {
	var failure error
	failures, emptyReplies, source := 0, 0, prose.Valid(source)
	for _, q := range questions(c, g) {
		at := n.answerFor(q.topics)
		if at >= 0 && n.Answers[at].Namer == source {
			continue
		}
		if ctx.Err() != nil || failures == mostFailures || emptyReplies == mostEmptyReplies {
			break
		}
		reply, err := ask.Name(ctx, n.subject(c, g, q))
		a := Answer{slices.Sorted(slices.Values(q.topics)), tidyName(reply.Name), prose.Line(reply.Summary, longestSummary), source}
		if err == nil && a.Name == "" {
			err = namer.ErrNoName
		}
		switch {
		case errors.Is(err, namer.ErrNoName):
			failure, failures, emptyReplies = err, 0, emptyReplies+1
		case err != nil:
			failure, failures = err, failures+1
		default:
			others := slices.DeleteFunc(slices.Clone(n.Answers), func(old Answer) bool { return slices.Equal(old.Topics, a.Topics) })
			n, failures, emptyReplies = n.Answered(g, append(others, a)), 0, 0
		}
	}
	if ctx.Err() != nil {
		failure = ctx.Err()
	}
	if failure != nil {
		return n, fmt.Errorf("the namer did not name everything: %w", failure)
	}
	return n, nil
}

// A question is about a theme, or else about one topic.
type question struct {
	theme  int
	topics []int
}

// questions has the themes first, since they matter most if the namer fails.
// A theme's only topic shares its answer.
func questions(c *fitted.Counts, g *grouping.Grouping) (all []question) {
	for i, t := range g.Themes {
		if len(t.Topics) > 0 {
			all = append(all, question{i + 1, t.Topics})
		}
	}
	for i, theme := range g.ThemeOf {
		if c.Share(i+1) >= LargeShare && len(g.Themes[theme-1].Topics) > 1 {
			all = append(all, question{0, []int{i + 1}})
		}
	}
	return all
}

func (n *Naming) subject(c *fitted.Counts, g *grouping.Grouping, q question) namer.Subject {
	var s namer.Subject
	var own Entry
	if q.theme > 0 {
		s.Kind, own = "theme", n.Themes[q.theme-1]
		for _, id := range first(g.Clearest(q.topics), subjectTopics) {
			s.Topics = append(s.Topics, n.Topics[id-1].Label)
		}
		for i, e := range n.Themes {
			if i+1 != q.theme {
				s.Neighbours = append(s.Neighbours, e.Title())
			}
		}
	} else {
		s.Kind, own = "topic", n.Topics[q.topics[0]-1]
		for _, id := range g.Themes[g.ThemeOf[q.topics[0]-1]-1].Topics {
			if id != q.topics[0] {
				s.Neighbours = append(s.Neighbours, n.Topics[id-1].Title())
			}
		}
	}
	s.Label, s.Neighbours = own.Label, first(s.Neighbours, subjectNeighbours)
	if languages := c.Lexicon.Languages(); len(languages) > 0 {
		s.Language = languages[0].String()
	}
	for _, w := range first(c.Together(q.topics), subjectWords) {
		s.Words = append(s.Words, prose.Valid(c.Lexicon.Cased(int(w.Word))))
	}
	for _, e := range own.Examples {
		s.Examples = append(s.Examples, e.Text)
	}
	return s
}

func first[T any](list []T, n int) []T { return list[:min(len(list), n)] }

package codebook

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Changes says how the edits of a later book differ from b's, a sentence each.
// Every name that is no longer shown is in one of them.
func (b Book) Changes(next Book) (changes []string) {
	say := func(format string, args ...any) { changes = append(changes, fmt.Sprintf(format, args...)) }
	for i, theme := range next.Shown {
		if was, now := b.themeTitle(theme), next.themeTitle(theme); slices.Contains(b.Shown, theme) && was != now {
			say("renamed theme %d from “%s” to “%s”", i+1, was, now)
		}
	}
	type move struct{ from, to Ref }
	for _, topics := range groupBy(b.ids, func(id int) move { return move{b.theme(id), next.theme(id)} }) {
		from, to := b.theme(topics[0]), next.theme(topics[0])
		what := fmt.Sprintf("%s of “%s”", listTopics(topics), b.themeTitle(from))
		if whole := !slices.Contains(next.Shown, from); from.Aside {
			what = listTopics(topics) + " back"
		} else if whole && !slices.ContainsFunc(slices.Collect(b.ids), func(id int) bool { return b.theme(id) == from && next.theme(id) != to }) {
			what = fmt.Sprintf("the whole theme “%s”", b.themeTitle(from))
		}
		switch number := slices.Index(next.Shown, to) + 1; {
		case from == to:
		case to.Aside:
			say("set aside %s", what)
		case !slices.Contains(b.Shown, to):
			say("moved %s into the new theme %d, “%s”", what, number, next.themeTitle(to))
		default:
			say("moved %s into theme %d, “%s”", what, number, next.themeTitle(to))
		}
	}
	for _, parts := range groupBy(b.ids, b.lead) {
		if len(groupBy(slices.Values(parts), next.lead)) > 1 {
			say("separated %s, which were “%s”", listTopics(parts), b.title(parts[0]))
		}
	}
	for _, parts := range groupBy(b.ids, next.lead) {
		var before []string
		for _, same := range groupBy(slices.Values(parts), b.lead) {
			before = append(before, "“"+b.title(same[0])+"”")
		}
		if now := next.title(parts[0]); len(before) > 1 {
			say("merged %s (%s) as “%s”", listTopics(parts), strings.Join(before, ", "), now)
		} else if now != b.title(parts[0]) {
			say("renamed %s from %s to “%s”", listTopics(parts), before[0], now)
		}
	}
	return changes
}

// listTopics names topics by their numbers in the codebook.
func listTopics(ids []int) string {
	const most = 8
	var numbers []string
	for _, id := range ids[:min(len(ids), most)] {
		numbers = append(numbers, strconv.Itoa(id))
	}
	switch list := strings.Join(numbers, ", "); {
	case len(ids) == 1:
		return "topic " + list
	case len(ids) > most:
		return fmt.Sprintf("topics %s and %d more", list, len(ids)-most)
	default:
		return "topics " + list
	}
}

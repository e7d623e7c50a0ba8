package hdptopics

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics/internal/naming/codebook"
)

// shown is what a user sees of each fitted topic, by its id before any edit.
type shown map[int]struct {
	name, theme string // given ones only
	lead, peer  int    // the first part of its topic, and the first of its theme
}

func look(m *Model) shown {
	s, peers := shown{}, map[int]int{}
	for _, t := range m.topics {
		parts := t.Parts
		if parts == nil {
			parts = []int{t.ID}
		}
		if peers[t.Theme] == 0 {
			peers[t.Theme] = parts[0]
		}
		for _, id := range parts {
			s[id] = struct {
				name, theme string
				lead, peer  int
			}{t.Name, m.themes[t.Theme-1].Name, parts[0], peers[t.Theme]}
		}
	}
	return s
}

// A step changes a codebook as a user would, and returns the rows that it is about and what must then be true of them.
func editStep(rng *rand.Rand, before shown, codes []Code, name string) (about []int, holds func(now shown) bool) {
	id, other := 1+rng.IntN(len(codes)), 1+rng.IntN(len(codes))
	rows := func(same func(int) bool, change func(*Code)) {
		for i := range codes {
			if same(i + 1) {
				about = append(about, i+1)
				change(&codes[i])
			}
		}
	}
	inTopic := func(i int) bool { return before[i].lead == before[id].lead }
	inTheme := func(i int) bool { return before[i].peer == before[id].peer }
	asSeen := func(i int) bool { return codes[i-1].Theme == codes[id-1].Theme } // in an old codebook, not the same
	theme := codes[other-1].Theme
	switch rng.IntN(8) {
	case 0:
		rows(inTopic, func(c *Code) { c.Name = name })
		return about, func(now shown) bool { return now[id].name == name && now[id].lead == before[id].lead }
	case 1, 2:
		rows(inTheme, func(c *Code) { c.Theme = name })
		return about, func(now shown) bool { return now[id].theme == name && now[id].peer == before[id].peer }
	case 3:
		if before[id].theme == "noise" || before[other].theme == "noise" || codes[id-1].Name == codes[other-1].Name {
			break
		}
		into := codes[other-1].Name
		rows(inTopic, func(c *Code) { c.Name = into })
		rows(func(i int) bool { return before[i].lead == before[other].lead }, func(*Code) {})
		return about, func(now shown) bool { return now[id].lead == now[other].lead }
	case 4, 5:
		if asSeen(other) || inTheme(other) {
			break
		}
		rows([]func(int) bool{inTopic, inTheme}[rng.IntN(2)], func(c *Code) { c.Theme = theme })
		return about, func(now shown) bool { return now[id].peer == now[other].peer }
	case 6:
		rows([]func(int) bool{inTopic, inTheme}[rng.IntN(2)], func(c *Code) { c.Theme = "noise" })
		return about, func(now shown) bool { return now[id].theme == "noise" }
	case 7:
		rows(inTopic, func(c *Code) { c.Name, c.Theme = "", "" })
		return about, func(now shown) bool { return now[id].name == "" && now[id].lead == id }
	}
	return nil, func(shown) bool { return true }
}

func TestNamesStayOnTheirDocuments(t *testing.T) {
	fitted, runs := sixSubjects(t), uint64(6)
	if testing.Short() {
		runs = 1
	}
	for seed := range runs {
		m, rng := fitted, rand.New(rand.NewPCG(seed, 28))
		var history []string
		for step := range 25 {
			before, codes := look(m), m.Codebook()
			next, about, holds := m, []int(nil), func(shown) bool { return true }
			switch kind := rng.IntN(10); {
			case kind == 0:
				next = mustUpdate(t, m, families(4+step, rng.IntN(7), rng.IntN(7)))
				history = append(history, "update")
				for id := range before {
					if m.counts.Open != nil && id > len(m.counts.Open.Tables) && id > m.book.LastTopic() {
						delete(before, id) // it was sampled again
					}
				}
				for id, was := range before {
					if from, to := m.topics[m.counts.Heir(id)-1], next.topics[next.counts.Heir(id)-1]; !from.Noise && from.Theme != to.Theme && m.counts.Open == nil {
						t.Fatalf("seed %d, %v: theme %d (%q) became %d", seed, history, from.Theme, was.theme, to.Theme)
					}
				}
			case kind == 1:
				next, _ = m.WithThemes(2 + rng.IntN(12))
				history = append(history, "themes")
			default:
				about, holds = editStep(rng, before, codes, fmt.Sprint("Name ", step))
				next = mustEdit(t, m, codes...)
				history = append(history, fmt.Sprint(next.Changes()))
			}
			now, said := look(next), strings.Join(next.Changes(), "\n")
			if !holds(now) {
				t.Fatalf("seed %d, %v: the change of topics %v did not happen", seed, history, about)
			}
			for id, was := range before {
				is, wanted := now[id], slices.Contains(about, id)
				if !wanted && (is.name != was.name || is.lead != was.lead || is.theme != was.theme && !strings.Contains(said, was.theme+"”")) {
					t.Fatalf("seed %d, %v: topic %d was %+v, and is %+v", seed, history, id, was, is)
				}
				if is.name != was.name && !strings.Contains(said, was.name) || is.theme != was.theme && was.theme != "noise" && !strings.Contains(said, was.theme) {
					t.Fatalf("seed %d, %v: no message says that topic %d is no longer %+v", seed, history, id, was)
				}
			}
			// The codebook from before changes nothing more, whether it was applied or is out of date.
			if m != m.Unedited() && next != next.Unedited() {
				if again := mustEdit(t, next, codes...); len(again.Changes()) > 0 {
					t.Fatalf("seed %d, %v: the same codebook then %v", seed, history, again.Changes())
				}
			}
			if replayed := mustEdit(t, next.Unedited(), next.Codebook()...); fmt.Sprint(look(replayed)) != fmt.Sprint(now) {
				t.Fatalf("seed %d, %v: the codebook gives\n%v, not\n%v", seed, history, look(replayed), now)
			}
			m = reloaded(t, next)
		}
	}
}

// retheme changes the theme in the rows of some topics.
func retheme(codes []Code, theme string, topics ...int) []Code {
	for _, id := range topics {
		codes[id-1].Theme = theme
	}
	return codes
}

func themeOfPart(m *Model, id int) Theme { return m.themes[m.topics[m.counts.Heir(id)-1].Theme-1] }

func TestNumbersAndNoiseAsNames(t *testing.T) {
	m := sixSubjects(t)
	first, second, third := m.themes[0].Topics, m.themes[1].Topics, m.themes[2].Topics
	named := mustEdit(t, m, retheme(retheme(m.Codebook(), "1", second...), "Noise", third...)...)
	if len(named.themes) != len(m.themes) || themeOfPart(named, second[0]).Name != "1" || themeOfPart(named, third[0]).Noise {
		t.Errorf("got %v", named.Changes())
	}
	joined := mustEdit(t, m, retheme(retheme(m.Codebook(), "Mine", first...), "1", second[1])...)
	if len(joined.themes) != len(m.themes) || themeOfPart(joined, second[1]).Name != "Mine" {
		t.Errorf("got %v", joined.Changes())
	}
	// A merge puts the last theme first, and a number is then the one that is shown.
	last := m.themes[len(m.themes)-1].Topics
	merged := mustEdit(t, m, retheme(m.Codebook(), "#"+strconv.Itoa(len(m.themes)), first...)...)
	moved := mustEdit(t, merged, retheme(merged.Codebook(), "1", third[1])...)
	if themeOfPart(merged, last[0]).ID != 1 || themeOfPart(moved, third[1]).ID != themeOfPart(moved, last[0]).ID {
		t.Errorf("got %v, and then %v", merged.Changes(), moved.Changes())
	}
}

func TestAThemeKeepsItsOwnLabel(t *testing.T) {
	m := sixSubjects(t)
	stranger, own := m.themes[0].Topics[0], m.themes[1].Topics
	named := mustEdit(t, m, retheme(m.Codebook(), "Mine", append([]int{stranger}, own...)...)...)
	cleared := mustEdit(t, named, retheme(named.Codebook(), m.themes[1].Label, append([]int{stranger}, own...)...)...)
	if got := themeOfPart(cleared, stranger); got.Name != "" || got.Label != m.themes[1].Label || themeOfPart(named, stranger).Label != got.Label {
		t.Errorf("got %+v after %v", got, cleared.Changes())
	}
}

func TestARenameNeedsOnlyTheLargeTopicsRows(t *testing.T) {
	m := sixSubjects(t)
	codes := m.Codebook()[:len(m.topics)/2]
	for i, topic := range m.topics[:len(codes)] {
		codes[i].Theme = fmt.Sprint("Theme ", topic.Theme)
	}
	if named := mustEdit(t, m, codes...); len(named.themes) != len(m.themes) {
		t.Errorf("got %v", named.Changes())
	}
	if moved := mustEdit(t, m, codes[0]); len(moved.themes) != len(m.themes)+1 {
		t.Errorf("one row alone: %v", moved.Changes())
	}
}

func TestNewTopicsFollowTheirThemeAndStayOpen(t *testing.T) {
	m := sixSubjects(t)
	codes := m.Codebook()
	for i, topic := range m.topics {
		codes[i].Theme = []string{"noise", "Even", "Odd"}[min(topic.Theme-1, 1+topic.Theme%2)]
	}
	story := families(6, 6)
	plain, updated := mustUpdate(t, mustUpdate(t, m, story[:3]), story), mustUpdate(t, mustUpdate(t, mustEdit(t, m, codes...), story[:3]), story)
	if dump1(updated.Unedited()) != dump1(plain) {
		t.Error("the names changed what was sampled")
	}
	for _, topic := range plain.topics {
		if old := slices.Min(plain.themes[topic.Theme-1].Topics); old <= len(m.topics) && themeOfPart(updated, topic.ID).Name != codes[old-1].Theme {
			t.Errorf("topic %d is in %q, not in %q", topic.ID, themeOfPart(updated, topic.ID).Title(), codes[old-1].Theme)
		}
	}
}

func TestALabelThatTheUserNeverSawMergesNothing(t *testing.T) {
	m := sixSubjects(t)
	codes, first, second := m.Codebook(), m.themes[0].Topics, m.themes[1].Topics
	for _, id := range second { // as if an update had changed these labels since
		was := codebook.Key{Cells: codebook.Cells{Name: fmt.Sprint("Old ", id), Theme: "Old", Number: 2}}
		codes[id-1] = Code{id, was.Name, was.Theme, was.String()}
	}
	codes[first[0]-1].Name = m.topics[second[0]-1].Label
	named, err := m.Edit(retheme(codes, m.themes[1].Label, first...))
	if err != nil {
		t.Fatal(err)
	}
	if len(named.Changes()) != 2 || len(named.themes) != len(m.themes) || len(named.topics) != len(m.topics) {
		t.Errorf("got %v", named.Changes())
	}
}

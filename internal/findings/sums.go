package findings

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"github.com/hdptopics/hdptopics/internal/findings/columns"
	"github.com/hdptopics/hdptopics/internal/findings/trend"
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// Sums stand in for the documents of a model that lists none. They are taken by theme, and
// also by topic, from which those of other themes can be had.
type Sums struct {
	summary
	themes, topics level
	posts          []trend.Post // sorted; until Finish
}

type summary struct {
	Sides
	ThemeOf []int   `json:"theme_of"` // by topic: the id of the theme that it had
	Events  []Event `json:"events,omitempty"`
}

// A level is the splits whose parts are the themes, or those whose parts are the topics.
type level struct {
	periods, groups counted
	evenGroups      *trend.Split
	thirds
}

type counted struct{ tokens, documents *trend.Split }

func (l *level) splits() []**trend.Split {
	return []**trend.Split{
		&l.periods.tokens, &l.periods.documents, &l.groups.tokens, &l.groups.documents, &l.evenGroups, &l.ends, &l.middle, &l.bySource,
	}
}

// sides returns how many each of the splits has.
func (s Sides) sides() []int {
	periods, groups := len(s.Periods), len(s.Groups)
	return []int{periods, periods, groups, groups, groups, 2, 1, 2 * (mostSources + 1)}
}

// Sum sums up some of a model's documents, whose groups have the frame's spelling.
// A unit that also has documents elsewhere counts as two.
func (f Frame) Sum(d Documents) *Sums {
	s := f.survey(d)
	sums := &Sums{summary: summary{Sides: f.Sides, ThemeOf: d.ThemeOf}, themes: f.level(s)}
	sums.posts = joinPosts(s.posts(f.Step, f.Moments, f.Sources))

	d.Themes, d.ThemeOf, d.BagThemes = len(d.ThemeOf), nil, nil
	for topic := range d.Themes {
		d.ThemeOf = append(d.ThemeOf, topic+1)
	}
	for bag := range d.Seating.Bags() {
		d.BagThemes = append(d.BagThemes, int32(d.Seating.Main(bag)))
	}
	sums.topics = f.level(f.survey(d))
	return sums
}

func (f Frame) survey(d Documents) *Survey {
	d.Table = new(columns.Table)
	s := &Survey{Documents: d}
	s.findUnits()
	s.countTokens()
	periods, groups := make([]int32, len(d.Rows)), make([]int32, len(d.Rows))
	for row := range d.Rows {
		group, found := slices.BinarySearch(f.Groups, d.Rows[row].Group)
		if !found {
			group = -1
		}
		periods[row], groups[row] = int32(f.periodOf(&d.Rows[row])), int32(group)
	}
	s.calendar.of = func(row int) int { return int(periods[row]) }
	s.groups.Of = func(row int) int { return int(groups[row]) }
	return s
}

func (f Frame) level(s *Survey) level {
	count := func(sides int, sideOf func(int) int) counted {
		return counted{s.split(sides, sideOf, inTokens), s.split(sides, sideOf, inDocuments)}
	}
	return level{
		periods: count(len(f.Periods), s.calendar.of), groups: count(len(f.Groups), s.groups.Of),
		evenGroups: s.split(len(f.Groups), s.groups.Of, evenly), thirds: s.thirds(f.Early, f.Late, f.Sources),
	}
}

// joinPosts makes one of those that have the same moment, topic and source.
func joinPosts(posts []trend.Post) (joined []trend.Post) {
	order := func(a, b trend.Post) int { return int(cmp.Or(a.Moment-b.Moment, a.Topic-b.Topic, a.Source-b.Source)) }
	slices.SortStableFunc(posts, order)
	for _, p := range posts {
		if last := len(joined) - 1; last >= 0 && order(joined[last], p) == 0 {
			joined[last].Documents += p.Documents
			joined[last].Weight += p.Weight
		} else {
			joined = append(joined, p)
		}
	}
	return joined
}

// Merge adds the sums of other documents.
func (s *Sums) Merge(other *Sums) error {
	if !slices.Equal(s.sides(), other.sides()) || !slices.Equal(s.ThemeOf, other.ThemeOf) {
		return errors.New("the sums are of different models")
	}
	theirs := append(other.themes.splits(), other.topics.splits()...)
	for i, split := range append(s.themes.splits(), s.topics.splits()...) {
		(*split).Merge(*theirs[i])
	}
	s.posts = joinPosts(append(s.posts, other.posts...))
	return nil
}

// Finish finds the events, once all documents are in the sums.
func (s *Sums) Finish(f Frame) {
	if len(s.posts) > 0 {
		s.Events, s.posts = bursts(s.posts, f.Step, f.Moments), nil
	}
}

// MarshalBinary writes the sums as the model file holds them.
func (s *Sums) MarshalBinary() ([]byte, error) {
	head, err := json.Marshal(s.summary)
	var e wire.Encoder
	e.Text(string(head))
	for _, split := range append(s.themes.splits(), s.topics.splits()...) {
		(*split).Encode(&e)
	}
	e.Int(len(s.posts))
	for _, p := range s.posts {
		e.Int(int(p.Moment), int(p.Topic), int(p.Source), int(p.Documents))
		e.Float32(p.Weight)
	}
	return e, err
}

// UnmarshalBinary undoes MarshalBinary.
func (s *Sums) UnmarshalBinary(data []byte) error {
	d := wire.Decoder{Data: data}
	if d.Fail(json.Unmarshal([]byte(d.Text()), &s.summary)); !d.Require(s.sound()) {
		return d.Finish()
	}
	decode := func(l *level, parts int) {
		for i, split := range l.splits() {
			*split = trend.DecodeSplit(&d, s.sides()[i], parts)
		}
	}
	decode(&s.themes, slices.Max(s.ThemeOf))
	decode(&s.topics, len(s.ThemeOf))
	small := func() int32 { return int32(d.UpTo(1<<31 - 1)) }
	for range d.Length() {
		s.posts = append(s.posts, trend.Post{Moment: small(), Topic: small(), Source: small(), Documents: small(), Weight: d.Float32()})
	}
	return d.Finish()
}

func (s *summary) sound() bool {
	noTopic := func(id int) bool { return id < 1 || id > len(s.ThemeOf) }
	return len(s.ThemeOf) > 0 && !slices.ContainsFunc(s.ThemeOf, noTopic) &&
		!slices.ContainsFunc(s.Events, func(e Event) bool { return noTopic(e.Topic) }) &&
		min(s.Early, s.Late) >= 0 && max(s.Early, s.Late) < max(len(s.Periods), 1)
}

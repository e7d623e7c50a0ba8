package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/hdptopics/hdptopics"
)

// A breakdown is the periods, or the largest groups.
type breakdown struct {
	Unit      string   `json:"unit"`
	All       int      `json:"all"` // with those not shown
	Names     []string `json:"names"`
	Starts    []int64  `json:"starts,omitempty"` // of each period and of the next, in seconds
	Documents []int    `json:"documents"`
	Tokens    []int    `json:"tokens"`
}

func (d *data) addTime(unit string, periods []hdptopics.Slice) {
	if periods == nil {
		return
	}
	d.Time = d.tabulate("time", periods, func(t *theme) *[]int { return &t.Time }, func(t *topic) *[]int { return &t.Time })
	d.Time.Unit = unit
	for _, p := range periods {
		d.Time.Starts = append(d.Time.Starts, p.Start.Unix())
	}
	d.Time.Starts = append(d.Time.Starts, periods[len(periods)-1].End.Unix())
}

func (d *data) addGroups(groups []hdptopics.Slice, findings []hdptopics.Finding) {
	if groups == nil {
		return
	}
	slices.SortStableFunc(groups, func(a, b hdptopics.Slice) int { return cmp.Compare(b.Documents, a.Documents) })
	shown := groups[:min(len(groups), listedValues)]
	d.Groups = d.tabulate("groups", shown, func(t *theme) *[]int { return &t.Groups }, func(t *topic) *[]int { return &t.Groups })
	d.Groups.All = len(groups)
	for _, f := range findings {
		if i := slices.IndexFunc(shown, func(s hdptopics.Slice) bool { return s.Name == f.Group }); i >= 0 {
			d.Themes[f.Theme-1].Apart = append(d.Themes[f.Theme-1].Apart, i)
		}
	}
}

// tabulate fills each theme's and each topic's series with its tokens in some slices.
func (d *data) tabulate(field string, shown []hdptopics.Slice, ofTheme func(*theme) *[]int, ofTopic func(*topic) *[]int) *breakdown {
	byID := make([]*topic, len(d.Topics)+1)
	for i := range d.Topics {
		byID[d.Topics[i].ID] = &d.Topics[i]
	}
	b := &breakdown{}
	for i, s := range shown {
		b.Names, b.Documents, b.Tokens = append(b.Names, clip(s.Name, nameBytes)), append(b.Documents, s.Documents), append(b.Tokens, s.Tokens)
		set := func(series *[]int, tokens int) {
			if *series == nil {
				*series = make([]int, len(shown))
			}
			(*series)[i] = tokens
		}
		for _, t := range s.Topics {
			set(ofTopic(byID[t.Topic]), t.Tokens)
		}
		for _, tally := range s.Themes {
			if t := &d.Themes[tally.Theme-1]; t.Intervals != nil {
				if set(ofTheme(t), tally.Tokens); t.Intervals[field] == nil {
					t.Intervals[field] = make([][2]int, len(shown))
				}
				t.Intervals[field][i] = [2]int{int(math.Round(1e4 * tally.Low)), int(math.Round(1e4 * tally.High))}
			}
		}
	}
	return b
}

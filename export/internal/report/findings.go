package report

import (
	"cmp"
	"fmt"
	"html/template"
	"net/url"
	"slices"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// findings are what the page says in words, each kind strongest first.
type findings struct {
	Events, Changes, Contrasts []sentence
	MoreEvents, MoreContrasts  int        // that are left out
	Leading                    []sentence // for the first screen
}

// A sentence is a claim about a theme or a topic, with a link to its documents.
type sentence struct {
	Subject, Name  string // as in "#theme-3", and what it is called
	Link           template.URL
	Sign, Group    string
	Column         string // whose value the Group is, if any
	Opening, Claim string // before and after the name
	Evidence       string

	Left, Width float64 // of an event's bar on the timeline, in percent

	theme int
	p     float64
	aside bool // too doubtful to lead
}

func newFindings(d *data, cited evidence) (f findings) {
	const listed = 100
	topics := map[int]*topic{}
	for i := range d.Topics {
		topics[d.Topics[i].ID] = &d.Topics[i]
	}
	if d.Time != nil {
		for _, e := range cited.events[:min(len(cited.events), listed)] {
			f.Events = append(f.Events, eventSentence(e, topics[e.Topic], d.Time.Starts))
		}
		f.MoreEvents = len(cited.events) - len(f.Events)
	}
	for _, found := range cited.findings {
		s := d.sentenceOn(found)
		switch {
		case found.Group == "" && len(f.Changes) < listed:
			f.Changes = append(f.Changes, s.change(found, cited.periods, d.Time.Starts).qualified(found))
		case found.Group != "" && len(f.Contrasts) < listed:
			f.Contrasts = append(f.Contrasts, s.contrast(found).qualified(found))
		case found.Group != "":
			f.MoreContrasts++
		}
	}
	kinds := [][]sentence{f.Events, f.Changes, f.Contrasts}
	var ofColumns [][]sentence
	for i, c := range cited.columns {
		own := &d.Columns[i]
		for _, found := range c.Findings[:min(len(c.Findings), listed)] {
			own.Findings = append(own.Findings, d.sentenceOn(found).ofColumn(own.Name, found).qualified(found))
		}
		if own.MoreFindings = len(c.Findings) - len(own.Findings); own.Findings != nil {
			ofColumns = append(ofColumns, own.Findings)
		}
	}
	slices.SortStableFunc(ofColumns, func(a, b []sentence) int { return cmp.Compare(a[0].p, b[0].p) })
	f.Leading = leading(append(kinds, ofColumns...)...)
	return f
}

func (d *data) sentenceOn(f hdptopics.Finding) sentence {
	t := d.Themes[f.Theme-1]
	return sentence{Subject: fmt.Sprint("#theme-", t.ID), Name: clip(cmp.Or(t.Name, t.Label), nameBytes), theme: t.ID, p: f.P}
}

// qualified says so if a finding rests on an unstable theme, and keeps it off the first screen.
func (s sentence) qualified(f hdptopics.Finding) sentence {
	if f.Unstable {
		s.Evidence, s.aside = s.Evidence+"; but the theme is unstable, and another seed may not show this", true
	}
	return s
}

func (s sentence) during(from, to int64) template.URL {
	return template.URL(fmt.Sprintf("%s?from=%d&to=%d", s.Subject, from, to))
}

func eventSentence(e hdptopics.Event, t *topic, starts []int64) sentence {
	s := sentence{Subject: fmt.Sprint("#topic-", t.ID), Name: clip(cmp.Or(t.Name, t.Label), nameBytes), Sign: "◆", theme: t.Theme, aside: t.Vague}
	expected := "under 1 was expected"
	if places := 0; e.Expected >= 1 {
		if e.Expected < 10 {
			places = 1
		}
		expected = fmt.Sprintf("%s times the %s expected", brief(round.Digits(float64(e.Documents)/e.Expected, 2)), brief(round.Places(e.Expected, places)))
	}
	when := spanName(e.Start, e.End)
	s.Link, s.Opening = s.during(e.Start.Unix(), e.End.Unix()), "A burst of "
	s.Evidence = fmt.Sprintf("%s: %s, %s", when, prose.Count(e.Documents, "document"), expected)
	s.Left = position(e.Start, starts)
	s.Width = round.Places(position(e.End, starts)-s.Left, 2)
	return s
}

// position returns how far along the periods a time is, in percent.
func position(t time.Time, starts []int64) float64 {
	first, end := starts[0], starts[len(starts)-1]
	return round.Places(min(max(100*float64(t.Unix()-first)/float64(end-first), 0), 100), 2)
}

func (s sentence) change(f hdptopics.Finding, periods []hdptopics.Slice, starts []int64) sentence {
	verb := "rose"
	s.Sign, s.Link = "▲", s.during(f.Late.Unix(), starts[len(starts)-1])
	if f.Share < f.Base {
		verb, s.Sign, s.Link = "fell", "▼", s.during(starts[0], f.Early.Unix())
	}
	s.Claim = fmt.Sprintf(" %s from %s to %s", verb, prose.Percent(f.Base), prose.Percent(f.Share))
	s.Evidence = fmt.Sprintf("Its share of the words before %s, and from %s on", dateLike(periods[0], f.Early), dateLike(periods[0], f.Late))
	if s.aside = f.Mixed; f.Mixed {
		s.Evidence += "; but little within any group, so mostly by who wrote when"
	}
	if latest := latestShare(f, periods); f.Share > f.Base && latest < (f.Share+f.Base)/2 {
		s.Evidence, s.aside = s.Evidence+"; of late it is back at "+prose.Percent(latest), true
	}
	return s
}

// latestShare returns a theme's share in the last third of the late periods' tokens.
func latestShare(f hdptopics.Finding, periods []hdptopics.Slice) float64 {
	late, all, own := 0, 0, 0
	for _, p := range periods {
		if !p.Start.Before(f.Late) {
			late += p.Tokens
		}
	}
	for i := len(periods) - 1; 3*all < late; i-- {
		if all += periods[i].Tokens; periods[i].Tokens > 0 {
			own += periods[i].Themes[f.Theme-1].Tokens
		}
	}
	return float64(own) / float64(max(all, 1))
}

func (s sentence) contrast(f hdptopics.Finding) sentence {
	s.Sign, s.Group = "●", clip(f.Group, nameBytes)
	s.Link = template.URL(s.Subject + "?group=" + url.QueryEscape(s.Group))
	s.Evidence = fmt.Sprintf("%s of its words, against %s in the other groups", prose.Percent(f.Share), prose.Percent(f.Base))
	return s
}

func (s sentence) ofColumn(column string, f hdptopics.Finding) sentence {
	s.Sign, s.Column, s.Group = "●", column, clip(f.Group, nameBytes)
	s.Link = template.URL(s.Subject + "?" + url.Values{"c." + column: {clip(f.Group, excerptBytes)}}.Encode())
	s.Evidence = fmt.Sprintf("%s of its documents, against %s of the others", prose.Percent(f.Share), prose.Percent(f.Base))
	return s
}

// leading takes the strongest of each kind in turn, and within a kind no theme or group twice.
func leading(kinds ...[]sentence) []sentence {
	const most = 7
	picked, n := make([][]sentence, len(kinds)), 0
	for range most {
		for k, kind := range kinds {
			i := slices.IndexFunc(kind, func(s sentence) bool {
				return !s.aside && !slices.ContainsFunc(picked[k], func(p sentence) bool { return p.theme == s.theme || p.Group != "" && p.Group == s.Group })
			})
			if i >= 0 && n < most {
				picked[k], n = append(picked[k], kind[i]), n+1
			}
		}
	}
	return slices.Concat(picked...)
}

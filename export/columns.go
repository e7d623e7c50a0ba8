package export

import (
	"iter"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export/internal/workbook"
)

// The columns of every table, each defined once. Where CSV, the workbook and
// JSON show different ones, each picks its own. Their order is promised, so a
// new column goes last; api/outputs.txt is recorded from what these write.

var text, integer, decimal, fraction = workbook.Text, workbook.Integer, workbook.Decimal, workbook.Share

func ratio(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

// Themes

var themeColumns = table[hdptopics.Theme]{
	{"theme", integer, func(t hdptopics.Theme) any { return t.ID }},
	{"label", text(40), func(t hdptopics.Theme) any { return t.Label }},
	{"name", text(24), func(t hdptopics.Theme) any { return t.Name }},
	{"topics", integer, func(t hdptopics.Theme) any { return len(t.Topics) }},
	{"tokens", integer, func(t hdptopics.Theme) any { return t.Tokens }},
	{"documents", integer, func(t hdptopics.Theme) any { return t.Documents }},
	{"share", fraction, func(t hdptopics.Theme) any { return t.Share }},
	{"example", text(100), func(t hdptopics.Theme) any { return firstExample(t.Examples) }},
	{"summary", text(60), func(t hdptopics.Theme) any { return t.Summary }},
	{"named_by", text(10), func(t hdptopics.Theme) any { return t.NamedBy }},
}

// Topics

var topicColumns = table[hdptopics.Topic]{
	{"topic", integer, func(t hdptopics.Topic) any { return t.ID }},
	{"label", text(40), func(t hdptopics.Topic) any { return t.Label }},
	{"tokens", integer, func(t hdptopics.Topic) any { return t.Tokens }},
	{"documents", integer, func(t hdptopics.Topic) any { return t.Documents }},
	{"share", fraction, func(t hdptopics.Topic) any { return t.Share }},
	{"example", text(100), func(t hdptopics.Topic) any { return firstExample(t.Examples) }},
	{"theme", integer, func(t hdptopics.Topic) any { return t.Theme }},
	{"name", text(24), func(t hdptopics.Topic) any { return t.Name }},
	{"summary", text(60), func(t hdptopics.Topic) any { return t.Summary }},
	{"named_by", text(10), func(t hdptopics.Topic) any { return t.NamedBy }},
}

func firstExample(examples []hdptopics.Example) any {
	if len(examples) == 0 {
		return nil
	}
	return examples[0].Text
}

// The codebook, which the report's codebook.js writes too

type codeRow struct {
	hdptopics.Code
	unedited *hdptopics.Model
}

var codebookColumns = table[codeRow]{
	{"topic", integer, func(r codeRow) any { return r.Topic }},
	{"name", text(40), func(r codeRow) any { return r.Name }},
	{"theme", text(40), func(r codeRow) any { return r.Theme }},
	{"share", fraction, func(r codeRow) any { return fourPlaces(r.topic().Share) }},
	{"documents", integer, func(r codeRow) any { return r.topic().Documents }},
	{"words", text(60), codeRow.words},
	{"example", text(100), func(r codeRow) any { return firstExample(r.topic().Examples) }},
	{"key", text(10), func(r codeRow) any { return r.Key }},
}

func (r codeRow) topic() hdptopics.Topic { return r.unedited.Topics()[r.Topic-1] }

func (r codeRow) words() any {
	var words []string
	for _, w := range r.unedited.Words(r.Topic, listedWords) {
		words = append(words, w.Word)
	}
	return strings.Join(words, ", ")
}

func codeRows(m *hdptopics.Model) iter.Seq[codeRow] {
	return func(yield func(codeRow) bool) {
		for _, code := range m.Codebook() {
			if !yield(codeRow{code, m.Unedited()}) {
				return
			}
		}
	}
}

// The words of topics

type wordRow struct {
	topic int
	*hdptopics.Word
}

var wordColumns = table[wordRow]{
	{"topic", integer, func(r wordRow) any { return r.topic }},
	{"word", text(24), func(r wordRow) any { return r.Word.Word }},
	{"stem", text(24), func(r wordRow) any { return r.Stem }},
	{"count", integer, func(r wordRow) any { return r.Count }},
	{"probability", fraction, func(r wordRow) any { return r.Probability }},
}

// wordcloud2Columns are what R's wordcloud2 expects.
var wordcloud2Columns = table[hdptopics.Word]{
	{"word", text(24), func(w hdptopics.Word) any { return w.Word }},
	{"freq", integer, func(w hdptopics.Word) any { return w.Count }},
}

func wordRows(m *hdptopics.Model) iter.Seq[wordRow] {
	return func(yield func(wordRow) bool) {
		for _, t := range m.Topics() {
			words := m.Words(t.ID, -1)
			for i := range words {
				if !yield(wordRow{t.ID, &words[i]}) {
					return
				}
			}
		}
	}
}

// Documents, fitted or inferred

type documentRow struct {
	*hdptopics.Document
	m *hdptopics.Model // nil where no column needs it
}

var (
	documentColumns = table[documentRow]{
		{"id", text(24), func(r documentRow) any { return r.ID }},
		{"source", text(24), func(r documentRow) any { return r.Source }},
		{"group", text(16), func(r documentRow) any { return unlessZero(r.Group) }},
		{"time", text(22), documentRow.time},
		{"status", text(12), func(r documentRow) any { return r.Status.String() }},
		{"tokens", integer, func(r documentRow) any { return r.Tokens }},
		{"topic", integer, func(r documentRow) any { return unlessZero(r.Topic) }},
		{"label", text(32), func(r documentRow) any { return unlessZero(r.topic().Label) }},
		{"share", fraction, func(r documentRow) any { return unlessZero(fourPlaces(r.Share)) }},
		{"topics", text(0), documentRow.counts},
		{"text", text(100), func(r documentRow) any { return r.Excerpt }},
		{"theme", integer, func(r documentRow) any { return unlessZero(r.Theme) }},
		{"theme_label", text(32), func(r documentRow) any { return unlessZero(r.theme().Label) }},
		{"name", text(24), func(r documentRow) any { return unlessZero(r.topic().Name) }},
		{"theme_name", text(24), func(r documentRow) any { return unlessZero(r.theme().Name) }},
		{"familiar", fraction, documentRow.familiar},
	}
	documentsInCSV   = documentColumns.pick("id source status tokens topic share text theme")
	documentsInSheet = documentColumns.pick("id source status tokens topic share label group time text theme theme_label name theme_name")
	documentsInJSON  = documentColumns
)

// documentsWithNames ends in the group, and the time on the document's own clock, which periods go by.
func documentsWithNames(m *hdptopics.Model) table[documentRow] {
	return append(documentsInCSV.withNames(m), table[documentRow]{
		{"group", text(16), func(r documentRow) any { return verbatim(r.Group) }},
		{"time", text(22), func(r documentRow) any {
			if r.Time.IsZero() {
				return nil
			}
			return r.Time.In(time.FixedZone("", int(r.Offset.Seconds()))).Format(time.RFC3339)
		}},
	}...)
}

func (r documentRow) time() any {
	if r.Time.IsZero() {
		return nil
	}
	return r.Time
}

func (r documentRow) familiar() any {
	if r.Familiar == nil {
		return nil
	}
	return *r.Familiar
}

func (r documentRow) topic() hdptopics.Topic { return withID(r.m.Topics(), r.Topic) }
func (r documentRow) theme() hdptopics.Theme { return withID(r.m.Themes(), r.Theme) }

// withID returns the topic or theme with an id, or an empty one.
func withID[T any](all []T, id int) (found T) {
	if id >= 1 && id <= len(all) {
		found = all[id-1]
	}
	return found
}

func (r documentRow) counts() any {
	type count struct {
		Topic int     `json:"topic"`
		Count int     `json:"count"`
		Share float32 `json:"share"`
	}
	counts := make([]count, len(r.Topics))
	for i, t := range r.Topics {
		counts[i] = count{t.Topic, t.Count, float32(ratio(t.Count, r.Tokens))}
	}
	return counts
}

func documentRows(docs iter.Seq2[int, hdptopics.Document], m *hdptopics.Model) iter.Seq[documentRow] {
	return func(yield func(documentRow) bool) {
		var d hdptopics.Document
		for _, d = range docs {
			if !yield(documentRow{&d, m}) {
				return
			}
		}
	}
}

// The topics of documents

type countRow struct {
	document *hdptopics.Document
	hdptopics.TopicCount
}

var countColumns = table[countRow]{
	{"id", text(24), func(r countRow) any { return r.document.ID }},
	{"topic", integer, func(r countRow) any { return r.Topic }},
	{"count", integer, func(r countRow) any { return r.Count }},
	{"share", fraction, func(r countRow) any { return ratio(r.Count, r.document.Tokens) }},
}

func countRows(docs iter.Seq2[int, hdptopics.Document]) iter.Seq[countRow] {
	return func(yield func(countRow) bool) {
		for d := range documentRows(docs, nil) {
			for _, t := range d.Topics {
				if !yield(countRow{d.Document, t}) {
					return
				}
			}
		}
	}
}

// Sweeps

type stepRow struct {
	chain int
	crf.Step
}

var stepColumns = table[stepRow]{
	{"chain", integer, func(r stepRow) any { return r.chain }},
	{"sweep", integer, func(r stepRow) any { return r.Sweep }},
	{"topics", integer, func(r stepRow) any { return r.Topics }},
	{"tables", integer, func(r stepRow) any { return r.Tables }},
	{"alpha", decimal, func(r stepRow) any { return r.Alpha }},
	{"gamma", decimal, func(r stepRow) any { return r.Gamma }},
	{"eta", decimal, func(r stepRow) any { return r.Eta }},
	{"log_joint", decimal, func(r stepRow) any { return twoPlaces(r.LogJoint) }},
}

func stepRows(m *hdptopics.Model) iter.Seq[stepRow] {
	return func(yield func(stepRow) bool) {
		for i, chain := range m.Run().Chains {
			for _, s := range chain.Trace {
				if !yield(stepRow{i + 1, s}) {
					return
				}
			}
		}
	}
}

// Topics by period or by group

type tallyRow struct {
	slice *hdptopics.Slice
	label string
	hdptopics.Tally
}

// tallyColumns takes the heading of the column that names the period or group.
func tallyColumns(slice string) (inCSV, inSheet table[tallyRow]) {
	all := table[tallyRow]{
		{slice, text(24), func(r tallyRow) any { return verbatim(r.slice.Name) }},
		{"topic", integer, func(r tallyRow) any { return r.Topic }},
		{"label", text(40), func(r tallyRow) any { return r.label }},
		{"documents", integer, func(r tallyRow) any { return r.Documents }},
		{"tokens", integer, func(r tallyRow) any { return r.Tokens }},
		{"share", fraction, func(r tallyRow) any { return ratio(r.Tokens, r.slice.Tokens) }},
	}
	return all.pick(slice + " topic documents tokens share"), all
}

func tallyRows(m *hdptopics.Model, slices []hdptopics.Slice) iter.Seq[tallyRow] {
	return func(yield func(tallyRow) bool) {
		for i := range slices {
			for _, t := range slices[i].Topics {
				if !yield(tallyRow{&slices[i], m.Topics()[t.Topic-1].Title(), t}) {
					return
				}
			}
		}
	}
}

// Themes by period or by group

type themeTallyRow struct {
	slice *hdptopics.Slice
	label string
	hdptopics.ThemeTally
}

func themeTallyColumns(slice string) (inCSV, inSheet table[themeTallyRow]) {
	all := table[themeTallyRow]{
		{slice, text(24), func(r themeTallyRow) any { return verbatim(r.slice.Name) }},
		{"theme", integer, func(r themeTallyRow) any { return r.Theme }},
		{"label", text(40), func(r themeTallyRow) any { return r.label }},
		{"documents", integer, func(r themeTallyRow) any { return r.Documents }},
		{"tokens", integer, func(r themeTallyRow) any { return r.Tokens }},
		{"share", fraction, func(r themeTallyRow) any { return ratio(r.Tokens, r.slice.Tokens) }},
		{"low", fraction, func(r themeTallyRow) any { return r.Low }},
		{"high", fraction, func(r themeTallyRow) any { return r.High }},
	}
	return all.pick(slice + " theme documents tokens share low high"), all
}

func themeTallyRows(m *hdptopics.Model, slices []hdptopics.Slice) iter.Seq[themeTallyRow] {
	return func(yield func(themeTallyRow) bool) {
		for i := range slices {
			for _, t := range slices[i].Themes {
				if !yield(themeTallyRow{&slices[i], m.Themes()[t.Theme-1].Title(), t}) {
					return
				}
			}
		}
	}
}

// Events

type eventRow struct {
	hdptopics.Event
	topic *hdptopics.Topic
	daily bool // whether every event is of whole days
}

var eventColumns = table[eventRow]{
	{"topic", integer, func(r eventRow) any { return r.Topic }},
	{"label", text(40), func(r eventRow) any { return r.topic.Title() }},
	{"start", text(22), func(r eventRow) any { return r.date(r.Start) }},
	{"end", text(22), func(r eventRow) any { return r.date(r.End.Add(-time.Second)) }},
	{"documents", integer, func(r eventRow) any { return r.Documents }},
	{"expected", decimal, func(r eventRow) any { return fourPlaces(max(r.Expected, 0.0001)) }},
}

func (r eventRow) date(t time.Time) string {
	if r.daily {
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02T15:04:05") // on the documents' own clocks, so with no zone
}

func eventRows(m *hdptopics.Model) iter.Seq[eventRow] {
	return func(yield func(eventRow) bool) {
		const day = 24 * time.Hour
		events, daily := m.Events(), true
		for _, e := range events {
			daily = daily && e.Start.Truncate(day).Equal(e.Start) && e.End.Truncate(day).Equal(e.End)
		}
		for _, e := range events {
			if !yield(eventRow{e, &m.Topics()[e.Topic-1], daily}) {
				return
			}
		}
	}
}

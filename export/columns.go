package export

import (
	"iter"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/crf"
	"github.com/hdptopics/hdptopics/export/internal/workbook"
)

// The columns of every table, each defined once. Where CSV, the workbook and
// JSON show different ones, each picks its own. Their order is promised, so a
// new column goes last; api/outputs.txt is recorded from what these write.

var text, integer, decimal, fraction = workbook.Text, workbook.Integer, workbook.Decimal, workbook.Share

func ratio(part, whole int) float64 { return float64(part) / float64(whole) }

// Topics

var topicColumns = table[hdptopics.Topic]{
	{"topic", integer, func(t hdptopics.Topic) any { return t.ID }},
	{"label", text(40), func(t hdptopics.Topic) any { return t.Label }},
	{"tokens", integer, func(t hdptopics.Topic) any { return t.Tokens }},
	{"documents", integer, func(t hdptopics.Topic) any { return t.Documents }},
	{"share", fraction, func(t hdptopics.Topic) any { return t.Share }},
	{"example", text(100), func(t hdptopics.Topic) any { return firstExample(t.Examples) }},
}

func firstExample(examples []hdptopics.Example) any {
	if len(examples) == 0 {
		return nil
	}
	return examples[0].Text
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
	topics []hdptopics.Topic // the model's, where they are known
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
		{"label", text(32), documentRow.label},
		{"share", fraction, func(r documentRow) any { return unlessZero(fourPlaces(r.Share)) }},
		{"topics", text(0), documentRow.counts},
		{"text", text(100), func(r documentRow) any { return r.Excerpt }},
	}
	documentsInCSV   = documentColumns.pick("id source status tokens topic share text")
	documentsInSheet = documentColumns.pick("id source status tokens topic share label group time text")
	documentsInJSON  = documentColumns
)

func (r documentRow) time() any {
	if r.Time.IsZero() {
		return nil
	}
	return r.Time
}

func (r documentRow) label() any {
	if r.Topic < 1 || r.Topic > len(r.topics) {
		return nil
	}
	return unlessZero(r.topics[r.Topic-1].Label)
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

func documentRows(docs iter.Seq2[int, hdptopics.Document], topics []hdptopics.Topic) iter.Seq[documentRow] {
	return func(yield func(documentRow) bool) {
		var d hdptopics.Document
		for _, d = range docs {
			if !yield(documentRow{&d, topics}) {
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
		{slice, text(24), func(r tallyRow) any { return r.slice.Name }},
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
				if !yield(tallyRow{&slices[i], m.Topics()[t.Topic-1].Label, t}) {
					return
				}
			}
		}
	}
}

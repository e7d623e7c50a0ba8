package export

import (
	"io"
	"iter"
	"slices"

	"github.com/hdptopics/hdptopics"
)

// Data returns a model's tables: themes.json, topics.json, topic_words.csv and
// trace.csv; documents.csv, doc_topics.csv, doc_themes.csv and findings.csv if it
// lists its documents; if they have times and groups, events.csv and the shares of the
// topics and of the themes by time and by group; and if they have other columns,
// themes_by_column.csv, scores.csv and effects.csv.
func Data(m *hdptopics.Model) []File {
	var files []File
	if m.Rows() > 0 {
		files = documentFiles(m, m.Documents(), documentsWithNames(m)) // the longest to write start first
	}
	files = append(files, themesFile(m), topicsFile(m), wordColumns.withNames(m).csv("topic_words.csv", wordRows(m)), stepColumns.csv("trace.csv", stepRows(m)))
	add := func(by, heading string, slices []hdptopics.Slice) {
		if slices != nil {
			topics, _ := tallyColumns(heading)
			themes, _ := themeTallyColumns(heading)
			files = append(files,
				topics.withNames(m).csv("topics_by_"+by+".csv", tallyRows(m, slices)), themes.withNames(m).csv("themes_by_"+by+".csv", themeTallyRows(m, slices)))
		}
	}
	_, periods := m.ByTime()
	groups := m.ByGroup()
	add("time", "period", periods)
	add("group", "group", groups)
	if periods != nil {
		files = append(files, eventColumns.withNames(m).csv("events.csv", eventRows(m)))
	}
	if m.Rows() > 0 || periods != nil || groups != nil {
		files = append(files, findingColumns.withNames(m).csv("findings.csv", findingRows(m, periods)))
	}
	if rows := valueRows(m); rows != nil {
		files = append(files, valueColumns.withNames(m).csv("themes_by_column.csv", slices.Values(rows)))
	}
	if rows := scoreRows(m); rows != nil {
		files = append(files, scoreColumns.withNames(m).csv("scores.csv", slices.Values(rows)))
	}
	if rows := effectRows(m); rows != nil {
		files = append(files, effectsWithNames(m).csv("effects.csv", slices.Values(rows)))
	}
	return files
}

// Documents returns documents.csv and doc_topics.csv, without the columns that need a model.
// They iterate over docs at the same time. The sequence is a model's Documents, or
// slices.All of documents that it inferred.
func Documents(docs iter.Seq2[int, hdptopics.Document]) []File {
	return []File{
		documentsInCSV.csv("documents.csv", documentRows(docs, nil)),
		countColumns.csv("doc_topics.csv", countRows(docs)),
	}
}

// Inferred returns documents.csv, doc_topics.csv and doc_themes.csv for documents that m has
// inferred. The first ends in the column familiar.
func Inferred(m *hdptopics.Model, docs iter.Seq2[int, hdptopics.Document]) []File {
	return documentFiles(m, docs, append(documentsWithNames(m), documentColumns.pick("familiar")...))
}

func documentFiles(m *hdptopics.Model, docs iter.Seq2[int, hdptopics.Document], columns table[documentRow]) []File {
	return []File{
		columns.csv("documents.csv", documentRows(docs, m)),
		countColumns.withNames(m).csv("doc_topics.csv", countRows(docs)),
		themeCountColumns.withNames(m).csv("doc_themes.csv", themeCountRows(docs, m)),
	}
}

// JSONLine writes a document that m lists or has inferred, as one line of JSON.
func JSONLine(w io.Writer, m *hdptopics.Model, d hdptopics.Document) error {
	return documentsInJSON.jsonLine(w, documentRow{&d, m})
}

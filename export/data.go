package export

import (
	"io"
	"iter"

	"github.com/hdptopics/hdptopics"
)

// Data returns a model's tables: themes.json, topics.json, topic_words.csv and
// trace.csv; documents.csv and doc_topics.csv if it lists its documents; and
// if they have times and groups, events.csv and the shares of the topics and of
// the themes by time and by group.
func Data(m *hdptopics.Model) []File {
	var files []File
	if m.Rows() > 0 {
		files = Documents(m.Documents()) // the longest to write start first
	}
	files = append(files, themesFile(m), topicsFile(m), wordColumns.csv("topic_words.csv", wordRows(m)), stepColumns.csv("trace.csv", stepRows(m)))
	add := func(by, heading string, slices []hdptopics.Slice) {
		if slices != nil {
			topics, _ := tallyColumns(heading)
			themes, _ := themeTallyColumns(heading)
			files = append(files, topics.csv("topics_by_"+by+".csv", tallyRows(m, slices)), themes.csv("themes_by_"+by+".csv", themeTallyRows(m, slices)))
		}
	}
	_, periods := m.ByTime()
	add("time", "period", periods)
	add("group", "group", m.ByGroup())
	if periods != nil {
		files = append(files, eventColumns.csv("events.csv", eventRows(m)))
	}
	return files
}

// Documents returns documents.csv and doc_topics.csv, which iterate over docs
// at the same time. The sequence is a model's Documents, or slices.All of
// documents that it inferred.
func Documents(docs iter.Seq2[int, hdptopics.Document]) []File {
	return []File{
		documentsInCSV.csv("documents.csv", documentRows(docs, nil)),
		countColumns.csv("doc_topics.csv", countRows(docs)),
	}
}

// Inferred is Documents for documents that a model has inferred, with the column familiar.
func Inferred(docs iter.Seq2[int, hdptopics.Document]) []File {
	files := Documents(docs)
	files[0] = inferredInCSV.csv("documents.csv", documentRows(docs, nil))
	return files
}

// JSONLine writes a document that m lists or has inferred, as one line of JSON.
func JSONLine(w io.Writer, m *hdptopics.Model, d hdptopics.Document) error {
	return documentsInJSON.jsonLine(w, documentRow{&d, m})
}

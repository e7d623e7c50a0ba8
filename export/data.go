package export

import (
	"io"
	"iter"

	"github.com/hdptopics/hdptopics"
)

// Data returns a model's tables: topics.json, topic_words.csv and trace.csv;
// documents.csv and doc_topics.csv if it lists its documents; and
// topics_by_time.csv and topics_by_group.csv if they have times and groups.
func Data(m *hdptopics.Model) []File {
	var files []File
	if m.Rows() > 0 {
		files = Documents(m.Documents()) // the longest to write start first
	}
	files = append(files, topicsFile(m), wordColumns.csv("topic_words.csv", wordRows(m)), stepColumns.csv("trace.csv", stepRows(m)))
	if _, periods := m.ByTime(); periods != nil {
		columns, _ := tallyColumns("period")
		files = append(files, columns.csv("topics_by_time.csv", tallyRows(m, periods)))
	}
	if groups := m.ByGroup(); groups != nil {
		columns, _ := tallyColumns("group")
		files = append(files, columns.csv("topics_by_group.csv", tallyRows(m, groups)))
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

// JSONLine writes a document that m lists or has inferred, as one line of JSON.
func JSONLine(w io.Writer, m *hdptopics.Model, d hdptopics.Document) error {
	return documentsInJSON.jsonLine(w, documentRow{&d, m.Topics()})
}

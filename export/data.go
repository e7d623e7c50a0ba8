package export

import "github.com/hdptopics/hdptopics"

// Data returns a model's tables: topics.json, topic_words.csv and trace.csv;
// documents.csv and doc_topics.csv if it lists its documents; and
// topics_by_time.csv and topics_by_group.csv if they have times and groups.
func Data(m *hdptopics.Model) []File {
	var files []File
	if m.Rows() > 0 {
		files = Documents(m.Documents()) // the longest to write start first
	}
	files = append(files, topicsFile(m), topicWordsFile(m), traceFile(m))
	if _, periods := m.ByTime(); periods != nil {
		files = append(files, slicesFile("topics_by_time.csv", "period", periods))
	}
	if groups := m.ByGroup(); groups != nil {
		files = append(files, slicesFile("topics_by_group.csv", "group", groups))
	}
	return files
}

package export

import (
	"encoding/csv"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/internal/prose"
	"github.com/hdptopics/hdptopics/internal/round"
)

// A rowWriter writes a row, and reports whether writing can go on.
type rowWriter func(cells ...string) bool

// csvFile streams a header, given with commas, and then rows.
func csvFile(name, header string, rows func(rowWriter)) File {
	return File{name, func(w io.Writer) error {
		out := csv.NewWriter(w) // its Error keeps the first failure
		_ = out.Write(strings.Split(header, ","))
		rows(func(cells ...string) bool { return out.Write(cells) == nil })
		out.Flush()
		return out.Error()
	}}
}

// realCell writes about seven digits: shares still add up to 1 within 1e-6.
func realCell(x float64) string { return strconv.FormatFloat(x, 'f', -1, 32) }

func shareCell(part, whole int) string { return realCell(float64(part) / float64(whole)) }

var intCell = strconv.Itoa

func topicWordsFile(m *hdptopics.Model) File {
	return csvFile("topic_words.csv", "topic,word,stem,count,probability", func(row rowWriter) {
		for _, t := range m.Topics() {
			for _, w := range m.Words(t.ID, -1) {
				if !row(intCell(t.ID), prose.Cell(w.Word), prose.Cell(w.Stem), intCell(w.Count), realCell(w.Probability)) {
					return
				}
			}
		}
	})
}

// Documents returns documents.csv and doc_topics.csv, which iterate over docs
// at the same time. The sequence is a model's Documents, or slices.All of
// documents that it inferred.
func Documents(docs iter.Seq2[int, hdptopics.Document]) []File {
	return []File{
		csvFile("documents.csv", "id,source,status,tokens,topic,share,text", func(row rowWriter) {
			for _, d := range docs {
				topic, share := "", ""
				if d.Status == corpus.OK || d.Status == corpus.Duplicate {
					topic, share = intCell(d.Topic), realCell(round.Share(d.Share))
				}
				if !row(prose.Cell(d.ID), prose.Cell(d.Source), d.Status.String(), intCell(d.Tokens), topic, share, prose.Cell(d.Excerpt)) {
					return
				}
			}
		}),
		csvFile("doc_topics.csv", "id,topic,count,share", func(row rowWriter) {
			for _, d := range docs {
				id := prose.Cell(d.ID)
				for _, t := range d.Topics {
					if !row(id, intCell(t.Topic), intCell(t.Count), shareCell(t.Count, d.Tokens)) {
						return
					}
				}
			}
		}),
	}
}

func traceFile(m *hdptopics.Model) File {
	return csvFile("trace.csv", "chain,sweep,topics,tables,alpha,gamma,eta,log_joint", func(row rowWriter) {
		for i, chain := range m.Run().Chains {
			for _, s := range chain.Trace {
				row(intCell(i+1), intCell(s.Sweep), intCell(s.Topics), intCell(s.Tables),
					realCell(s.Alpha), realCell(s.Gamma), realCell(s.Eta), strconv.FormatFloat(s.LogJoint, 'f', 2, 64))
			}
		}
	})
}

func slicesFile(name, column string, parts []hdptopics.Slice) File {
	return csvFile(name, column+",topic,documents,tokens,share", func(row rowWriter) {
		for _, s := range parts {
			for _, t := range s.Topics {
				row(prose.Cell(s.Name), intCell(t.Topic), intCell(t.Documents), intCell(t.Tokens), shareCell(t.Tokens, s.Tokens))
			}
		}
	})
}

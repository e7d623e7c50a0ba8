package score

import (
	"github.com/hdptopics/hdptopics/dpmm/summary"
	"github.com/hdptopics/hdptopics/internal/numeric/round"
)

// A Labelling pairs documents' labels with their main topics and themes.
type Labelling struct {
	numbers                map[string]int
	labels, topics, themes []int
}

// Add takes a document, unless its label is empty.
func (l *Labelling) Add(label string, topic, theme int) {
	if label == "" {
		return
	}
	if l.numbers == nil {
		l.numbers = map[string]int{}
	}
	if _, ok := l.numbers[label]; !ok {
		l.numbers[label] = len(l.numbers)
	}
	l.labels, l.topics, l.themes = append(l.labels, l.numbers[label]), append(l.topics, topic), append(l.themes, theme)
}

// An Agreement is an hdptopics.Agreement, where its fields are described.
type Agreement struct {
	Labelled      int
	NMI, ARI, AMI float64
}

// Agreements compares the labels with the topics and the themes. Both are nil with under two labels.
func (l *Labelling) Agreements() (byTopic, byTheme *Agreement) {
	return l.agreement(l.topics), l.agreement(l.themes)
}

func (l *Labelling) agreement(found []int) *Agreement {
	if len(l.numbers) < 2 {
		return nil
	}
	by := func(measure func(a, b []int) float64) float64 { return round.Places(measure(l.labels, found), 4) }
	return &Agreement{len(l.labels), by(summary.NMI), by(summary.ARI), by(AMI)}
}

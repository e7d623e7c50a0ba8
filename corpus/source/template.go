package source

import (
	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// A file's first documents wait until they show what wording they share. Files
// with fewer than ownSample records fill a sample together.
const templateSample, ownSample, maxSampleBytes = 200, 20, 16 << 20

// A template is the wording that a program gave to many documents of a run.
type template struct {
	wording     debris.Template
	learning    bool
	sample      []corpus.Document
	sampleBytes int
}

// startSample is called at a file's first document. Of files that are one document each, a part is enough.
func (r *run) startSample(f *format.File, several bool) {
	r.learning = r.learning || !f.Live && (several || r.documents%(20*templateSample) < templateSample)
}

// deliver hands on a document without that wording, or keeps it for the sample.
func (r *run) deliver(d *corpus.Document) error {
	if !r.learning {
		d.Text = r.wording.Strip(d.Text)
		return r.hand(d)
	}
	if r.sample, r.sampleBytes = append(r.sample, *d), r.sampleBytes+len(d.Text); len(r.sample) == templateSample || r.sampleBytes > maxSampleBytes {
		return r.learnTemplate()
	}
	return r.err
}

// learnTemplate learns from the sample, and delivers it.
func (r *run) learnTemplate() error {
	sample := r.sample
	r.template = template{wording: r.wording}
	var texts []string
	for _, d := range sample {
		if d.Terms == nil {
			texts = append(texts, d.Text)
		}
	}
	if found := r.wording.Learn(texts); found != "" {
		r.notes.add("template", sample[0].Source, sample[0].Source, "left out wording that many texts share, such as "+format.Quoted(found))
	}
	for _, d := range sample {
		r.deliver(&d)
	}
	return r.err
}

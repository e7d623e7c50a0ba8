package export

import (
	"fmt"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

var formats = []struct {
	name  string
	files func(*hdptopics.Model) ([]File, error)
}{
	{"wordcloud", asWordcloud},
	{"d3-cloud", asD3Cloud},
	{"wordcloud2", asWordcloud2},
	{"pyldavis", asPyLDAvis},
	{"xlsx", asXLSX},
	{"codebook", asCodebook},
	{"ldac", asLDAC},
	{"mm", asMatrixMarket},
}

// Formats lists the names that [As] takes.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// As returns the model as files that another tool reads unchanged. It fails for
// a format that is not one of [Formats], or that cannot hold this model.
func As(m *hdptopics.Model, format string) ([]File, error) {
	for _, f := range formats {
		if f.name == format {
			return f.files(m)
		}
	}
	return nil, fmt.Errorf("unknown export format %q; choose one of %s", format, strings.Join(Formats(), ", "))
}

// uniqueWords returns a name for each word id. Other tools look words up by
// name, so a spelling that two stems share is followed by the stem.
func uniqueWords(terms []hdptopics.Term) []string {
	names := make([]string, len(terms))
	taken := make(map[string]bool, len(terms))
	for i, t := range terms {
		name := prose.Tidy(t.Word)
		for taken[name] || name == "" {
			name = prose.Tidy(name + " (" + t.Stem + ")")
		}
		names[i], taken[name] = name, true
	}
	return names
}

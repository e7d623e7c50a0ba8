package meaning

import (
	"context"
	"errors"
	"fmt"
	"html"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/hdptopics/hdptopics/corpus"
	"github.com/hdptopics/hdptopics/corpus/embed"
)

// A Source says which encoder made an atlas.
type Source struct {
	Name, Checksum string    // of an [embed.Model]; empty for any other encoder
	Probe          []float32 // its vector for one sentence, which tells any encoder from another
}

const probe = "The ferry to the island was late again, and 12 passengers asked for their money back."

// Identify returns the source that an encoder is.
func Identify(ctx context.Context, e embed.Encoder) (s Source, err error) {
	if m, ok := e.(*embed.Model); ok {
		s.Name, s.Checksum = m.Name(), m.Checksum()
	}
	vectors, err := directions(ctx, e, []string{probe}, 0)
	if err == nil {
		s.Probe = vectors[0]
	}
	return s, err
}

// Check reports why an encoder cannot stand in for the source, if it cannot.
func (s Source) Check(ctx context.Context, e embed.Encoder) error {
	const alike = 0.98 // allows for another runtime's rounding
	switch other, err := Identify(ctx, e); {
	case err != nil:
		return err
	case s.Checksum != "" && other.Checksum != "" && s.Checksum != other.Checksum:
		return fmt.Errorf("%s has the checksum %.12s", other.Name, other.Checksum)
	case len(s.Probe) != len(other.Probe) || dot(s.Probe, other.Probe) < alike*dot(s.Probe, s.Probe):
		return errors.New("the one that was given makes other vectors")
	}
	return nil
}

// Moved returns the atlas with the name under which its sentence model was found this time.
func (a Atlas) Moved(e embed.Encoder) Atlas {
	if m, ok := e.(*embed.Model); ok {
		a.Name, a.Checksum = m.Name(), m.Checksum()
	}
	return a
}

// String names the source in a sentence.
func (s Source) String() string {
	if s.Name == "" {
		return "one that a Go program brought"
	}
	return fmt.Sprintf("%s (checksum %.12s)", s.Name, s.Checksum)
}

var link = regexp.MustCompile(`(?i)\b(https?://|www\.)[!-~]*`)

// Text returns what is encoded of a document: no links, which mean nothing and
// take a third of a post's tokens, and of a long one only the start of each quarter.
func Text(d corpus.Document) string {
	const parts, partBytes = 4, 4 << 10
	text := d.Text
	if text == "" {
		text = strings.Join(d.Terms, " ")
	}
	if whole := text; len(whole) > parts*partBytes {
		text = ""
		for i := range parts {
			text += whole[i*(len(whole)/parts):][:partBytes] + " "
		}
	}
	if !utf8.ValidString(text) {
		text = strings.ToValidUTF8(text, " ")
	}
	if strings.Contains(text, "://") || strings.Contains(text, "www.") {
		text = link.ReplaceAllString(text, " ")
	}
	return strings.Clone(strings.Join(strings.Fields(html.UnescapeString(text)), " "))
}

// Default returns the sentence model for a corpus: the English one if two thirds
// of it are English or, where no language is known, nearly all of it is ASCII.
func Default(languages []corpus.LanguageCount, texts []string) string {
	english, all := 0, 0
	for _, l := range languages {
		if all += l.Documents; l.Language == "English" {
			english = l.Documents
		}
	}
	if all > 0 && 3*english >= 2*all {
		return embed.English
	}
	characters, bytes := 0, 0
	for _, text := range texts {
		characters, bytes = characters+utf8.RuneCountInString(text), bytes+len(text)
	}
	if all == 0 && bytes-characters <= bytes/200 {
		return embed.English
	}
	return embed.Multilingual
}

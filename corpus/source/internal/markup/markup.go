// Package markup takes the text out of HTML, for every format that may hold some.
package markup

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/decode"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

var (
	commonTag  = regexp.MustCompile(`(?i)<br ?/?>|</(p|a|b|i|em|strong|div|span|li|td|h\d)>`)
	ownCharset = regexp.MustCompile(`(?i)<(?:meta[^>]*charset|\?xml[^>]*encoding)\s*=\s*["']?([\w-]+)`)
)

// HasTags finds the tags that a field of scraped text has, and "x<y" has not.
func HasTags(text string) bool { return strings.Contains(text, "<") && commonTag.MatchString(text) }

// Charset returns the encoding that the start of HTML or XML names, or nil.
func Charset(start string) *decode.Charset {
	if match := ownCharset.FindStringSubmatch(start); match != nil {
		return decode.Lookup(match[1])
	}
	return nil
}

// Text returns what a reader sees of a page, without its menus, and with a
// blank line between blocks. It builds no tree, so nesting costs nothing.
func Text(page string) string {
	var text []byte
	var hider string     // the open element whose content is not wanted
	var depth, start int // how often it is open, and where its text starts
	var code atom.Atom   // the script or style that has just been opened
	hidden := hiddenNames{}
	tokens := html.NewTokenizer(strings.NewReader(page))
	tokens.AllowCDATA(true)
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		if kind == html.TextToken {
			if code == 0 {
				text = appendSpaced(text, tokens.Text())
			} else if code == atom.Style {
				hidden.learn(string(tokens.Text()))
			}
			continue
		}
		name, _ := tokens.TagName()
		tag := atom.Lookup(name)
		code = 0
		if depth > 0 && string(name) == hider {
			if kind == html.EndTagToken || kind == html.StartTagToken && endsAtNext(tag) {
				// Dropping the text only now keeps the page if the element is never closed.
				if depth--; depth == 0 {
					text = text[:start]
				}
			} else if kind == html.StartTagToken {
				depth++
			}
		}
		switch {
		case kind == html.SelfClosingTagToken:
			tokens.NextIsNotRawText()
		case kind != html.StartTagToken:
		case isCode(tag):
			code = tag
		case depth == 0 && !isVoid(tag) && (isUnseen(tag) || hidden.hides(tokens, tag)):
			hider, depth, start = string(name), 1, len(text)
		}
		if len(name) > 0 {
			text = appendBreak(text, tag, start*min(depth, 1))
		}
	}
	return strings.TrimSpace(string(text))
}

// appendSpaced appends text with each run of white space as one space.
func appendSpaced(text, more []byte) []byte {
	for _, c := range more {
		if c > ' ' {
			text = append(text, c)
		} else if len(text) > 0 && text[len(text)-1] > ' ' {
			text = append(text, ' ')
		}
	}
	return text
}

// appendBreak appends the space that a tag makes. It keeps text[:fixed] as it is.
func appendBreak(text []byte, tag atom.Atom, fixed int) []byte {
	switch tag {
	case atom.A, atom.Abbr, atom.B, atom.Cite, atom.Code, atom.Del, atom.Em, atom.Font, atom.I, atom.Ins, atom.Mark, atom.Q,
		atom.Rp, atom.Rt, atom.Ruby, atom.S, atom.Small, atom.Span, atom.Strong, atom.Sub, atom.Sup, atom.Time, atom.U, atom.Wbr:
		return text
	case atom.Td, atom.Th, atom.Img, 0:
		return appendSpaced(text, []byte{' '})
	}
	if len(text) > fixed && text[len(text)-1] == ' ' {
		text = text[:len(text)-1]
	}
	if !bytes.HasSuffix(text, []byte("\n\n")) && (tag != atom.Li && tag != atom.Tr || !bytes.HasSuffix(text, []byte("\n"))) {
		text = append(text, '\n')
	}
	if tag != atom.Br && tag != atom.Li && tag != atom.Tr && !bytes.HasSuffix(text, []byte("\n\n")) {
		text = append(text, '\n')
	}
	return text
}

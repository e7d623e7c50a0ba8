package xml

import (
	"io"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"golang.org/x/net/html"
)

// A scanner walks through XML. It uses the tokenizer of HTML, which forgives
// what real feeds have and encoding/xml stops at: bare ampersands, HTML's
// entities, control characters and tags that are never closed. Names come in lower case.
type scanner struct {
	tokens *html.Tokenizer
	line   int
	open   []*element
}

// An element has children only if it was asked to keep them.
type element struct {
	name       string // "" for text
	path       string
	text       string
	line       int
	attributes []html.Attribute
	children   []*element
	keeps      bool
}

func newScanner(src io.Reader) *scanner {
	s := &scanner{tokens: html.NewTokenizer(src), line: 1, open: []*element{{}}}
	s.tokens.AllowCDATA(true)
	s.tokens.SetMaxBuf(format.MaxRecord)
	return s
}

// each calls do for every outermost element that is wanted, with all that it holds.
func (s *scanner) each(wanted func(*element) bool, do func(*element) error) error {
	for size := 0; ; {
		kind, parent := s.tokens.Next(), s.open[len(s.open)-1]
		line, raw := s.line, string(s.tokens.Raw())
		s.line += strings.Count(raw, "\n")
		if size += len(raw) + 100; !parent.keeps {
			size = 0
		} else if size > format.MaxRecord {
			return format.ErrRecordSize
		}
		depth := len(s.open) // to which elements are closed
		switch kind {
		case html.ErrorToken:
			return s.endError()
		case html.TextToken:
			if text, isData := strings.CutPrefix(raw, "<![CDATA["); parent.keeps && isData {
				parent.children = append(parent.children, &element{text: strings.TrimSuffix(text, "]]>")})
			} else if parent.keeps {
				parent.children = append(parent.children, &element{text: string(s.tokens.Text())})
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			t := s.tokens.Token()
			s.tokens.NextIsNotRawText()
			e := &element{name: t.Data, line: line, attributes: t.Attr}
			if e.keeps = parent.keeps; e.keeps {
				parent.children = append(parent.children, e)
			} else {
				e.path = parent.path + "/" + e.name[:min(len(e.name), 100)]
				e.keeps = wanted(e)
			}
			if s.open = append(s.open, e); len(s.open) > format.MaxNesting {
				return format.ErrNesting
			} else if kind == html.StartTagToken && e.name != "br" {
				depth++
			}
		case html.EndTagToken:
			name, _ := s.tokens.TagName()
			for i, e := range slices.Backward(s.open[1:]) {
				if e.name == string(name) {
					depth = i + 1
					break
				}
			}
		}
		if i := slices.IndexFunc(s.open[depth:], func(e *element) bool { return e.keeps }); i >= 0 && !s.open[depth+i-1].keeps {
			if err := do(s.open[depth+i]); err != nil {
				return err
			}
		}
		s.open = s.open[:depth]
	}
}

func (s *scanner) endError() error {
	switch err := s.tokens.Err(); {
	case err == html.ErrBufferExceeded:
		return format.ErrRecordSize
	case err != io.EOF:
		return err
	case len(s.open) > 1:
		return format.ErrCutOff
	}
	return nil
}

var (
	inlineNames = strings.Fields("a b i u em strong span sub sup italic bold sc style font hi xref")

	// proseNames are parts of one text, however often they are repeated.
	proseNames = strings.Fields(`p para paragraph sec section sect1 div div1 div2 chapter head h1 h2 h3 s w l lg line li ul ol list
		tr td ref br block body blockquote`)
)

// innerText has a blank line around each element that does not lie within a line.
func (e *element) innerText() string {
	var text strings.Builder
	var write func(*element)
	write = func(e *element) {
		text.WriteString(e.text)
		mixed := e.hasOwnText()
		for _, c := range e.children {
			apart := c.name != "" && !slices.Contains(inlineNames, c.name) && (!mixed || slices.Contains(proseNames, c.name))
			if apart && text.Len() > 0 && !strings.HasSuffix(text.String(), "\n\n") {
				text.WriteString("\n\n")
			}
			if c.name != "" || mixed || !strings.Contains(c.text, "\n") {
				write(c)
			}
			if apart && !strings.HasSuffix(text.String(), "\n\n") {
				text.WriteString("\n\n")
			}
		}
	}
	write(e)
	return strings.TrimSpace(text.String())
}

func (e *element) hasOwnText() bool {
	return slices.ContainsFunc(e.children, func(c *element) bool { return !format.IsBlank(c.text) })
}

// isText reports whether an element is one value, and not a set of them.
func (e *element) isText() bool {
	return e.hasOwnText() || slices.ContainsFunc(e.children, func(c *element) bool {
		return c.name != "body" && (slices.Contains(inlineNames, c.name) || slices.Contains(proseNames, c.name))
	})
}

// fields calls put with the dotted name and the value of each attribute and text in a record.
func (e *element) fields(put func(name, value string)) {
	var visit func(e *element, prefix string, depth int)
	visit = func(e *element, prefix string, depth int) {
		for _, a := range e.attributes {
			put(prefix+a.Key, a.Val)
		}
		const deepest = 10
		if depth > 0 && (e.isText() || depth == deepest) {
			put(strings.TrimSuffix(prefix, "."), e.innerText())
			return
		} else if depth == 0 && e.hasOwnText() {
			put("text", e.innerText())
		}
		for _, c := range e.children {
			if c.name != "" {
				visit(c, prefix+c.name+".", depth+1)
			}
		}
	}
	visit(e, "", 0)
}

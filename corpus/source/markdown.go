package source

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

var (
	frontMatter    = regexp.MustCompile(`(?s)^(?:---|\+\+\+) *\n(\w[\w-]* *[:=].*?\n)(?:---|\+\+\+) *\n`)
	frontField     = regexp.MustCompile(`(?m)^(title|date) *[:=] *["']?(.*?)["']? *$`)
	startsMarkdown = regexp.MustCompile(`^\s*#{1,3} \S.*\n\s*\n`)
)

func isMarkdown(f *file) bool {
	return f.hasExtension(".md", ".markdown", ".mdx", ".rmd", ".qmd") ||
		f.hasExtension("", ".txt") && (startsMarkdown.MatchString(f.preview) || frontMatter.MatchString(f.preview))
}

func readMarkdown(f *file) error {
	source, err := f.wholeText()
	if err != nil {
		return err
	}
	var r record
	if match := frontMatter.FindStringSubmatch(source[:min(len(source), headSize)]); match != nil {
		source = source[len(match[0]):]
		for _, field := range frontField.FindAllStringSubmatch(match[1], -1) {
			if field[1] == "date" {
				r.time = field[2]
			} else {
				r.text = field[2] + "\n\n"
			}
		}
	}
	var plain strings.Builder
	for source != "" && f.ctx.Err() == nil {
		var piece string
		if piece, source = cutMarkdown(source); isTangled(piece) {
			plain.WriteString(piece)
		} else {
			writeMarkdown(&plain, []byte(piece))
		}
	}
	r.text += plain.String()
	return f.emitWhole(r)
}

// cutMarkdown cuts a long text at a blank line outside code. The parser needs
// quadratic time for some inputs, and a tree many times the size of its text.
func cutMarkdown(source string) (piece, rest string) {
	const enough, most = 32 << 10, 64 << 10
	if len(source) <= most {
		return source, ""
	}
	end, inCode := 0, false
	for line := range strings.Lines(source[:most]) {
		end += len(line)
		inCode = inCode != strings.HasPrefix(line, "```")
		if end > enough && !inCode && isBlank(line) {
			return source[:end], source[end:]
		}
	}
	if end = strings.LastIndexAny(source[:most], " \n") + 1; end < enough {
		end = most
	}
	return source[:end], source[end:]
}

// isTangled finds lines with more brackets than any writer's, on which the parser would stall.
func isTangled(piece string) bool {
	for line := range strings.Lines(piece) {
		if strings.Count(line, "[")+strings.Count(line, ">") > 1000 {
			return true
		}
	}
	return false
}

var markdownParser = goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough, extension.TaskList)).Parser()

// writeMarkdown writes the prose of Markdown: no code blocks, no link targets.
func writeMarkdown(plain *strings.Builder, source []byte) {
	ast.Walk(markdownParser.Parse(text.NewReader(source)), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		switch n := node.(type) {
		case *ast.Text:
			if entering {
				plain.Write(n.Value(source))
			} else if n.SoftLineBreak() || n.HardLineBreak() {
				plain.WriteByte('\n')
			}
		case *ast.HTMLBlock:
			if entering {
				plain.WriteString(htmlText(string(n.Lines().Value(source))) + "\n\n")
			}
		case *ast.RawHTML:
			if entering && strings.HasPrefix(string(n.Segments.Value(source)), "<br") {
				plain.WriteByte('\n')
			}
		case *ast.Paragraph, *ast.Heading, *ast.List:
			if !entering {
				endLines(plain, "\n\n")
			}
		default:
			if !entering && node.Type() == ast.TypeBlock && node.Parent() != nil {
				if node.Parent().Type() == ast.TypeDocument {
					endLines(plain, "\n\n")
				}
				endLines(plain, "\n")
			}
		}
		return ast.WalkContinue, nil
	})
}

// endLines makes a text that is not empty end in one or two line ends.
func endLines(text *strings.Builder, ends string) {
	for text.Len() > 0 && !strings.HasSuffix(text.String(), ends) {
		text.WriteByte('\n')
	}
}

package web

import (
	"regexp"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/markup"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Markdown is its prose, with the title and date of its front matter.
var Markdown = &format.Format{Name: "markdown", Label: "Markdown", Is: isMarkdown, Read: readMarkdown}

var (
	frontMatter    = regexp.MustCompile(`(?s)^\s*(?:---|\+\+\+) *\n((?: *(?:#[^\n]*)?\n)*["']?\w[\w-]*["']? *[:=].*?\n)(?:---|\+\+\+|\.\.\.) *(?:\n|$)`)
	frontField     = regexp.MustCompile(`(?m)^["']?((?i)title|date)["']? *[:=] *(?:[>|][+-]? *\n +)?(?:"(.*)"|'(.*)'|(.*?))(?: +#.*| *)$`)
	notProse       = regexp.MustCompile(`\[\^[\w-]+\]:?|\{\{[<%][^\n]*?[>%]\}\}|\{%[^\n]*?%\}`) // marks of footnotes, and tags of site builders
	startsMarkdown = regexp.MustCompile(`^\s*#{1,3} \S.*\n\s*\n`)
)

func isMarkdown(f *format.File) bool {
	return f.HasExtension(".md", ".markdown", ".mdx", ".rmd", ".qmd") ||
		f.HasExtension("", ".txt") && (startsMarkdown.MatchString(f.Preview) || frontMatter.MatchString(f.Preview))
}

func readMarkdown(f *format.File) error {
	source, err := f.WholeText()
	if err != nil {
		return err
	}
	var r format.Record
	if match := frontMatter.FindStringSubmatch(source[:min(len(source), format.HeadSize)]); match != nil {
		source = source[len(match[0]):]
		for _, field := range frontField.FindAllStringSubmatch(match[1], -1) {
			if value := field[2] + field[3] + field[4]; strings.EqualFold(field[1], "date") {
				r.Time = value
			} else {
				r.Text = value + "\n\n"
			}
		}
	}
	var plain strings.Builder
	for source != "" && f.Context.Err() == nil {
		var piece string
		if piece, source = cutMarkdown(source); isTangled(piece) {
			plain.WriteString(piece)
		} else {
			writeMarkdown(&plain, []byte(notProse.ReplaceAllString(piece, "")))
		}
	}
	r.Text += plain.String()
	return f.EmitWhole(r)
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
		if end > enough && !inCode && format.IsBlank(line) {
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
				plain.Write(util.UnescapePunctuations(n.Value(source)))
			} else if n.SoftLineBreak() || n.HardLineBreak() {
				plain.WriteByte('\n')
			}
		case *ast.HTMLBlock:
			if entering {
				plain.WriteString(markup.Text(string(n.Lines().Value(source))+closure(n, source)) + "\n\n")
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

// closure returns the line that ends a comment or a script.
func closure(block *ast.HTMLBlock, source []byte) string {
	if !block.HasClosure() {
		return ""
	}
	return string(block.ClosureLine.Value(source))
}

// endLines makes a text that is not empty end in one or two line ends.
func endLines(text *strings.Builder, ends string) {
	for text.Len() > 0 && !strings.HasSuffix(text.String(), ends) {
		text.WriteByte('\n')
	}
}

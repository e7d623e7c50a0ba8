// Package report writes a model as one HTML page.
//
// The summary, the themes, the findings and the account of the fit are plain HTML.
// The script draws the rest from JSON in the page, and sets the user's text only
// as text nodes. A content security policy forbids any other script and any
// request.
package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// A Model is what a report reads of an [hdptopics.Model].
type Model interface {
	Name() string
	Totals() hdptopics.Totals
	Run() hdptopics.Run
	Notes() []string
	Weak() string
	Embedded() bool
	Themes() []hdptopics.Theme
	TopicsBySize() []hdptopics.Topic
	ThemeWords(theme, n int) []hdptopics.Word
	Vocabulary() []hdptopics.Term
	Words(topic, n int) []hdptopics.Word
	ByTime() (string, []hdptopics.Slice)
	ByGroup() []hdptopics.Slice
	Columns() []hdptopics.Column
	Events() []hdptopics.Event
	Findings() []hdptopics.Finding
	Codebook() []hdptopics.Code
	Unedited() *hdptopics.Model
	Rows() int
	Document(row int) (hdptopics.Document, bool)
	Text(row int) hdptopics.Text
	AppendTokens(dst []hdptopics.Token, row int) []hdptopics.Token
}

//go:embed assets
var assets embed.FS

// scripts are joined in this order into one module.
var scripts = []string{
	"base.js", "codebook.js", "edits.js", "editing.js", "charts.js", "pictures.js", "tools.js", "search.js", "archive.js", "documents.js",
	"panel.js", "map.js", "grid.js", "breakdown.js", "columns.js", "main.js",
}

// asset returns embedded files with Unix line ends, however they were checked out.
func asset(names ...string) string {
	var all strings.Builder
	for _, name := range names {
		text, _ := assets.ReadFile("assets/" + name) // compiled in, and tested
		all.WriteString(strings.ReplaceAll(string(text), "\r\n", "\n"))
	}
	return all.String()
}

// A page is what the template shows.
type page struct {
	account
	Findings findings
	Data     *data

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// A Layout lays out the cloud of a topic's or a theme's words. It is called concurrently.
type Layout func(id int, words []hdptopics.Word) []cloud.Text

// Write writes the page.
func Write(w io.Writer, m Model, layout Layout) error {
	topics := m.TopicsBySize()
	unit, periods := m.ByTime()
	cited := evidence{m.Events(), m.Findings(), m.Columns(), unit, periods}
	script := asset(scripts...)
	hash := sha256.Sum256([]byte(script))
	p := page{
		account: newAccount(m, topics, periods), Data: newData(m, topics, cited, layout),
		Style: template.CSS(inks() + asset("report.css", "print.css")), Script: template.JS(script),
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	p.Findings = newFindings(p.Data, cited)
	t, err := template.New("report").Funcs(template.FuncMap{
		"number": prose.Number, "count": prose.Count, "brief": brief,
		"share": func(tokens int) string { return prose.Percent(float64(tokens) / float64(p.Data.Tokens)) },
	}).Parse(asset("report.html"))
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// inks gives the page the clouds' font and colours.
func inks() string {
	css := ":root {\n  --cloud-font: " + cloud.FontFamily + ";\n"
	for i, c := range cloud.Palette {
		css += "  --cloud-" + prose.Number(i) + ": " + cloud.Hex(c) + ";\n"
	}
	return css + "}\n"
}

// Package report writes a model as one HTML page.
//
// The summary, the list of topics and the account of the fit are plain HTML.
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
	"iter"
	"strings"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/export/internal/cloud"
	"github.com/hdptopics/hdptopics/internal/prose"
)

// A Model is what a report reads of an [hdptopics.Model].
type Model interface {
	Name() string
	Totals() hdptopics.Totals
	Run() hdptopics.Run
	Notes() []string
	TopicsBySize() []hdptopics.Topic
	Vocabulary() []hdptopics.Term
	Words(topic, n int) []hdptopics.Word
	ByTime() (string, []hdptopics.Slice)
	ByGroup() []hdptopics.Slice
	Documents() iter.Seq2[int, hdptopics.Document]
}

//go:embed assets
var assets embed.FS

// scripts are joined in this order into one module.
var scripts = []string{"base.js", "charts.js", "topic.js", "search.js", "map.js", "breakdown.js", "main.js"}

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
	Main, Tiny []hdptopics.Topic
	Data       *data

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// Write writes the page. It may call layout, for a topic's cloud, concurrently.
func Write(w io.Writer, m Model, layout func(hdptopics.Topic) []cloud.Text) error {
	topics := m.TopicsBySize()
	script := asset(scripts...)
	hash := sha256.Sum256([]byte(script))
	p := page{
		account: newAccount(m, topics), Data: newData(m, topics, layout),
		Style: template.CSS(inks() + asset("report.css")), Script: template.JS(script),
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	for i, t := range topics {
		if t.Label = clip(t.Label, nameBytes); i < p.Data.Main || t.New {
			p.Main = append(p.Main, t)
		} else {
			p.Tiny = append(p.Tiny, t)
		}
	}
	t, err := template.New("report").Funcs(template.FuncMap{
		"number": prose.Number, "count": prose.Count, "percent": prose.Percent, "brief": brief, "whole": wholePercent,
		"bar": func(t hdptopics.Topic) int { return max(1, 100*t.Tokens/topics[0].Tokens) },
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

// Main returns how many topics, given largest first, are not tiny. The tiny
// ones each hold under 0.5% of the tokens, and together at most 2%.
func Main(topics []hdptopics.Topic) int {
	n, tail := len(topics), 0.0
	for ; n > 1 && topics[n-1].Share < 0.005; n-- {
		if tail += topics[n-1].Share; tail > 0.02 {
			break
		}
	}
	return n
}

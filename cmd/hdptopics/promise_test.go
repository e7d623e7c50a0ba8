package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/xuri/excelize/v2"

	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/dpmm/cluster"
	"github.com/hdptopics/hdptopics/export"
	"github.com/hdptopics/hdptopics/internal/testkit/planting"
	"github.com/hdptopics/hdptopics/internal/testkit/promise"
)

func TestCommandsAndFlagsAreKept(t *testing.T) {
	var lines []string
	root, _ := rootCommand()
	for _, cmd := range root.Commands() {
		if cmd.Hidden {
			continue
		}
		lines = append(lines, cmd.Name())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			lines = append(lines, fmt.Sprintf("%s --%s %s", cmd.Name(), f.Name, f.Value.Type()))
			if f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.Name(), f.Shorthand, f.Name))
			}
		})
	}
	for flag, values := range map[string][]string{
		"fit --format": source.Formats(), "export --as": export.Formats(), "cluster --algorithm": cluster.Algorithms(),
	} {
		for _, value := range values {
			lines = append(lines, flag+"="+value)
		}
	}
	promise.Keep(t, "commands.txt", lines)
}

func TestOutputFieldsAreKept(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every command")
	}
	dir, posts := t.TempDir(), samplePosts(t)
	t.Chdir(dir)
	rows := "size,weight,kind,site\n"
	for i := range 40 {
		rows += fmt.Sprintf("%d.5,%d.5,%c,%c\n", 100*(i%2)+i%7, 50*(i%2)+i%11, 'a'+i%2, 'x'+i%3)
	}
	mustWrite(t, "table.csv", []byte(rows))
	reviews := "text,shop,stars\n"
	for i, d := range planting.Documents(40, 0, 1) {
		reviews += fmt.Sprintf("%s,%c,%d\n", d.Text, 'a'+i%3, i%5)
	}
	mustWrite(t, "reviews.csv", []byte(reviews))
	mustWrite(t, "codebook.csv", []byte("topic,name,theme\n1,one,first\n2,one,first\n3,,noise\n"))
	mustWrite(t, "new.txt", []byte("volcano lava crater ash\nash from the volcano crater\nlava fills the volcano crater\nthe whale is in the harbour\n"))

	serveNames(t, func(int) int { return 200 })

	var lines []string
	for _, run := range [][]string{
		{"fit", "reviews.csv", "-o", "fit", "--by", "shop,stars", "--join", "--sweeps", "20", "--no-pictures"},
		{"export", "fit", "--as", "xlsx", "-o", "export"},
		{"fit", posts, "-o", "fit", "--chains", "2", "--topics", "10", "--assignments", "--namer", "small"},
		{"update", "fit", "new.txt", "-o", "update", "--no-pictures"},
		{"export", "fit", "--as", "codebook", "-o", "export"},
		{"export", "fit", "--as", "xlsx", "-o", "export"},
		{"edit", "fit", "codebook.csv", "-o", "edit", "--no-pictures"},
		{"infer", "fit", "new.txt", "-o", "infer", "--join"},
		{"cluster", "table.csv", "-o", "cluster", "--sweeps", "40"},
		{"cluster", "table.csv", "-o", "cluster", "--sweeps", "40", "--group-field", "site"},
		{"cluster", "table.csv", "-o", "cluster", "--sweeps", "200", "--alpha", "20"},
		{"classify", "table.csv", "-o", "classify", "--label", "kind", "--folds", "2", "--predict", "table.csv", "--sweeps", "10"},
		{"profile", "table.csv", "-o", "profile", "--response", "kind", "--fixed", "site", "--predict", "table.csv", "--sweeps", "20"},
		{"profile", "table.csv", "-o", "profile", "--response", "weight", "--sweeps", "20"},
	} {
		succeed(t, run...)
		files, _ := filepath.Glob(run[0] + "/[^.]*.*")
		clouds, _ := filepath.Glob(run[0] + "/clouds/*")
		for _, path := range append(files, clouds...) {
			data, err := os.ReadFile(path)
			noError(t, err)
			lines = append(lines, fieldsOf(regexp.MustCompile(`\d+`).ReplaceAllString(filepath.ToSlash(path), "N"), data)...)
		}
	}
	lines = append(lines, fieldsOf("infer prints JSON", succeed(t, "infer", "fit", posts))...)
	lines = append(lines, fieldsOf("evaluate prints JSON", succeed(t, "evaluate", "fit", posts))...)
	t.Chdir(filepath.Dir(posts))
	promise.Keep(t, "outputs.txt", lines)
}

// fieldsOf lists a file, and its columns in order or its JSON paths with their types.
func fieldsOf(name string, data []byte) []string {
	lines := []string{name}
	if strings.HasSuffix(name, ".csv") {
		header, _, _ := bytes.Cut(data, []byte("\n"))
		for i, column := range strings.Split(string(header), ",") {
			lines = append(lines, fmt.Sprintf("%s: %d %s", name, i+1, column))
		}
		return lines
	}
	if book, err := excelize.OpenReader(bytes.NewReader(data)); err == nil {
		for _, sheet := range book.GetSheetList() {
			rows, _ := book.GetRows(sheet)
			for i, column := range rows[0] {
				lines = append(lines, fmt.Sprintf("%s: %s: %d %s", name, sheet, i+1, column))
			}
		}
		return lines
	}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case nil:
		case map[string]any:
			for key, v := range value {
				walk(path+"."+key, v)
			}
		case []any:
			for _, v := range value {
				walk(path+"[]", v)
			}
		default:
			lines = append(lines, fmt.Sprintf("%s: %s %T", name, path, value))
		}
	}
	for values := json.NewDecoder(bytes.NewReader(data)); ; {
		var value any
		if values.Decode(&value) != nil {
			return lines
		}
		walk("", value)
	}
}

// Package notices collects the licences that must go with a copy of the binary.
package notices

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// texts has the licences that no module brings. Those in pdfium/ go with the module
// github.com/klippa-app/go-pdfium, and need a look whenever that takes a new PDFium.
//
//go:embed texts
var texts embed.FS

// oddlyNamed lists the notices that a module has under another name than a licence's.
var oddlyNamed = []struct{ name, module, file string }{
	{"go-fonts_README", "golang.org/x/image", "font/gofont/ttfs/README"},
	{"gse_dictionaries_README.md", "github.com/go-ego/gse", "data/dict/README.md"},
	{"gse_dictionaries_jp_README.md", "github.com/go-ego/gse", "data/dict/jp/README.md"},
}

var (
	licenceName = regexp.MustCompile(`(?i)(^|[-_])(licen[cs]e|copying|notice|patents)(\.(txt|md|html))?$|^licen[cs]e[-_][^.]+$`)
	notLinked   = []string{"testdata", "cmd", ".github"}
)

// Files returns the notices of the binary for a GOOS and a GOARCH, by names that have no folder.
// It must run within the project.
func Files(system, processor string) (map[string][]byte, error) {
	list := exec.Command("go", "list", "-deps", "-f",
		`{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}go {{.Root}}{{end}}`, "github.com/hdptopics/hdptopics/cmd/hdptopics")
	list.Env, list.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	lines, err := list.Output()
	if err != nil {
		return nil, err
	}
	modules := map[string]fs.FS{}
	for line := range strings.Lines(string(lines)) {
		if path, dir, found := strings.Cut(strings.TrimSpace(line), " "); found {
			modules[path] = os.DirFS(dir)
		}
	}

	c := collection{files: map[string][]byte{}}
	own, _ := fs.Sub(texts, "texts")
	c.addAll("", own, func(string) bool { return true })
	for _, file := range []string{"LICENSE", "PATENTS"} {
		from := modules["go"]
		if _, err := fs.Stat(from, file); err != nil { // Debian and Homebrew move them
			from = modules["golang.org/x/text"] // which has the same two files
		}
		c.add("go/"+file, from, file)
	}
	delete(modules, "go")
	for path, module := range modules {
		if c.addAll(path+"/", module, licenceName.MatchString) == 0 {
			c.err = errors.Join(c.err, fmt.Errorf("%s has no licence that can be found", path))
		}
	}
	for _, odd := range oddlyNamed {
		if module := modules[odd.module]; module != nil {
			c.add(odd.name, module, odd.file)
		}
	}
	return c.files, c.err
}

type collection struct {
	files map[string][]byte
	err   error
}

func (c *collection) add(name string, from fs.FS, file string) {
	data, err := fs.ReadFile(from, file)
	c.files[strings.ReplaceAll(name, "/", "_")], c.err = data, errors.Join(c.err, err)
}

// addAll adds the files at any depth whose names are wanted, and counts them.
func (c *collection) addAll(prefix string, from fs.FS, wanted func(name string) bool) (added int) {
	err := fs.WalkDir(from, ".", func(file string, d fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case d.IsDir() && slices.Contains(notLinked, d.Name()):
			return fs.SkipDir
		case !d.IsDir() && wanted(d.Name()):
			c.add(prefix+file, from, file)
			added++
		}
		return nil
	})
	c.err = errors.Join(c.err, err)
	return added
}

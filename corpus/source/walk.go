package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/internal/sys/outputs"
)

const (
	stdinPath = "-"
	stdinName = "stdin"
)

// A root is a path that the user named.
type root struct {
	path string // absolute, or stdinPath
	name string // its last few elements: enough to tell it from the other roots
	mode fs.FileMode
}

func findRoots(paths []string) ([]root, error) {
	if len(paths) == 0 {
		return nil, format.OptionErrorf("no path to read")
	}
	var roots []root
	seen := map[string]bool{}
	for _, p := range paths {
		r := root{path: p, name: stdinName, mode: fs.ModeNamedPipe}
		if p != stdinPath {
			info, err := os.Stat(p)
			if err == nil {
				r.mode = info.Mode()
				r.path, err = filepath.Abs(p)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", p, format.Cause(err))
			}
		}
		if !seen[r.path] {
			seen[r.path] = true
			roots = append(roots, r)
		}
	}
	for length := 1; ; length++ {
		clear(seen)
		whole := true
		for i, r := range roots {
			if r.path != stdinPath {
				elements := strings.Split(filepath.ToSlash(r.path), "/")[1:]
				roots[i].name = cleanName(path.Join(elements[max(0, len(elements)-length):]...))
				whole = whole && length >= len(elements)
			}
			seen[roots[i].name] = true
		}
		if whole || len(seen) == len(roots) {
			return roots, nil
		}
	}
}

// cleanName gives a name the same spelling on every system.
func cleanName(name string) string {
	return norm.NFC.String(strings.ToValidUTF8(name, "\uFFFD"))
}

// collect lists the files under the roots. Each folder is a collection, and so
// is each run of files that were named one by one.
func (r *run) collect(roots []root) []*collection {
	w := walker{run: r, visited: map[string]bool{}}
	for _, folder := range r.Exclude {
		if info, err := os.Stat(folder); err == nil {
			w.excluded = append(w.excluded, info)
		}
	}
	var collections []*collection
	var loose *collection
	for _, root := range roots {
		if root.mode.IsDir() {
			if len(roots) == 1 {
				root.name = ""
			}
			collections, loose = append(collections, r.newCollection(format.Set{Entries: w.list(root)})), nil
			continue
		}
		if loose == nil {
			loose = r.newCollection(format.Set{Named: true})
			collections = append(collections, loose)
		}
		loose.Entries = append(loose.Entries, r.namedEntry(root))
	}
	collections[0].Whole = len(collections) == 1
	return collections
}

func (r *run) namedEntry(root root) format.Entry {
	e := format.Entry{Name: root.name, Folder: path.Dir(root.name), Pipe: !root.mode.IsRegular()}
	if root.path != stdinPath {
		e.Path = root.path
		return e
	}
	if file, ok := r.Stdin.(*os.File); ok {
		info, err := file.Stat()
		e.Pipe = err != nil || !info.Mode().IsRegular()
	}
	e.Unpack = func() (io.ReadCloser, error) { return io.NopCloser(r.Stdin), nil }
	return e
}

// A walker lists folders. It follows links, but to no place twice.
type walker struct {
	*run
	excluded []fs.FileInfo
	visited  map[string]bool // folders, by their paths without links
	top      string          // the root being listed, likewise
	entries  []format.Entry
}

func (w *walker) list(root root) []format.Entry {
	w.entries, w.top = nil, root.path
	if resolved, err := filepath.EvalSymlinks(root.path); err == nil {
		w.top = resolved
	}
	w.walk(w.top, root.name)
	return w.entries
}

func (w *walker) walk(dir, name string) {
	if w.visited[dir] || w.ctx.Err() != nil {
		return
	}
	w.visited[dir] = true
	children, err := os.ReadDir(dir)
	if err != nil {
		w.addBroken(path.Join(".", name), err)
	}
	for _, child := range children {
		w.visit(filepath.Join(dir, child.Name()), path.Join(name, cleanName(child.Name())), child.Type())
	}
}

func (w *walker) visit(file, name string, mode fs.FileMode) {
	if isHidden(path.Base(name)) {
		w.skipped.add(hiddenFile)
		return
	}
	if mode&(fs.ModeSymlink|fs.ModeIrregular) != 0 {
		target, err := filepath.EvalSymlinks(file)
		var info fs.FileInfo
		if err == nil {
			info, err = os.Stat(target)
		}
		if err != nil {
			w.addBroken(name, errors.New("a link that leads nowhere"))
			return
		}
		if target != file && (w.visited[target] || w.reaches(target) || within(w.top, target)) {
			w.skipped.add("link| back into the input")
			return
		}
		file, mode = target, info.Mode()
	}
	switch {
	case mode.IsRegular():
		w.entries = append(w.entries, format.Entry{Name: name, Folder: path.Dir(name), Path: file})
	case !mode.IsDir():
		w.skipped.add("special file")
	case w.isOutput(file):
		w.skipped.add("folder| of results")
	default:
		w.walk(file, name)
	}
}

// reaches reports whether the walk comes to a file without following links.
func (w *walker) reaches(file string) bool {
	return within(file, w.top) && !slices.ContainsFunc(strings.Split(file[len(w.top):], string(filepath.Separator)), isHidden)
}

func (w *walker) addBroken(name string, err error) {
	w.entries = append(w.entries, format.Entry{Name: name, Folder: path.Dir(name),
		Unpack: func() (io.ReadCloser, error) { return nil, err }})
}

func (w *walker) isOutput(dir string) bool {
	if outputs.In(dir) {
		return true
	}
	info, err := os.Stat(dir)
	return err == nil && slices.ContainsFunc(w.excluded, func(e fs.FileInfo) bool { return os.SameFile(e, info) })
}

func within(file, dir string) bool {
	rel, err := filepath.Rel(dir, file)
	return err == nil && filepath.IsLocal(rel)
}

const hiddenFile = "hidden file"

// isHidden knows dot files, and what Windows, macOS, Office and Spark leave about.
func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || name == "__MACOSX" || name == "_SUCCESS" ||
		strings.EqualFold(name, "desktop.ini") || strings.EqualFold(name, "thumbs.db")
}

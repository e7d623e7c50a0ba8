package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// expandPatterns does what a Unix shell would have, since Windows' shells pass *.csv on as it is.
func expandPatterns(args []string) (expanded []string, err error) {
	for _, arg := range args {
		found := matches(arg)
		if len(found) == 0 {
			if strings.Contains(arg, "*") {
				return nil, fmt.Errorf("%s: no such file, and none matches it", arg)
			}
			found = []string{arg}
		}
		expanded = append(expanded, found...)
	}
	return expanded, nil
}

// matches returns the files that a path names, in order. Each of its names is
// a pattern only if no file has that very name.
func matches(path string) (found []string) {
	if _, err := os.Lstat(path); err == nil {
		return []string{path}
	} else if !strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?[") {
		return nil
	}
	parent, name := filepath.Split(path)
	folders := []string{"."}
	if trimmed := strings.TrimRightFunc(parent, func(r rune) bool { return r == '/' || r == filepath.Separator }); exists(parent) {
		folders = []string{parent}
	} else if parent != "" {
		folders = matches(trimmed)
	}
	for _, folder := range folders {
		if literal := filepath.Join(folder, name); exists(literal) {
			found = append(found, literal)
			continue
		}
		entries, _ := os.ReadDir(folder)
		for _, e := range entries {
			if nameMatches(name, e.Name()) {
				found = append(found, filepath.Join(folder, e.Name()))
			}
		}
	}
	return found
}

func nameMatches(pattern, name string) bool {
	if runtime.GOOS == "windows" {
		pattern, name = strings.ToLower(pattern), strings.ToLower(name)
	}
	matched, _ := filepath.Match(pattern, name)
	return matched && (name[0] != '.' || pattern[0] == '.')
}

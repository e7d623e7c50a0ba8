// Package hub finds a model's files in Hugging Face's cache, and downloads those
// that are missing. The layout and the variables are those of huggingface_hub,
// so that the two share their downloads.
package hub

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
)

// A Repo is one model in the cache. It stays at the first revision that was fetched.
type Repo struct {
	name, cache, commit string
	Listener
}

// A Listener is told how downloads go.
type Listener struct {
	Progress func(file string, done, total int64)
	Warn     func(message string)
}

var (
	repoName = regexp.MustCompile(`^\w[\w.-]*/\w[\w.-]*$`)
	digest   = regexp.MustCompile(`^[0-9a-f]{40}([0-9a-f]{24})?$`)
)

// IsName reports whether name has the form owner/model.
func IsName(name string) bool { return repoName.MatchString(name) && !strings.Contains(name, "..") }

// Open uses no network.
func Open(name string, l Listener) (*Repo, error) {
	cache := expand(cmp.Or(os.Getenv("HF_HUB_CACHE"), os.Getenv("HUGGINGFACE_HUB_CACHE"), filepath.Join(home(), "hub")))
	if strings.HasPrefix(cache, "~") {
		return nil, errors.New("there is no home folder to keep it in: set HF_HOME")
	}
	r := &Repo{name: name, cache: cache, Listener: l}
	if ref, _ := os.ReadFile(r.path("refs", "main")); digest.Match(ref) {
		r.commit = string(ref)
	}
	return r, nil
}

func home() string {
	return cmp.Or(os.Getenv("HF_HOME"), filepath.Join(cmp.Or(os.Getenv("XDG_CACHE_HOME"), "~/.cache"), "huggingface"))
}

func expand(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(filepath.ToSlash(path)+"/", "~/") {
		return home + path[1:]
	}
	return path
}

func (r *Repo) folder() string { return "models--" + strings.Replace(r.name, "/", "--", 1) }

func (r *Repo) path(parts ...string) string {
	return filepath.Join(r.cache, r.folder(), filepath.Join(parts...))
}

func isSet(variable string) bool {
	return slices.Contains([]string{"1", "ON", "YES", "TRUE"}, strings.ToUpper(os.Getenv(variable)))
}

func offline() string {
	for _, name := range []string{"HF_HUB_OFFLINE", "TRANSFORMERS_OFFLINE"} {
		if isSet(name) {
			return name
		}
	}
	return ""
}

// Has reports whether one of the model's files is in the cache.
func (r *Repo) Has(file string) bool {
	return r.commit != "" && exists(r.path("snapshots", r.commit, file))
}

// Optional is File for a file that many models lack, and so trusts the cache's note that this one does.
func (r *Repo) Optional(ctx context.Context, file string) (string, error) {
	if r.commit != "" && !r.Has(file) && exists(r.path(".no_exist", r.commit, file)) {
		return "", fs.ErrNotExist
	}
	return r.File(ctx, file)
}

// File returns the path of one of the model's files. The error is
// [fs.ErrNotExist] only if the model is known to have no such file.
func (r *Repo) File(ctx context.Context, file string) (string, error) {
	if r.Has(file) {
		return r.path("snapshots", r.commit, file), nil
	}
	if name := offline(); name != "" {
		return "", fmt.Errorf("%s is not in %s, and %s forbids a download", file, r.cache, name)
	}
	remote, err := r.describe(ctx, file)
	switch {
	case err == nil:
		err = r.fetch(ctx, remote)
	case err == errNoEntry:
		if digest.MatchString(remote.commit) {
			_ = write(r.path(".no_exist", remote.commit, file), "") // only saves asking again
		}
		return "", fs.ErrNotExist
	case err == errNotFound && r.commit == "":
		return "", fmt.Errorf("%s has no model of that name", endpoint())
	case err == errNotFound && r.lacks(ctx, file):
		return "", fs.ErrNotExist
	case err == errNotFound:
		err = fmt.Errorf("%w, perhaps from a proxy, since nothing says that the model lacks this file; try again, or give a folder that holds the model", err)
	}
	if err != nil {
		return "", fmt.Errorf("cannot download %s from %s: %v", file, endpoint(), cmp.Or(ctx.Err(), err))
	}
	os.Remove(r.path(".no_exist", remote.commit, file)) // a wrong note would still mislead Python programs
	if r.commit == "" {
		r.commit, err = remote.commit, write(r.path("refs", "main"), remote.commit)
	}
	return r.path("snapshots", r.commit, file), err
}

// Damaged reports whether a file of the cache lacks the SHA-256 that it is named by.
func Damaged(path, sha256 string) (blob string, damaged bool) {
	blob, _ = filepath.EvalSymlinks(path)
	name := filepath.Base(blob)
	return blob, filepath.Base(filepath.Dir(blob)) == "blobs" && len(name) == len(sha256) && name != sha256
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func write(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

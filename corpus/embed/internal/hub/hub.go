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
	progress            func(file string, done, total int64)
}

var (
	repoName = regexp.MustCompile(`^\w[\w.-]*/\w[\w.-]*$`)
	digest   = regexp.MustCompile(`^[0-9a-f]{40}([0-9a-f]{24})?$`)
)

// IsName reports whether name has the form owner/model.
func IsName(name string) bool { return repoName.MatchString(name) && !strings.Contains(name, "..") }

// Open uses no network. Progress is called during downloads.
func Open(name string, progress func(file string, done, total int64)) (*Repo, error) {
	cache := expand(cmp.Or(os.Getenv("HF_HUB_CACHE"), os.Getenv("HUGGINGFACE_HUB_CACHE")))
	if cache == "" {
		home := expand(cmp.Or(os.Getenv("HF_HOME"), filepath.Join(cmp.Or(os.Getenv("XDG_CACHE_HOME"), "~/.cache"), "huggingface")))
		cache = filepath.Join(home, "hub")
	}
	if strings.HasPrefix(cache, "~") {
		return nil, errors.New("there is no home folder to keep it in: set HF_HOME")
	}
	r := &Repo{name: name, cache: cache, progress: progress}
	if ref, _ := os.ReadFile(r.path("refs", "main")); digest.Match(ref) {
		r.commit = string(ref)
	}
	return r, nil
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

func offline() string {
	for _, name := range []string{"HF_HUB_OFFLINE", "TRANSFORMERS_OFFLINE"} {
		if slices.Contains([]string{"1", "ON", "YES", "TRUE"}, strings.ToUpper(os.Getenv(name))) {
			return name
		}
	}
	return ""
}

// File returns the path of one of the model's files. The error is
// [fs.ErrNotExist] only if the model is known to have no such file.
func (r *Repo) File(ctx context.Context, file string) (string, error) {
	if r.commit != "" {
		if path := r.path("snapshots", r.commit, file); exists(path) {
			return path, nil
		}
		if exists(r.path(".no_exist", r.commit, file)) {
			return "", fs.ErrNotExist
		}
	}
	if name := offline(); name != "" {
		return "", fmt.Errorf("%s is not in %s, and %s forbids a download", file, r.cache, name)
	}
	remote, err := r.describe(ctx, file)
	if errors.Is(err, fs.ErrNotExist) && r.commit != "" {
		_ = write(r.path(".no_exist", r.commit, file), "") // only saves asking again
		return "", err
	}
	if err == nil {
		err = r.fetch(ctx, remote)
	}
	if errors.Is(err, fs.ErrNotExist) && r.commit == "" && remote.commit == "" {
		return "", fmt.Errorf("%s has no model of that name", endpoint())
	} else if err != nil {
		return "", fmt.Errorf("cannot download %s from %s: %v", file, endpoint(), cmp.Or(ctx.Err(), err))
	}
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

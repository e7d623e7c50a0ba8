package hub

import (
	"cmp"
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/internal/sys/lock"
)

// maxFailures is the number of tries in a row that may bring nothing new.
const maxFailures = 3

// A remote file is named by its SHA-256 if it is large, and else by Git's hash of it.
type remote struct {
	file, commit, hash string
	size               int64 // -1 if unknown
}

func (r *Repo) address(revision, file string) string {
	return r.name + "/resolve/" + revision + "/" + file
}

var (
	errNoEntry  = errors.New("the model has no such file") // the hub's own word, which alone may be cached
	errNotFound = errors.New("404 Not Found")              // which may as well be a proxy's
)

// describe asks what a file is.
func (r *Repo) describe(ctx context.Context, file string) (remote, error) {
	resp, err := r.request(ctx, http.MethodHead, r.address(cmp.Or(r.commit, "main"), file), 0)
	if err != nil {
		return remote{}, err
	}
	resp.Body.Close()
	h := resp.Header
	f := remote{file, cmp.Or(r.commit, h.Get("X-Repo-Commit")), strings.Trim(cmp.Or(h.Get("X-Linked-Etag"), h.Get("ETag")), `W/"`), -1}
	if size, err := strconv.ParseInt(h.Get("X-Linked-Size"), 10, 64); err == nil {
		f.size = size
	} else if resp.StatusCode == http.StatusOK {
		f.size = resp.ContentLength
	}
	switch code := resp.StatusCode; {
	case code == http.StatusNotFound && h.Get("X-Error-Code") == "EntryNotFound":
		return f, errNoEntry
	case code == http.StatusNotFound:
		return f, errNotFound
	case code == http.StatusUnauthorized || code == http.StatusForbidden:
		return f, fmt.Errorf("%s: the name is wrong, or the model needs HF_TOKEN", resp.Status)
	case code >= 400:
		return f, errors.New(resp.Status)
	case !digest.MatchString(f.commit) || !digest.MatchString(f.hash):
		return f, errors.New("the answer names no commit and checksum, as a model hub's would")
	}
	return f, nil
}

// lacks reports whether the hub's list of the model's files shows that it has no
// such file. Some mirrors answer for a missing file with a 404 and nothing more.
func (r *Repo) lacks(ctx context.Context, file string) bool {
	resp, err := r.request(ctx, http.MethodGet, "api/models/"+r.name+"/revision/"+r.commit, 0)
	if err != nil {
		return false
	}
	defer resp.Body.Close()
	type entry struct {
		Name string `json:"rfilename"`
	}
	var list struct{ Siblings []entry }
	err = json.NewDecoder(io.LimitReader(resp.Body, 64<<20)).Decode(&list)
	return err == nil && len(list.Siblings) > 0 && !slices.Contains(list.Siblings, entry{file})
}

// fetch puts a file in the cache. It gets its name there only once its hash is right.
func (r *Repo) fetch(ctx context.Context, f remote) error {
	blob, link := r.path("blobs", f.hash), r.path("snapshots", f.commit, f.file)
	lockFile := filepath.Join(r.cache, ".locks", r.folder(), f.hash+".lock")
	for _, path := range []string{blob, link, lockFile} {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
	}
	held, err := lock.Wait(ctx, lockFile)
	if err != nil {
		return err
	}
	defer held.Close()
	if exists(link) { // another process was at it
		return nil
	}
	if !exists(blob) {
		if err := r.download(ctx, f, blob+".incomplete"); err != nil {
			return err
		}
		if err := os.Rename(blob+".incomplete", blob); err != nil {
			return err
		}
	}
	target, _ := filepath.Rel(filepath.Dir(link), blob)
	if os.Symlink(target, link) != nil && !exists(link) { // as on Windows
		return os.Rename(blob, link)
	}
	return nil
}

var errHash = errors.New("what arrived does not have the checksum that was announced")

// download completes a file, from wherever an earlier try ended.
func (r *Repo) download(ctx context.Context, f remote, path string) error {
	part, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	defer part.Close()
	var furthest int64
	for failures := 0; ; time.Sleep(time.Duration(failures) * 200 * time.Millisecond) {
		have, err := r.resume(ctx, f, part)
		if err == nil {
			if matches(part, have, f.hash) {
				return part.Sync()
			}
			have, err = 0, cmp.Or(part.Truncate(0), errHash)
		}
		if failures++; have > furthest {
			furthest, failures = have, 0
		}
		if failures == maxFailures || errors.As(err, new(busyError)) || ctx.Err() != nil {
			return err
		}
	}
}

// resume appends the rest of the file to part, and returns the length that it reached.
func (r *Repo) resume(ctx context.Context, f remote, part *os.File) (int64, error) {
	have, err := part.Seek(0, io.SeekEnd)
	if err != nil || f.size >= 0 && have >= f.size {
		return have, err
	}
	resp, err := r.request(ctx, http.MethodGet, r.address(f.commit, f.file), have)
	if err != nil {
		return have, err
	}
	defer resp.Body.Close()
	switch resp.StatusCode {
	case http.StatusPartialContent:
	case http.StatusRequestedRangeNotSatisfiable:
		return have, nil
	case http.StatusOK:
		if have, err = 0, part.Truncate(0); err != nil {
			return 0, err
		}
	default:
		return have, errors.New(resp.Status)
	}
	for buffer := make([]byte, 256<<10); ; {
		n, ended := resp.Body.Read(buffer)
		if _, err := part.WriteAt(buffer[:n], have); err != nil {
			return have, err
		}
		have += int64(n)
		r.Progress(f.file, have, f.size)
		switch {
		case f.size >= 0 && have >= f.size || ended == io.EOF && f.size < 0:
			return have, nil
		case ended != nil:
			return have, fmt.Errorf("it broke off after %d bytes: %w", have, ended)
		}
	}
}

func matches(file io.ReaderAt, size int64, hash string) bool {
	h := sha256.New()
	if len(hash) == 2*sha1.Size {
		h = sha1.New()
		fmt.Fprintf(h, "blob %d\x00", size)
	}
	_, err := io.Copy(h, io.NewSectionReader(file, 0, size))
	return err == nil && hex.EncodeToString(h.Sum(nil)) == hash
}

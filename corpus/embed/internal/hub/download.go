package hub

import (
	"cmp"
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// maxFailures is the number of tries in a row that may bring nothing new.
const maxFailures = 3

func endpoint() string {
	return strings.TrimRight(cmp.Or(os.Getenv("HF_ENDPOINT"), "https://huggingface.co"), "/")
}

// patience is how long a server may stay silent.
func patience() time.Duration {
	if seconds, err := strconv.ParseInt(os.Getenv("HF_HUB_DOWNLOAD_TIMEOUT"), 10, 32); err == nil && seconds > 0 {
		return time.Duration(seconds) * time.Second
	}
	return 30 * time.Second
}

// A remote file is named by its SHA-256 if it is large, and else by Git's hash of it.
type remote struct {
	file, commit, hash string
	size               int64 // -1 if unknown
}

func (r *Repo) request(ctx context.Context, client *http.Client, method, revision, file string, from int64) (*http.Response, error) {
	req, err := http.NewRequestWithContext(ctx, method, endpoint()+"/"+r.name+"/resolve/"+revision+"/"+file, nil)
	if err != nil {
		return nil, err
	}
	req.Header.Set("User-Agent", "hdptopics")
	req.Header.Set("Accept-Encoding", "identity")
	if token := os.Getenv("HF_TOKEN"); token != "" {
		req.Header.Set("Authorization", "Bearer "+token)
	}
	if from > 0 {
		req.Header.Set("Range", fmt.Sprintf("bytes=%d-", from))
	}
	resp, err := client.Do(req)
	if e, ok := errors.AsType[*url.Error](err); ok {
		err = cmp.Or(context.Cause(ctx), e.Err)
	}
	return resp, err
}

var errSilent = errors.New("the server stopped answering")

// describe asks what a file is. A large one's answer is a redirection to other
// storage, which knows neither its commit nor its hash.
func (r *Repo) describe(ctx context.Context, file string) (remote, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, patience(), errSilent)
	defer cancel()
	client := &http.Client{CheckRedirect: func(req *http.Request, via []*http.Request) error {
		if len(via) > 5 || req.Response.Header.Get("X-Linked-Etag") != "" {
			return http.ErrUseLastResponse
		}
		return nil
	}}
	resp, err := r.request(ctx, client, http.MethodHead, cmp.Or(r.commit, "main"), file, 0)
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
	case code == http.StatusNotFound:
		return remote{}, fs.ErrNotExist
	case code == http.StatusUnauthorized || code == http.StatusForbidden:
		return f, fmt.Errorf("%s: the name is wrong, or the model needs HF_TOKEN", resp.Status)
	case code >= 400:
		return f, errors.New(resp.Status)
	case !digest.MatchString(f.commit) || !digest.MatchString(f.hash):
		return f, errors.New("the answer names no commit and checksum, as a model hub's would")
	}
	return f, nil
}

// fetch puts a file in the cache. It gets its name there only once its hash is right.
func (r *Repo) fetch(ctx context.Context, f remote) error {
	blob, link := r.path("blobs", f.hash), r.path("snapshots", f.commit, f.file)
	lock := flock.New(filepath.Join(r.cache, ".locks", r.folder(), f.hash+".lock"))
	for _, path := range []string{blob, link, lock.Path()} {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
	}
	if _, err := lock.TryLockContext(ctx, 200*time.Millisecond); err != nil {
		return err
	}
	defer lock.Close()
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
		if failures == maxFailures || ctx.Err() != nil {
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
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(patience(), func() { cancel(errSilent) })
	defer silence.Stop()
	resp, err := r.request(ctx, http.DefaultClient, http.MethodGet, f.commit, f.file, have)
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
	for buffer := make([]byte, 256<<10); ; silence.Reset(patience()) {
		n, ended := resp.Body.Read(buffer)
		if _, err := part.WriteAt(buffer[:n], have); err != nil {
			return have, err
		}
		have += int64(n)
		r.progress(f.file, have, f.size)
		switch {
		case f.size >= 0 && have >= f.size || ended == io.EOF && f.size < 0:
			return have, nil
		case ended != nil:
			return have, fmt.Errorf("it broke off after %d bytes: %w", have, cmp.Or(context.Cause(ctx), ended))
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

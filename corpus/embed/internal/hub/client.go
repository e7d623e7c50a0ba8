package hub

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hdptopics/hdptopics/internal/sys/retry"
)

// What a busy server is granted for one request. The hub counts requests in windows of five minutes.
const (
	maxRetries = 5
	maxWait    = 6 * time.Minute
	firstPause = time.Second // doubles; for a server that names no wait
)

var busyStatuses = []int{408, 429, 500, 502, 503, 504}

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

// token returns the user's token: that of a variable, or else the one that logging in saved.
func token() string {
	token := cmp.Or(strings.TrimSpace(os.Getenv("HF_TOKEN")), strings.TrimSpace(os.Getenv("HUGGING_FACE_HUB_TOKEN")))
	if token == "" && !isSet("HF_HUB_DISABLE_IMPLICIT_TOKEN") {
		saved, _ := os.ReadFile(expand(cmp.Or(os.Getenv("HF_TOKEN_PATH"), filepath.Join(home(), "token"))))
		token = string(saved)
	}
	return strings.Join(strings.Fields(token), "")
}

// A signer adds the token to requests for the hub alone. Go's client would pass
// it on through a redirection to a subdomain, or to another port.
type signer struct {
	hub   *url.URL
	token string
}

func (s signer) RoundTrip(req *http.Request) (*http.Response, error) {
	if s.token != "" && origin(req.URL) == origin(s.hub) {
		req = req.Clone(req.Context())
		req.Header.Set("Authorization", "Bearer "+s.token)
	}
	return http.DefaultTransport.RoundTrip(req)
}

func origin(u *url.URL) [3]string {
	return [3]string{u.Scheme, strings.ToLower(u.Hostname()), cmp.Or(u.Port(), map[string]string{"http": "80", "https": "443"}[u.Scheme])}
}

// A busyError says that to ask again in this run is of no use.
type busyError struct{ error }

// request asks the hub, and again after a wait while it is busy. from is the first byte that is wanted.
func (r *Repo) request(ctx context.Context, method, path string, from int64) (*http.Response, error) {
	for retries, waited := 0, time.Duration(0); ; retries++ {
		resp, err := send(ctx, method, path, from)
		if err != nil || !slices.Contains(busyStatuses, resp.StatusCode) {
			return resp, err
		}
		resp.Body.Close()
		wait := askedWait(resp.Header, firstPause<<retries)
		if waited += wait; waited > maxWait {
			return nil, busyError{fmt.Errorf("%s: try again in %v", resp.Status, wait)}
		} else if retries == maxRetries {
			return nil, busyError{fmt.Errorf("%s, %d times in a row: try again later", resp.Status, retries+1)}
		}
		r.Warn(fmt.Sprintf("%s answers %s; waiting %v to ask again", endpoint(), resp.Status, wait))
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(wait):
		}
	}
}

// spentLimit finds the seconds until the next window in the hub's own header, as in `"api";r=0;t=55`.
var spentLimit = regexp.MustCompile(`;\s*r=0\s*;\s*t=(\d+)`)

// askedWait returns the wait that an answer asks for, or else the usual one.
func askedWait(h http.Header, usual time.Duration) time.Duration {
	asked := h.Get("Retry-After")
	if found := spentLimit.FindStringSubmatch(h.Get("RateLimit")); asked == "" && found != nil {
		asked = found[1]
	}
	return retry.After(asked, usual)
}

var errSilent = errors.New("the server stopped answering")

// send makes one request, which fails if the server falls silent before the end of its answer.
func send(ctx context.Context, method, path string, from int64) (*http.Response, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	body := &watchedBody{ctx: ctx, cancel: cancel, silence: time.AfterFunc(patience(), func() { cancel(errSilent) })}
	req, err := http.NewRequestWithContext(ctx, method, endpoint()+"/"+path, nil)
	if err != nil {
		body.stop()
		return nil, err
	}
	req.Header.Set("User-Agent", "hdptopics")
	req.Header.Set("Accept-Encoding", "identity")
	if from > 0 {
		req.Header.Set("Range", fmt.Sprintf("bytes=%d-", from))
	}
	client := http.Client{Transport: signer{req.URL, token()}}
	if method == http.MethodHead {
		client.CheckRedirect = stayWithHub
	}
	resp, err := client.Do(req)
	if err != nil {
		defer body.stop()
		return nil, cmp.Or(context.Cause(ctx), errors.Unwrap(err), err)
	}
	body.ReadCloser, resp.Body = resp.Body, body
	return resp, nil
}

// stayWithHub follows no redirection to a large file's storage, which knows neither its commit nor its hash.
func stayWithHub(req *http.Request, via []*http.Request) error {
	if len(via) > 5 || req.Response.Header.Get("X-Linked-Etag") != "" {
		return http.ErrUseLastResponse
	}
	return nil
}

type watchedBody struct {
	io.ReadCloser
	ctx     context.Context
	cancel  context.CancelCauseFunc
	silence *time.Timer
}

func (b *watchedBody) Read(p []byte) (int, error) {
	b.silence.Reset(patience())
	n, err := b.ReadCloser.Read(p)
	if err != nil && err != io.EOF {
		err = cmp.Or(context.Cause(b.ctx), err)
	}
	return n, err
}

func (b *watchedBody) Close() error {
	defer b.stop()
	return b.ReadCloser.Close()
}

func (b *watchedBody) stop() {
	b.silence.Stop()
	b.cancel(nil)
}

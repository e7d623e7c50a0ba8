package embed

import (
	"bytes"
	"crypto/sha1"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hdptopics/hdptopics/internal/testkit/embedtest"
)

// A sender answers the nth request for the weights, counted from 1.
type sender func(w http.ResponseWriter, r *http.Request, data []byte, n int64)

func whole(w http.ResponseWriter, r *http.Request, data []byte, _ int64) {
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
}

func half(w http.ResponseWriter, _ *http.Request, data []byte, _ int64) {
	w.Header().Set("Content-Length", fmt.Sprint(len(data)))
	w.Write(data[:len(data)/2])
	w.(http.Flusher).Flush()
}

// serve stands in for the hub, with the model acme/small, and returns its count of requests.
// A proxy sees each request first, and returns whether it has answered.
func serve(t *testing.T, send sender, proxies ...func(http.ResponseWriter, *http.Request) bool) *atomic.Int64 {
	files := embedtest.Files(1)
	var requests, downloads atomic.Int64
	mux := http.NewServeMux()
	mux.HandleFunc("/acme/small/resolve/{revision}/{file...}", func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		w.Header().Set("X-Repo-Commit", strings.Repeat("c", 40))
		switch data := files[r.PathValue("file")]; {
		case data == nil:
			w.Header().Set("X-Error-Code", "EntryNotFound")
			http.NotFound(w, r)
		case r.PathValue("file") == "model.safetensors":
			w.Header().Set("X-Linked-Etag", fmt.Sprintf(`"%x"`, sha256.Sum256(data)))
			w.Header().Set("X-Linked-Size", fmt.Sprint(len(data)))
			http.Redirect(w, r, "/storage", http.StatusFound)
		default:
			w.Header().Set("ETag", fmt.Sprintf(`W/"%x"`, sha1.Sum(fmt.Appendf(nil, "blob %d\x00%s", len(data), data))))
			whole(w, r, data, 0)
		}
	})
	mux.HandleFunc("/storage", func(w http.ResponseWriter, r *http.Request) {
		send(w, r, files["model.safetensors"], downloads.Add(1))
	})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for _, proxy := range proxies {
			if proxy(w, r) {
				return
			}
		}
		mux.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	for _, name := range []string{"HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE", "HF_HUB_OFFLINE", "TRANSFORMERS_OFFLINE", "HF_TOKEN", "HUGGING_FACE_HUB_TOKEN", "HF_TOKEN_PATH", "HF_HUB_DISABLE_IMPLICIT_TOKEN"} {
		t.Setenv(name, "")
	}
	t.Setenv("HF_ENDPOINT", server.URL)
	t.Setenv("HF_HOME", t.TempDir())
	t.Setenv("HF_HUB_DOWNLOAD_TIMEOUT", "1")
	return &requests
}

// download opens a model, which must be the right one or fail with the given words.
func download(t *testing.T, name, failure string) {
	t.Helper()
	m, err := Open(t.Context(), name, Options{})
	if failure != "" {
		if err == nil || !strings.Contains(err.Error(), failure) {
			t.Fatalf("want an error with %q, not %v", failure, err)
		}
	} else if err != nil || m.Checksum() != small(t, 1, Options{}).Checksum() {
		t.Fatalf("another model than the one served, or %v", err)
	}
}

func TestAModelIsDownloadedOnce(t *testing.T) {
	requests := serve(t, whole)
	t.Setenv("HF_HUB_OFFLINE", "true")
	download(t, "acme/small", "HF_HUB_OFFLINE forbids")
	t.Setenv("HF_HUB_OFFLINE", "0")
	download(t, "acme/large", "has no model of that name")
	var finished []string
	if _, err := Open(t.Context(), "acme/small", Options{Downloading: func(file string, done, total int64) {
		if done == total {
			finished = append(finished, file)
		}
	}}); err != nil || len(finished) != 3 {
		t.Fatalf("progress ended for %v: %v", finished, err)
	}
	before := requests.Load()
	download(t, "acme/small", "")
	if requests.Load() != before {
		t.Error("the second use asked the server")
	}
	path := filepath.Join(os.Getenv("HF_HOME"), "hub", "models--acme--small", "snapshots", strings.Repeat("c", 40), "model.safetensors")
	if blob, err := filepath.EvalSymlinks(path); err != nil {
		t.Fatal(err)
	} else if blob != path {
		embedtest.Write(t, filepath.Dir(blob), map[string][]byte{filepath.Base(blob): embedtest.Files(2)["model.safetensors"]})
		download(t, "acme/small", "delete "+blob)
		os.Remove(blob)
		download(t, "acme/small", "")
	}
}

func TestABrokenDownloadIsResumedOrDropped(t *testing.T) {
	resumed := func(w http.ResponseWriter, r *http.Request, data []byte, n int64) {
		if want := fmt.Sprintf("bytes=%d-", len(data)/2); r.Header.Get("Range") != want {
			t.Errorf("asked for %q, not %q", r.Header.Get("Range"), want)
		}
		whole(w, r, data, n)
	}
	stall := func(w http.ResponseWriter, r *http.Request, data []byte, n int64) {
		half(w, r, data, n)
		<-r.Context().Done()
	}
	unranged := func(w http.ResponseWriter, _ *http.Request, data []byte, _ int64) { w.Write(data) }
	wrong := func(w http.ResponseWriter, r *http.Request, data []byte, n int64) {
		whole(w, r, bytes.ToUpper(data)[:len(data)], n)
	}
	busy := func(w http.ResponseWriter, _ *http.Request, _ []byte, _ int64) {
		w.Header().Set("Retry-After", "3600")
		w.WriteHeader(503)
	}
	for name, c := range map[string]struct {
		answers []sender
		failure string // of the first run
	}{
		"cut off":             {[]sender{half, resumed}, ""},
		"silent":              {[]sender{stall, resumed}, ""},
		"no ranges":           {[]sender{half, unranged}, ""},
		"a wrong second half": {[]sender{half, wrong, whole}, ""},
		"always wrong":        {[]sender{wrong, wrong, wrong, whole}, "does not have the checksum"},
		"by the next run":     {[]sender{half, busy, resumed}, "503"},
	} {
		t.Run(name, func(t *testing.T) {
			serve(t, func(w http.ResponseWriter, r *http.Request, data []byte, n int64) {
				c.answers[min(int(n), len(c.answers))-1](w, r, data, n)
			})
			download(t, "acme/small", c.failure)
			download(t, "acme/small", "")
		})
	}
}

func TestAProxys404IsNeitherBelievedNorKept(t *testing.T) {
	for _, file := range []string{"modules.json", "tokenizer.json"} {
		var failed atomic.Bool
		serve(t, whole, func(w http.ResponseWriter, r *http.Request) bool {
			if strings.HasSuffix(r.URL.Path, file) && !failed.Swap(true) {
				http.NotFound(w, r)
				return true
			}
			return false
		})
		download(t, "acme/small", "perhaps from a proxy")
		note := filepath.Join(os.Getenv("HF_HOME"), "hub", "models--acme--small", ".no_exist", strings.Repeat("c", 40), file)
		if _, err := os.Stat(note); err == nil {
			t.Errorf("%s is noted as missing", file)
		}
		embedtest.Write(t, filepath.Dir(note), map[string][]byte{"tokenizer.json": nil}) // as release 1 left it
		download(t, "acme/small", "")
	}
}

func TestAMirrorsListTellsWhatIsMissing(t *testing.T) {
	serve(t, whole, func(w http.ResponseWriter, r *http.Request) bool {
		switch name := filepath.Base(r.URL.Path); {
		case strings.HasPrefix(r.URL.Path, "/api/models/acme/small/"):
			fmt.Fprint(w, `{"siblings": [{"rfilename": "config.json"}, {"rfilename": "tokenizer.json"}]}`)
		case name == "modules.json" || name == "tokenizer_config.json":
			http.NotFound(w, r)
		default:
			return false
		}
		return true
	})
	download(t, "acme/small", "")
}

func TestACacheOfRelease1OpensOffline(t *testing.T) {
	serve(t, whole)
	download(t, "acme/small", "")
	if err := os.Remove(filepath.Join(os.Getenv("HF_HOME"), "hub", "models--acme--small", ".no_exist", strings.Repeat("c", 40), "tokenizer_config.json")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("HF_HUB_OFFLINE", "1")
	download(t, "acme/small", "")
}

func TestABusyServerIsWaitedFor(t *testing.T) {
	for _, c := range []struct {
		method, header, value string
		refusals, waits       int
		failure               string
	}{
		{"HEAD", "Retry-After", "0", 2, 2, ""},
		{"GET", "RateLimit", `"resolvers";r=0;t=0`, 4, 4, ""},
		{"GET", "Retry-After", "0", 100, 5, "6 times in a row"},
		{"HEAD", "Retry-After", "3600", 1, 0, "try again in 1h"},
		{"HEAD", "Retry-After", time.Now().Add(48 * time.Hour).UTC().Format(http.TimeFormat), 1, 0, "try again in 4"},
	} {
		var asked atomic.Int64
		serve(t, whole, func(w http.ResponseWriter, r *http.Request) bool {
			if r.Method != c.method || asked.Add(1) > int64(c.refusals) {
				return false
			}
			w.Header().Set(c.header, c.value)
			w.WriteHeader(http.StatusTooManyRequests)
			return true
		})
		var said string
		_, err := Open(t.Context(), "acme/small", Options{Warn: func(message string) { said += message }})
		if strings.Count(said, "429 Too Many Requests; waiting 0s") != c.waits || (err == nil) != (c.failure == "") || !strings.Contains(fmt.Sprint(err), c.failure) {
			t.Errorf("%+v: said %q, and ended with %v", c, said, err)
		}
	}
}

func TestTheSavedTokenGoesToTheHubAlone(t *testing.T) {
	storage := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if got := r.Header.Get("Authorization"); got != "" {
			t.Errorf("another port was sent %q", got)
		}
		whole(w, r, embedtest.Files(1)["model.safetensors"], 0)
	}))
	defer storage.Close()
	elsewhere := func(w http.ResponseWriter, r *http.Request, _ []byte, _ int64) {
		http.Redirect(w, r, storage.URL, http.StatusFound)
	}
	serve(t, elsewhere, func(w http.ResponseWriter, r *http.Request) bool {
		refused := r.Header.Get("Authorization") != "Bearer secret"
		if refused {
			w.WriteHeader(http.StatusUnauthorized)
		}
		return refused
	})
	download(t, "acme/small", "needs HF_TOKEN")
	embedtest.Write(t, os.Getenv("HF_HOME"), map[string][]byte{"token": []byte(" secret\r\n")})
	t.Setenv("HF_TOKEN", "another")
	download(t, "acme/small", "needs HF_TOKEN")
	t.Setenv("HF_TOKEN", "")
	download(t, "acme/small", "")
}

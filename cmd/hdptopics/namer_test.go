package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

const namerKey = "sk-test-0123456789"

// serveNames starts a chat server for the commands, which gives the nth request a status. It returns the count of requests.
func serveNames(t *testing.T, status func(n int) int) *atomic.Int32 {
	requests := new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		n := int(requests.Add(1))
		w.Header().Set("Retry-After", "0")
		w.WriteHeader(status(n))
		content, _ := json.Marshal(fmt.Sprintf(`<think>hm</think>{"summary": "</script>\u001b[31m in short", "name": "=Name %d"}`, n))
		fmt.Fprintf(w, `{"choices": [{"message": {"content": %s}}], "error": {"message": %q}}`, content, r.Header.Get("Authorization"))
	}))
	t.Cleanup(server.Close)
	t.Setenv("OPENAI_BASE_URL", server.URL+"/v1")
	t.Setenv("OPENAI_API_KEY", namerKey)
	return requests
}

func TestNamerThatFailsIsAskedAgainForTheRest(t *testing.T) {
	var down atomic.Bool
	down.Store(true)
	requests := serveNames(t, func(n int) int {
		if n > 2 && down.Load() {
			return http.StatusServiceUnavailable
		}
		return http.StatusOK
	})
	dir := t.TempDir()
	run := func(args ...string) string {
		p := newProcess(t, args...)
		var out bytes.Buffer
		p.Stdout, p.Stderr = &out, &out
		if err := p.Run(); err != nil || strings.Contains(out.String(), namerKey) || strings.Contains(out.String(), "\x1b") {
			t.Fatalf("%v: %v\n%s", args, err, &out)
		}
		return out.String()
	}
	out := run("fit", samplePosts(t), "-o", dir, "--namer", "small", "--no-pictures", "--chains", "1")
	for _, want := range []string{"Names will come from small at http://127.0.0.1", "503", "missing for themes 3-", "export " + dir + " --namer small", "=Name 2"} {
		if !strings.Contains(out, want) {
			t.Errorf("the output lacks %q:\n%s", want, out)
		}
	}
	down.Store(false)
	if out = run("export", dir, "--namer", "small", "--no-pictures"); strings.Contains(out, "warning") || !strings.Contains(out, "=Name 2\n") {
		t.Error(out)
	}
	asked := requests.Load()
	run("export", dir, "--namer", "small", "--no-pictures")
	run("export", dir)
	if requests.Load() != asked {
		t.Error("names were asked for twice")
	}
	noError(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path)
		for _, unwanted := range map[string][]string{".csv": {",=Name"}, ".html": {"</script> [31m"}}[filepath.Ext(path)] {
			if bytes.Contains(data, []byte(unwanted)) {
				t.Errorf("%s holds %q", path, unwanted)
			}
		}
		if bytes.Contains(data, []byte(namerKey)) || filepath.Base(path) == "themes.json" && !bytes.Contains(data, []byte(`"named_by": "namer"`)) {
			t.Errorf("%s holds the key, or lacks the names", path)
		}
		return err
	}))
}

func TestNamerHasNoDefaultAddress(t *testing.T) {
	t.Setenv("OPENAI_BASE_URL", "")
	p := newProcess(t, "fit", samplePosts(t), "-o", t.TempDir(), "--namer", "small")
	if p.Run() == nil || !strings.Contains(p.stderr.String(), "OPENAI_BASE_URL") {
		t.Error(p.stderr.String())
	}
}

func TestListIDs(t *testing.T) {
	if got := listIDs("topic", []int{1, 2, 3, 5, 7, 8}) + "; " + listIDs("theme", []int{4}); got != "topics 1-3, 5, 7-8; theme 4" {
		t.Error(got)
	}
}

package main

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"testing"
)

func TestTooLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector needs more memory than the limit")
	}
	dir := earlier(t)
	old := resultsIn(t, dir)
	capped := func(args ...string) *process {
		p := newProcess(t, args...)
		p.Path, p.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -d 300000; GOMAXPROCS=2 exec "$@"`, "sh"}, p.Args...)
		return p
	}
	var lines bytes.Buffer
	for i := range 1_000_000 {
		fmt.Fprintf(&lines, "ferry strike %d\n", i)
	}
	input := mustWrite(t, filepath.Join(t.TempDir(), "lines.txt"), lines.Bytes())

	p := capped("fit", input, "--per", "line", "-o", dir)
	p.fails(t, p.Run(), "more than the 307 MB that 'ulimit -d' allows; allow more, as with 'ulimit -d ")
	if !regexp.MustCompile(`documents need about ([4-9]\d\d MB|1\.\d GB)`).Match(p.stderr.Bytes()) {
		t.Errorf("no likely need in %q", &p.stderr)
	}
	p = capped("infer", dir, input, "--per", "line", "-o", t.TempDir()) // which nothing forecasts
	p.fails(t, p.Run(), "this needs more than the 307 MB")
	if !maps.Equal(resultsIn(t, dir), old) {
		t.Error("the old results changed")
	}
	p = capped("fit", samplePosts(t), "--sweeps", "10", "--no-pictures", "-o", dir)
	if err := p.Run(); err != nil {
		t.Errorf("a small fit under the limit: %v, %s", err, &p.stderr)
	}
}

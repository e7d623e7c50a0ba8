package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hdptopics/hdptopics/internal/testkit/embedtest"
	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// TestMain puts the command on PATH, so tests can run it as a user does.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"hdptopics": main}) }

// TestScripts runs testdata/script. There, $POSTS is the sample corpus,
// "toy-encoder DIR" writes a sentence model, and
// "exits N ARGS..." runs the command and requires that exit status.
func TestScripts(t *testing.T) {
	posts := samplePosts(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("POSTS", posts)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"toy-encoder": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(embedtest.Save(ts.MkAbs(args[0]), embedtest.Files(1)))
			},
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if status := statusOf(ts.Exec("hdptopics", args[1:]...)); strconv.Itoa(status) != args[0] {
					ts.Fatalf("exit status %d, want %s", status, args[0])
				}
			},
		},
	})
}

func samplePosts(t *testing.T) string { return filepath.Join(testenv.Root(t), "corpora", "posts") }

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// A process is a run of the command, with what it printed.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func newProcess(t *testing.T, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), "hdptopics", args...)}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	return p
}

// succeed runs the command and returns its standard output.
func succeed(t *testing.T, args ...string) []byte {
	t.Helper()
	p := newProcess(t, args...)
	if err := p.Run(); err != nil {
		t.Fatalf("%v: %v\n%s", args, err, &p.stderr)
	}
	return p.stdout.Bytes()
}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustWrite(t *testing.T, path string, data []byte) string {
	t.Helper()
	noError(t, os.WriteFile(path, data, 0o666))
	return path
}

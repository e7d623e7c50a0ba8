//go:build unix

package main

import (
	"bufio"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

var kills = flag.Int("kills", 4, "how many runs of fit, and of update, to kill")

// resultsIn returns what a reader finds in a folder, but for hidden files.
func resultsIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	noError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if data, err := os.ReadFile(filepath.Join(dir, name)); err == nil && name[0] != '.' {
			files[name] = string(data)
		}
		return err
	}))
	return files
}

func (p *process) fails(t *testing.T, err error, part string) {
	t.Helper()
	if message := p.stderr.String(); statusOf(err) != exitFailed || !strings.Contains(message, part) || strings.Count(message, "\n") != 1 {
		t.Errorf("got %v and %.600q, want status 1 and one line with %q", err, message, part)
	}
}

// await returns once path exists, or done is closed.
func await(path string, done <-chan struct{}) {
	for !exists(path) {
		select {
		case <-done:
			return
		case <-time.After(200 * time.Microsecond):
		}
	}
}

// startUntil starts a process and returns once path exists. wait gives its result.
func (p *process) startUntil(t *testing.T, path string) (wait func() error) {
	t.Helper()
	noError(t, p.Start())
	var err error
	done := make(chan struct{})
	go func() {
		err = p.Wait()
		close(done)
	}()
	await(path, done)
	return func() error {
		<-done
		return err
	}
}

// earlier is a folder of results that has a user's file too.
func earlier(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "out")
	succeed(t, "fit", filepath.Join(samplePosts(t), "riverside"), "-o", dir, "--topics", "3", "--sweeps", "20", "--assignments")
	mustWrite(t, filepath.Join(dir, "clouds", "mine.txt"), []byte("mine"))
	return dir
}

func cloneFolder(t *testing.T, dir string) string {
	clone := filepath.Join(t.TempDir(), "out")
	noError(t, os.CopyFS(clone, os.DirFS(dir)))
	return clone
}

func TestKillLeavesOldOrNewResults(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the command many times")
	}
	start := earlier(t)
	old := resultsIn(t, start)
	common := []string{samplePosts(t), "--sweeps", "100", "--checkpoint-every", "5ms", "-o"}
	for name, args := range map[string]func(dir string) []string{
		"fit": func(dir string) []string {
			return slices.Concat([]string{"fit", "--topics", "2"}, common, []string{dir})
		},
		"update": func(dir string) []string {
			return slices.Concat([]string{"update", dir, "--no-pictures"}, common, []string{dir})
		},
	} {
		unbroken, began := cloneFolder(t, start), time.Now()
		succeed(t, args(unbroken)...)
		length, fresh := time.Since(began), resultsIn(t, unbroken)
		rng, outcomes := rand.New(rand.NewPCG(1, 2)), map[string]int{}
		for i := range *kills {
			// The swap is too short to be hit by chance, so every other kill aims at it.
			dir, moment, delay := cloneFolder(t, start), ".", rng.Int64N(int64(length))
			if i%2 == 1 {
				moment, delay = ".hdptopics-work/swap/plan", rng.Int64N(int64(2*time.Millisecond))
			}
			p := newProcess(t, args(dir)...)
			wait := p.startUntil(t, filepath.Join(dir, moment))
			time.Sleep(time.Duration(delay))
			_ = p.Process.Kill() // it may have ended
			_ = wait()
			left := resultsIn(t, dir)
			if !maps.Equal(left, old) && !maps.Equal(left, fresh) {
				t.Fatalf("%s, killed %v after %s appeared, left a mixture", name, time.Duration(delay), moment)
			}
			outcomes[fmt.Sprintf("new=%t,swapping=%t", maps.Equal(left, fresh), exists(filepath.Join(dir, ".hdptopics-work/swap/plan")))]++
			succeed(t, append(args(dir), "--resume")...)
			if !maps.Equal(resultsIn(t, dir), fresh) || exists(filepath.Join(dir, ".hdptopics-work")) {
				t.Fatalf("%s, killed and resumed, differs from an unbroken run", name)
			}
		}
		t.Log(name, outcomes)
	}
}

func TestEveryResultIsCheckedBeforeSampling(t *testing.T) {
	dir, r := earlier(t), results{assignments: true}
	checked := append(r.names(), r.possibleNames(dir)...)
	for name := range resultsIn(t, dir) {
		if slices.Contains(checked, name) == (name == "clouds/mine.txt") {
			t.Errorf("%s: checked is %t", name, slices.Contains(checked, name))
		}
	}
	mustWrite(t, filepath.Join(dir, "clouds", "topic-1.svg"), []byte("edited"))
	p := newProcess(t, "fit", "-", "-o", dir) // fails for want of text
	if _ = p.Run(); !strings.Contains(p.stderr.String(), "kept as topic-1.edited.svg") {
		t.Errorf("no warning of an edited cloud in %q", &p.stderr)
	}
}

func TestInterruptLockAndResume(t *testing.T) {
	dir, unbroken := t.TempDir(), t.TempDir()
	args := []string{"fit", samplePosts(t), "--sweeps", "300", "--no-pictures", "-o"}
	succeed(t, append(args, unbroken)...)
	args = append(args, dir)

	p := newProcess(t, append(args, "--checkpoint-every", "1ns")...)
	wait := p.startUntil(t, filepath.Join(dir, ".hdptopics-work", checkpointName))
	noError(t, p.Process.Signal(syscall.SIGSTOP))
	second := newProcess(t, args...)
	second.fails(t, second.Run(), "another run is writing")
	noError(t, p.Process.Signal(os.Interrupt))
	noError(t, p.Process.Signal(syscall.SIGCONT))
	p.fails(t, wait(), "run the same command with --resume")

	changed := newProcess(t, append(args, "--resume", "--eta", "0.5")...)
	changed.fails(t, changed.Run(), "cannot resume: eta is 0.5")
	succeed(t, append(args, "--resume")...)
	if !maps.Equal(resultsIn(t, dir), resultsIn(t, unbroken)) {
		t.Error("the resumed fit differs from an unbroken one")
	}
}

// A limit on the size of files fails writes as a full disk does.
func TestFullDisk(t *testing.T) {
	dir := earlier(t)
	old := resultsIn(t, dir)
	args := []string{"fit", samplePosts(t), "--sweeps", "20", "--no-pictures", "--assignments"}
	unbroken := cloneFolder(t, dir)
	succeed(t, append(args, "-o", unbroken)...)
	fresh := resultsIn(t, unbroken)
	const block = 512
	for _, c := range []struct {
		size    int
		message string
	}{{block, "cannot write"}, {len(fresh["model.hdp"]) + block, "the model is safe"}} {
		p := newProcess(t, append(args, "-o", dir)...)
		p.Path, p.Args = "/bin/sh", append([]string{"sh", "-c", fmt.Sprintf(`ulimit -f %d; exec "$@"`, c.size/block), "sh"}, p.Args...)
		p.fails(t, p.Run(), c.message)
		if !maps.Equal(resultsIn(t, dir), old) {
			t.Fatal("the old results changed")
		}
	}
	succeed(t, "export", filepath.Join(dir, ".hdptopics-work", "model.hdp"), "-o", dir, "--no-pictures", "--assignments")
	if !maps.Equal(resultsIn(t, dir), fresh) || exists(filepath.Join(dir, ".hdptopics-work")) {
		t.Error("the model that was kept safe does not finish the fit")
	}
}

func TestReadOnlyFolder(t *testing.T) {
	dir := earlier(t)
	old := resultsIn(t, dir)
	noError(t, os.Chmod(dir, 0o555))
	defer os.Chmod(dir, 0o755)
	for _, output := range []string{".", "new"} {
		p := newProcess(t, "fit", "-", "-o", output)
		p.Dir, p.Stdin = dir, strings.NewReader("ferry strike")
		if os.Geteuid() == 0 { // root may write anywhere, so run a copy of the command as nobody
			program, err := os.ReadFile(p.Path)
			noError(t, err)
			noError(t, os.WriteFile(filepath.Join(dir, ".command"), program, 0o755))
			noError(t, os.Symlink("../.command", filepath.Join(dir, "clouds", "hdptopics")))
			noError(t, os.Chmod(filepath.Dir(filepath.Dir(dir)), 0o755))
			p.Path, p.SysProcAttr = "clouds/hdptopics", &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		p.fails(t, p.Run(), "cannot write "+output+": permission denied")
		os.Remove(filepath.Join(dir, "clouds", "hdptopics"))
	}
	if !maps.Equal(resultsIn(t, dir), old) {
		t.Error("the old results changed")
	}
}

func TestClosedPipe(t *testing.T) {
	dir := t.TempDir()
	r, w, err := os.Pipe()
	noError(t, err)
	r.Close()
	defer w.Close()
	for _, args := range [][]string{
		{"fit", samplePosts(t), "--sweeps", "10", "--no-pictures", "-o", dir},
		{"show", dir},
		{"infer", dir, samplePosts(t)},
	} {
		p := newProcess(t, args...)
		p.Stdout = w
		if err := p.Run(); err != nil || p.stderr.Len() > 0 {
			t.Errorf("%s: %v, %q", args[0], err, &p.stderr)
		}
	}
	if full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0); err == nil {
		defer full.Close()
		p := newProcess(t, "show", dir)
		p.Stdout = full
		p.fails(t, p.Run(), "no space")
	}
}

func TestInferAnswersEachLineAsItComes(t *testing.T) {
	dir := t.TempDir()
	succeed(t, "fit", samplePosts(t), "--no-pictures", "--chains", "1", "-o", dir)
	for _, format := range []string{"%s\n", `{"id": 1, "text": %q}` + "\n"} {
		cmd := exec.CommandContext(t.Context(), "hdptopics", "infer", dir, "-")
		in, err := cmd.StdinPipe()
		noError(t, err)
		out, err := cmd.StdoutPipe()
		noError(t, err)
		noError(t, cmd.Start())
		watchdog := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
		answers := bufio.NewScanner(out)
		for _, word := range []string{"whale", "comet", "library"} {
			fmt.Fprintf(in, format, "more about the "+word)
			answers.Scan()
			if _, label, _ := strings.Cut(answers.Text(), `"label":"`); !strings.Contains(strings.ToLower(strings.Split(label, `"`)[0]), word) {
				t.Errorf("the answer to %q as %q is %q", word, format, answers.Text())
			}
		}
		in.Close()
		noError(t, cmd.Wait())
		watchdog.Stop()
	}
}

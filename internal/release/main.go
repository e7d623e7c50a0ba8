// Command release builds an archive and a Python wheel for each system, and their checksums.
// The same source and version give the same bytes. Run it in the project's root:
//
//	go run ./internal/release v1.0.0
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"debug/buildinfo"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing/fstest"
	"time"

	"github.com/hdptopics/hdptopics/internal/release/notices"
)

func main() {
	log.SetFlags(0)
	dir := flag.String("o", "dist", "the `folder` for the archives and wheels")
	targets := flag.String("targets", "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64", "what to build for")
	forPip := flag.Bool("wheel", false, "write only this machine's wheel, with the version that Go gives the clone")
	flag.Parse()
	var err error
	switch {
	case *forPip && flag.NArg() == 0:
		err = localWheel(*dir)
	case !*forPip && flag.NArg() == 1:
		err = release(*dir, flag.Arg(0), strings.Fields(*targets))
	default:
		err = errors.New("usage: go run ./internal/release [-o DIR] ([-targets 'OS/ARCH ...'] VERSION | -wheel)")
	}
	if err != nil {
		log.Fatal(err)
	}
}

func release(dir, version string, targets []string) error {
	out := output{dir: dir}
	for _, target := range targets {
		system, processor, _ := strings.Cut(target, "/")
		files, err := contents(system, processor, version)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		name, pack := fmt.Sprintf("hdptopics_%s_%s_%s.tar.gz", version, system, processor), packTar
		if system == "windows" {
			name, pack = strings.TrimSuffix(name, "tar.gz")+"zip", packZip
		}
		if err := out.write(name, pack, files); err != nil {
			return err
		}
		if wheelPlatforms[target] != "" {
			if err := out.writeWheel(target, version, files); err != nil {
				return err
			}
		}
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), out.sums, 0o666)
}

func localWheel(dir string) error {
	files, err := contents(runtime.GOOS, runtime.GOARCH, "")
	if err != nil {
		return err
	}
	built, err := buildinfo.Read(bytes.NewReader(files[binaryName(runtime.GOOS)].Data))
	if err != nil {
		return err
	}
	return (&output{dir: dir}).writeWheel(runtime.GOOS+"/"+runtime.GOARCH, built.Main.Version, files)
}

// An output is a folder, and the checksums of what was written there.
type output struct {
	dir  string
	sums []byte
}

func (o *output) write(name string, pack func(io.Writer, fs.FS) error, files fs.FS) error {
	var packed bytes.Buffer
	path := filepath.Join(o.dir, name)
	if err := errors.Join(pack(&packed, files), os.MkdirAll(o.dir, 0o777), os.WriteFile(path, packed.Bytes(), 0o666)); err != nil {
		return err
	}
	o.sums = fmt.Appendf(o.sums, "%x  %s\n", sha256.Sum256(packed.Bytes()), name)
	fmt.Println(path)
	return nil
}

func (o *output) writeWheel(target, version string, archive fstest.MapFS) error {
	name, files, err := wheel(target, version, archive, os.DirFS("python/src"))
	if err != nil {
		return err
	}
	return o.write(name, packWheel, files)
}

func binaryName(system string) string {
	if system == "windows" {
		return "hdptopics.exe"
	}
	return "hdptopics"
}

// contents builds the binary, and returns it with our licence and those of all that is in it.
func contents(system, processor, version string) (fstest.MapFS, error) {
	scratch, err := os.MkdirTemp("", "hdptopics-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w -X main.version="+version, "-o", scratch, "./cmd/hdptopics")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
	if err := build.Run(); err != nil {
		return nil, err
	}
	owed, err := notices.Files(system, processor)

	files := fstest.MapFS{"licences": {Mode: fs.ModeDir | 0o755, ModTime: fixedTime}}
	for name, data := range owed {
		files["licences/"+name] = &fstest.MapFile{Data: data, Mode: 0o644, ModTime: fixedTime}
	}
	for path, mode := range map[string]fs.FileMode{filepath.Join(scratch, binaryName(system)): 0o755, "LICENSE": 0o644, "README.md": 0o644} {
		data, readErr := os.ReadFile(path)
		files[filepath.Base(path)], err = &fstest.MapFile{Data: data, Mode: mode, ModTime: fixedTime}, errors.Join(err, readErr)
	}
	return files, err
}

var fixedTime = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

// Command release builds an archive for each system, and their checksums.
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
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing/fstest"
	"time"

	"github.com/hdptopics/hdptopics/internal/release/notices"
)

func main() {
	log.SetFlags(0)
	dir := flag.String("o", "dist", "the `folder` for the archives")
	targets := flag.String("targets", "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64", "what to build for")
	if flag.Parse(); flag.NArg() != 1 {
		log.Fatal("usage: go run ./internal/release [-o DIR] [-targets 'OS/ARCH ...'] VERSION")
	}
	if err := release(*dir, flag.Arg(0), strings.Fields(*targets)); err != nil {
		log.Fatal(err)
	}
}

func release(dir, version string, targets []string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums []byte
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
		var archive bytes.Buffer
		if err := errors.Join(pack(&archive, files), os.WriteFile(filepath.Join(dir, name), archive.Bytes(), 0o666)); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive.Bytes()), name)
		fmt.Println(filepath.Join(dir, name))
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o666)
}

// contents builds the binary, and returns it with our licence and those of all that is in it.
func contents(system, processor, version string) (fs.FS, error) {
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
	binary := "hdptopics"
	if system == "windows" {
		binary += ".exe"
	}
	for path, mode := range map[string]fs.FileMode{filepath.Join(scratch, binary): 0o755, "LICENSE": 0o644, "README.md": 0o644} {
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

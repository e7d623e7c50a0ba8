package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestEveryTargetsWheelIsLaidOutForPip(t *testing.T) {
	for target, platform := range map[string]string{
		"linux/amd64": "musllinux_1_1_x86_64", "linux/arm64": "musllinux_1_1_aarch64",
		"darwin/amd64": "macosx_12_0_x86_64", "darwin/arm64": "macosx_12_0_arm64",
		"windows/amd64": "win_amd64", "windows/arm64": "win_arm64",
	} {
		system, _, _ := strings.Cut(target, "/")
		name, files, err := wheel(target, "v1.2.0", fstest.MapFS{
			binaryName(system): {Data: []byte(target), Mode: 0o755},
			"LICENSE":          {Data: []byte("ours")}, "README.md": {Data: []byte("# hdptopics")},
			"licences": {Mode: fs.ModeDir}, "licences/go_LICENSE": {Data: []byte("theirs")},
		}, os.DirFS("../../python/src"))
		if err != nil || !strings.HasPrefix(name, "hdptopics-1.2.0-py3-none-") || !strings.HasSuffix(name, platform+".whl") {
			t.Fatal(target, name, err)
		}
		var packed bytes.Buffer
		if err := packWheel(&packed, files); err != nil {
			t.Fatal(err)
		}
		read, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
		if err != nil {
			t.Fatal(err)
		}
		const info = "hdptopics-1.2.0.dist-info/"
		binary := "hdptopics-1.2.0.data/scripts/" + binaryName(system)
		for file, want := range map[string]string{
			binary: target, "hdptopics/__init__.py": "TopicModel", info + "WHEEL": "Tag: py3-none-" + platform + "\n",
			info + "METADATA": "License-File: go_LICENSE\n", info + "licenses/LICENSE": "ours", info + "licenses/go_LICENSE": "theirs",
		} {
			if data, _ := fs.ReadFile(read, file); !bytes.Contains(data, []byte(want)) {
				t.Errorf("%s: %s lacks %q", target, file, want)
			}
		}
		listed, _ := fs.ReadFile(read, info+"RECORD")
		for _, file := range read.File {
			data, _ := fs.ReadFile(read, file.Name)
			sum := sha256.Sum256(data)
			line := fmt.Sprintf("%s,sha256=%s,%d\n", file.Name, base64.RawURLEncoding.EncodeToString(sum[:]), len(data))
			if file.Name != info+"RECORD" && !bytes.Contains(listed, []byte(line)) {
				t.Errorf("%s: RECORD lacks %s", target, line)
			}
			if runs := file.Mode()&0o111 != 0; runs != (file.Name == binary) {
				t.Errorf("%s: %s has the mode %v", target, file.Name, file.Mode())
			}
		}
	}
}

func TestPythonVersion(t *testing.T) {
	for version, want := range map[string]string{
		"v1.2.3": "1.2.3", "v2.0.0-rc.1": "2.0.0rc1", "v1.0.0-beta2": "1.0.0b2", "v0.0.0-ci": "0.0.0.dev0+ci", "v1.2.3+dirty": "1.2.3+dirty",
		"v1.2.4-0.20260102030405-abcdef123456+dirty": "1.2.4.dev0+0.20260102030405.abcdef123456.dirty", "(devel)": "0.0.0.dev0",
	} {
		if got := pythonVersion(version); got != want {
			t.Errorf("%s: got %s, want %s", version, got, want)
		}
	}
}

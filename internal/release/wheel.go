package main

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing/fstest"
)

// wheelPlatforms has pip's names for each target. The binary is static, so it
// suits any C library, and Go 1.26 needs macOS 12.
var wheelPlatforms = map[string]string{
	"linux/amd64":   "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64",
	"linux/arm64":   "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
	"darwin/amd64":  "macosx_12_0_x86_64",
	"darwin/arm64":  "macosx_12_0_arm64",
	"windows/amd64": "win_amd64",
	"windows/arm64": "win_arm64",
}

const wheelMetadata = `Metadata-Version: 2.4
Name: hdptopics
Version: %s
Summary: Finds what a collection of texts is about, with DataFrames in and out
Requires-Python: >=3.11
Requires-Dist: numpy>=1.24
Requires-Dist: pandas>=2.1
%sDescription-Content-Type: text/markdown

%s`

// wheel lays out an archive's contents, with the Python package, as a wheel whose binary pip puts on the PATH.
// See https://packaging.python.org/specifications/binary-distribution-format.
func wheel(target, version string, archive fstest.MapFS, python fs.FS) (name string, files fstest.MapFS, err error) {
	platforms, known := wheelPlatforms[target]
	if !known {
		return "", nil, fmt.Errorf("there are wheels only for %s", strings.Join(slices.Sorted(maps.Keys(wheelPlatforms)), ", "))
	}
	version = pythonVersion(version)
	stem := "hdptopics-" + version
	info := stem + ".dist-info/"
	files = fstest.MapFS{}
	add := func(name string, data []byte) {
		files[name] = &fstest.MapFile{Data: data, Mode: 0o644, ModTime: fixedTime}
	}

	sources, _ := fs.Glob(python, "hdptopics/*.py")
	for _, source := range append(sources, "hdptopics/py.typed") {
		data, err := fs.ReadFile(python, source)
		if err != nil {
			return "", nil, err
		}
		add(source, data)
	}
	var licences, tags string
	for _, name := range slices.Sorted(maps.Keys(archive)) {
		if file := archive[name]; name == "LICENSE" || path.Dir(name) == "licences" {
			files[info+"licenses/"+path.Base(name)], licences = file, licences+"License-File: "+path.Base(name)+"\n"
		} else if strings.HasPrefix(name, "hdptopics") {
			files[stem+".data/scripts/"+name] = file
		}
	}
	for platform := range strings.SplitSeq(platforms, ".") {
		tags += "Tag: py3-none-" + platform + "\n"
	}
	add(info+"METADATA", fmt.Appendf(nil, wheelMetadata, version, licences, archive["README.md"].Data))
	add(info+"WHEEL", []byte("Wheel-Version: 1.0\nGenerator: hdptopics\nRoot-Is-Purelib: false\n"+tags))
	add(info+"RECORD", append(record(files), info+"RECORD,,\n"...))
	return stem + "-py3-none-" + platforms + ".whl", files, nil
}

func record(files fstest.MapFS) (lines []byte) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		sum := sha256.Sum256(files[name].Data)
		lines = fmt.Appendf(lines, "%s,sha256=%s,%d\n", name, base64.RawURLEncoding.EncodeToString(sum[:]), len(files[name].Data))
	}
	return lines
}

var (
	goVersion   = regexp.MustCompile(`^v?(\d+(?:\.\d+)*)(?:-(alpha|beta|rc)\.?(\d+))?(.*)$`)
	versionPart = regexp.MustCompile(`[a-z0-9]+`)
)

// pythonVersion spells a version as PEP 440 does. One of Go's for an untagged
// commit comes before the release that it names.
func pythonVersion(version string) string {
	parts := goVersion.FindStringSubmatch(strings.ToLower(version))
	if parts == nil {
		return "0.0.0.dev0"
	}
	version = parts[1] + map[string]string{"alpha": "a", "beta": "b", "rc": "rc"}[parts[2]] + parts[3]
	if strings.HasPrefix(parts[4], "-") {
		version += ".dev0"
	}
	if local := versionPart.FindAllString(parts[4], -1); local != nil {
		version += "+" + strings.Join(local, ".")
	}
	return version
}

// packWheel writes a zip that has no entries for folders, which a wheel's RECORD cannot list.
func packWheel(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	err := fs.WalkDir(files, ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		info, infoErr := d.Info()
		data, readErr := fs.ReadFile(files, name)
		if err := errors.Join(infoErr, readErr); err != nil {
			return err
		}
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: fixedTime}
		header.SetMode(info.Mode())
		entry, err := archive.CreateHeader(header)
		if err == nil {
			_, err = entry.Write(data)
		}
		return err
	})
	return errors.Join(err, archive.Close())
}

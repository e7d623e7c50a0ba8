package export_test

import (
	"bytes"
	"context"
	"fmt"
	"image/png"
	"io"
	"log"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpora"
	"github.com/hdptopics/hdptopics/export"
)

func TestCloudsOfEveryTopic(t *testing.T) {
	for _, m := range []*hdptopics.Model{awkward(t), oneTopic(t), rowless(t)} {
		files, _, err := export.Clouds(m, export.CloudOptions{})
		if err != nil {
			t.Fatal(err)
		}
		written := map[string][]byte{}
		for _, f := range files {
			written[f.Name] = bytesOf(t, f)
			if path.Ext(f.Name) == ".png" {
				if c, err := png.DecodeConfig(bytes.NewReader(written[f.Name])); err != nil || c.Width*9 != c.Height*16 {
					t.Errorf("%s is %d by %d: %v", f.Name, c.Width, c.Height, err)
				}
			}
		}
		if len(written) != 2*(len(m.Topics())+len(m.Themes())+1) || written["clouds/overview.png"] == nil {
			t.Errorf("%d topics gave %d files", len(m.Topics()), len(written))
		}
		for _, w := range m.Words(1, -1) {
			for _, name := range []string{"clouds/topic-1.svg", "clouds/theme-1.svg", "clouds/overview.svg"} {
				if !bytes.Contains(written[name], []byte(">"+w.Word+"<")) {
					t.Errorf("%s lacks %q", name, w.Word)
				}
			}
		}
	}
}

func TestCloudsSayWhenGlyphsAreMissing(t *testing.T) {
	_, warnings, _ := export.Clouds(awkward(t), export.CloudOptions{})
	if len(warnings) != 1 || !strings.Contains(warnings[0], "the PNG clouds leave out") || !strings.Contains(warnings[0], "--font") {
		t.Errorf("warnings: %q", warnings)
	}
	if _, warnings, _ := export.Clouds(oneTopic(t), export.CloudOptions{}); warnings != nil {
		t.Errorf("warnings for plain English: %q", warnings)
	}
}

func TestABadFontIsNamed(t *testing.T) {
	junk := filepath.Join(t.TempDir(), "junk.ttf")
	if err := os.WriteFile(junk, []byte("not a font at all"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, font := range []string{junk, junk + ".absent", filepath.Dir(junk)} {
		if _, _, err := export.Clouds(oneTopic(t), export.CloudOptions{Font: font}); err == nil || !strings.Contains(err.Error(), font) {
			t.Errorf("font %s: %v", font, err)
		}
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestPicturesAndFormatsRepeatAndReportFailure(t *testing.T) {
	all := func() []export.File {
		files, _, err := export.Clouds(awkward(t), export.CloudOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return slices.Concat(files, []export.File{export.Report(awkward(t))}, filesAs(t, awkward(t), export.Formats()...))
	}
	again := all()
	for i, f := range all() {
		if !bytes.Equal(bytesOf(t, f), bytesOf(t, again[i])) {
			t.Errorf("%s differs from run to run", f.Name)
		}
		if f.Write(closedPipe{}) == nil {
			t.Errorf("%s hides a failed write", f.Name)
		}
	}
}

func ExampleClouds() {
	m, err := hdptopics.Fit(context.Background(), corpora.Posts(), hdptopics.Options{})
	if err != nil {
		log.Fatal(err)
	}
	files, _, err := export.Clouds(m, export.CloudOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range files[:4] {
		fmt.Println(f.Name) // f.Write draws it; export.Write puts them all in a folder
	}
	// Output:
	// clouds/overview.svg
	// clouds/overview.png
	// clouds/theme-1.svg
	// clouds/theme-1.png
}

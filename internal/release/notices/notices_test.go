package notices

import (
	"bytes"
	"testing"
)

func TestWhatIsOwedIsThere(t *testing.T) {
	files, err := Files("windows", "amd64")
	if err != nil {
		t.Fatal(err)
	}
	for name, words := range map[string]string{
		"README.txt":               "The FreeType Project",
		"go_LICENSE":               "The Go Authors",
		"go-fonts_README":          "Bigelow & Holmes",
		"jieba_LICENSE.txt":        "Sun Junyi",
		"pdfium_pdfium.txt":        "PDFium Authors",
		"pdfium_freetype.txt":      "FreeType",
		"pdfium_libjpeg-turbo.txt": "libjpeg-turbo",
		"pdfium_openjpeg.txt":      "Louvain",

		"github.com_ikawaha_kagome-dict_ipa_NOTICE.txt":                  "Nara Institute",
		"github.com_inconshreveable_mousetrap_LICENSE":                   "Apache", // only on Windows
		"github.com_klauspost_compress_zstd_internal_xxhash_LICENSE.txt": "Caleb Spare",
		"github.com_parquet-go_parquet-go_encoding_thrift_LICENSE":       "Segment",
		"gonum.org_v1_gonum_THIRD_PARTY_LICENSES_Cephes-LICENSE":         "Moshier",
	} {
		if !bytes.Contains(files[name], []byte(words)) {
			t.Errorf("%s is missing, or does not name %s", name, words)
		}
	}
}

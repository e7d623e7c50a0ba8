package transcript

import (
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// WebVTT is what Zoom, Teams and YouTube write.
var WebVTT = &format.Format{Name: "vtt", Label: "WebVTT captions", Is: isWebVTT, Read: read}

func isWebVTT(f *format.File) bool { return strings.HasPrefix(strings.TrimSpace(f.Preview), "WEBVTT") }

// startsBlock reports whether a line starts one of the blocks that are no cues.
func startsBlock(line string) bool {
	first, _, _ := strings.Cut(line, " ")
	return first == "NOTE" || first == "WEBVTT" || line == "STYLE" || line == "REGION"
}

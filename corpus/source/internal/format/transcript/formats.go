package transcript

import (
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
)

// The formats. SRT stands for any text with timings such as 0:01 --> 0:02.
var (
	WebVTT = format.InText("vtt", "WebVTT captions", isWebVTT, readCaptions)
	SRT    = format.InText("srt", "SRT captions", isSRT, readCaptions)
	Turns  = format.InText("turns", "speakers' turns", hasTurns, readTurns)
)

func isWebVTT(start string) bool { return strings.HasPrefix(strings.TrimSpace(start), "WEBVTT") }

func isSRT(start string) bool {
	start = start[:min(len(start), 2000)]
	above, _, found := strings.Cut(start, "->")
	return found && slices.ContainsFunc(format.FirstLines(start, 4), timing.MatchString) && !opensCell.MatchString(above)
}

// startsBlock reports whether a line starts one of WebVTT's blocks that are no cues.
func startsBlock(line string) bool {
	first, _, _ := strings.Cut(line, " ")
	return first == "NOTE" || first == "WEBVTT" || line == "STYLE" || line == "REGION"
}

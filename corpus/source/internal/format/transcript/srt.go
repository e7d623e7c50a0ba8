package transcript

import (
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// SRT is SubRip: cues of a number, a timing and lines of text.
var SRT = &format.Format{Name: "srt", Label: "SRT captions", Is: isSRT, Read: read}

func isSRT(f *format.File) bool {
	top := format.FirstLines(f.Preview, 2)
	return len(top) == 2 && (timing.MatchString(top[0]) || (guess.IsDigits(top[0]) || f.HasExtension(".srt")) && timing.MatchString(top[1]))
}

// Package transcript reads subtitles and the transcripts of meetings. A document
// is a speaker's turn, or a passage where no speakers are named.
package transcript

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

var (
	timing = regexp.MustCompile(`^\s*(\d+:)?\d+:\d+([.,:]\d+)?\s*-+>\s*\d+:\d`)
	voice  = regexp.MustCompile(`<v(?:\.[^ >]*)? +([^>]*)>`)
	label  = regexp.MustCompile(`^\[?([^\s:\[\]"?!][^:\[\]"?!]*?)\]?(?::(?:\s|$)|：)`)

	// Tags, styles, and what is heard but not said: [Music], (APPLAUSE).
	tags   = regexp.MustCompile(`<rt>.*?</rt>|</?[a-zA-Z0-9][^<>]*>|\{(\\|\w:)[^}]*\}`)
	sounds = regexp.MustCompile(`\[[^\]]*\]|\([A-Z ]+\)|^\([^)]*\)$|\((?i:laugh|applau|music|sigh|cheer|chuckl|inaudible)[^)]*\)|[♪♫]`)
)

var spaces = strings.NewReplacer(`\N`, " ", `\h`, " ")

// A caption is one line of a cue or of a turn.
type caption struct {
	line    int
	text    string
	speaker string // if the line names one
	time    string // if it starts a message with a date
	opens   bool   // it is the first of its cue
}

// readCaptions reads SRT and WebVTT alike: they differ only in what stands between cues.
func readCaptions(f *format.File, text string) error {
	captions := unroll(takeNameLines(parse(strings.Split(debris.Clean(text), "\n"))))
	if captions == nil {
		f.Warn(0, "no captions were found (--format)")
	}
	nameSpeakers(captions)
	return emitTurns(f, captions)
}

// parse takes the lines that follow a timing, up to the next cue's name or number.
func parse(lines []string) (captions []caption) {
	isTiming := func(i int) bool {
		return i < len(lines) && strings.Contains(lines[i], ">") && timing.MatchString(lines[i])
	}
	inCue, opens, speaker := false, false, ""
	for i, line := range lines {
		line = strings.TrimSpace(line)
		afterBlank := i == 0 || format.IsBlank(lines[i-1])
		switch {
		case isTiming(i):
			inCue, opens, speaker = true, true, ""
		case line == "":
		case afterBlank && startsBlock(line), isTiming(i+1) && (afterBlank && !opens || guess.IsDigits(line)), !opens && guess.IsDigits(line) && isTiming(i+2):
			inCue = false
		case inCue:
			if match := voice.FindStringSubmatch(line); match != nil {
				speaker = html.UnescapeString(strings.TrimSpace(match[1]))
			}
			c := caption{line: i + 1, opens: opens, speaker: speaker}
			line = html.UnescapeString(tags.ReplaceAllString(spaces.Replace(line), ""))
			if c.text = strings.TrimLeft(strings.Join(strings.Fields(line), " "), ">-– "); c.text != "" {
				captions, opens = append(captions, c), false
			}
		}
	}
	return captions
}

// takeNameLines makes the first line of each cue its speaker, if most cues start
// with a line that is only a name, and the names recur.
func takeNameLines(captions []caption) (kept []caption) {
	var names []string
	cues := 0
	for i := 0; i < len(captions); i++ {
		c := captions[i]
		if c.opens {
			if cues++; c.speaker == "" && isName(c.text) && i+1 < len(captions) && !captions[i+1].opens {
				names, i = append(names, c.text), i+1
				c = caption{line: c.line, text: captions[i].text, speaker: c.text, opens: true}
			}
		}
		kept = append(kept, c)
	}
	if len(names)*2 <= cues || !recur(names) {
		return captions
	}
	return kept
}

// recur reports whether some names are those of a few people who take turns.
func recur(names []string) bool {
	return len(names) > 2 && len(slices.Compact(slices.Sorted(slices.Values(names))))*4 <= len(names)*3
}

// unroll drops the repeats of rolling captions, in which a cue starts with the
// last lines of the one before it.
func unroll(captions []caption) (kept []caption) {
	var previous []caption
	same := func(a, b caption) bool { return a.text == b.text && a.speaker == b.speaker }
	for len(captions) > 0 {
		n := 1
		for n < len(captions) && !captions[n].opens {
			n++
		}
		cue := captions[:n]
		repeated := min(n, len(previous), 4)
		for repeated > 0 && !slices.EqualFunc(previous[len(previous)-repeated:], cue[:repeated], same) {
			repeated--
		}
		kept, previous, captions = append(kept, cue[repeated:]...), cue, captions[n:]
	}
	return kept
}

// nameSpeakers moves "Name:" from the start of a caption to its speaker. Words
// before a colon are a name if most cues start so, if they recur, or if they are
// in capitals.
func nameSpeakers(captions []caption) {
	labels, uses := make([][]string, len(captions)), map[string]int{}
	cues, labelled, voices := 0, 0, 0
	for i, c := range captions {
		if match := label.FindStringSubmatch(c.text); c.speaker == "" && match != nil && len(match[1]) <= 80 && strings.Count(match[1], " ") < 8 && !guess.IsNumber(match[1]) {
			labels[i] = match
			uses[match[1]]++
		}
		if c.speaker != "" {
			voices++
		}
		if c.opens {
			if cues++; labels[i] != nil {
				labelled++
			}
		}
	}
	named := voices
	for i, match := range labels {
		if c := &captions[i]; match != nil && voices == 0 && (c.opens && labelled*2 > cues || isName(match[1]) && !unicode.IsLower([]rune(match[1])[0]) && (uses[match[1]] > 1 || match[1] == strings.ToUpper(match[1]))) {
			c.speaker, c.text = strings.TrimSpace(match[1]), c.text[len(match[0]):]
			named++
		}
	}
	// A film names a speaker now and then, which says nothing of the lines that follow.
	if named*4 < cues && !slices.ContainsFunc(captions[:min(len(captions), 2)], func(c caption) bool { return c.speaker != "" }) {
		for i := range captions {
			captions[i].speaker = ""
		}
	}
}

// name matches a few words with capitals, or one without. "van" may stand
// among them, and "(she/her)" after them.
var name = regexp.MustCompile(`^(?:[\pL\d][\pL\pM\d_.#'’-]*|(?:[\p{Lu}\p{Lo}]\S* +(?:\p{Ll}{1,3} +|\p{Ll}['’])*){1,4}[\p{Lu}\p{Lo}\d]\S*)(?: *\(.*\))?$`)

func isName(s string) bool {
	return len(s) <= 80 && name.MatchString(s) && !strings.ContainsAny(s, "?!。") && (!strings.HasSuffix(s, ".") || strings.Contains(s[max(0, len(s)-4):], " "))
}

// passageSize is the bytes after which a turn ends at its next full stop: about 150 words.
const passageSize = 900

func emitTurns(f *format.File, captions []caption) error {
	size := passageSize
	if !slices.ContainsFunc(captions, func(c caption) bool { return c.speaker != "" }) {
		total := 0
		for _, c := range captions {
			total += len(c.text)
		}
		size = min(size, total/10) // so that a short one still gives a few
	}
	turn := format.Record{Unit: f.Name}
	var words []string
	length := 0
	end := func() error {
		r := turn
		r.Text = strings.Join(strings.Fields(sounds.ReplaceAllString(strings.Join(words, " "), "")), " ")
		if words, length = words[:0], 0; f.GroupField == format.NoField || f.Per == format.PerFile {
			r.Group = ""
		}
		if r.Time != "" { // a message of a chat stands for itself
			r.Unit = ""
		}
		if r.Text == "" {
			return nil
		}
		return f.Emit(r)
	}
	for _, c := range captions {
		ended := len(words) > 0 && strings.TrimRight(words[len(words)-1], `.?!。"”`) != words[len(words)-1]
		if c.speaker != "" && c.speaker != turn.Group || c.time != "" || length >= size && ended || length >= size*3/2 && (c.opens || length >= 4*size) {
			if err := end(); err != nil {
				return err
			}
		}
		if c.speaker != "" {
			turn.Group, turn.Time = c.speaker, c.time
		}
		if len(words) == 0 {
			turn.Line = c.line
		}
		words, length = append(words, sounds.ReplaceAllString(strings.TrimSpace(c.text), "")), length+len(c.text)
	}
	return end()
}

package transcript

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hdptopics/hdptopics/corpus/source/internal/dates"
	"github.com/hdptopics/hdptopics/corpus/source/internal/debris"
	"github.com/hdptopics/hdptopics/corpus/source/internal/format"
	"github.com/hdptopics/hdptopics/corpus/source/internal/guess"
)

// layouts are the ways in which a speaker and a time start a turn, on one line
// or on two. Of two that fit a text equally well, the first is taken.
var layouts = sync.OnceValue(func() (layouts []*regexp.Regexp) {
	parts := strings.NewReplacer(
		"TIME", `(?P<time>`+dates.Stamp+`|`+dates.Clock+`)(?: ?(?:-+>?|–) ?`+dates.Clock+`)?`,
		"NAME", `(?P<name>[\pL~@+][^\n\t:\[\]<>"|]{0,70}?)`,
		"FROM", `(?:From|Von|De|Da|Van|От) +`,
		"TO", ` +(?:[Tt]o|[Aa]n|para|à|a|aan|кому) +(?P<to>[^\n:]+)`,
		"GAP", `(?:,? *[ \t]|[ \t]+[-–—|][ \t]+|; )`,
	)
	for _, layout := range []string{
		`TIME\s+FROMNAME(?:TO)? ?:\s`,              // 10:26:47 From Ada to Everyone: text
		`[\[(]?TIME[\])]?(?:GAP|\s+)NAME ?[:：]\s`,  // [10:26] Ada: text
		`\[?TIME\]?GAP<NAME> `,                     // 10:26 <Ada> text
		`\[?NAME\]?GAP[\[(]?TIME[\])]?:?[ \t]*$`,   // Ada  0:37
		`NAME(?::? ?[\[(]TIME[\])]:?|  +TIME:?)\s`, // Ada (0:37): text
		`[\[(]?TIME[\])]?(?:GAP|\s+)NAME[ \t]*$`,   // 0:37 Ada, or Ada on the next line
		`NAME:?[ \t]*\n\s*[\[(]?TIME[\])]?[ \t]*$`, // Ada, and 0:37 on the next line
		`NAME: `, // Ada: text, with a time now and then
	} {
		layouts = append(layouts, regexp.MustCompile(`(?m)^[ \t]*`+parts.Replace(layout)))
	}
	return layouts
})

var (
	noName    = regexp.MustCompile(`^(Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day\b|\b(TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|CRITICAL)\b`)
	looseTime = regexp.MustCompile(`(?m)(^[\[(]?|[ \t][#\[(])\d+(:\d\d)+(-\d#|[\])]|$)$`)
	opensCell = regexp.MustCompile(`[,;\t]"|\n".*\n$`) // of a table that holds transcripts
	setApart  = regexp.MustCompile(`[\[<]|\S  +\d|:\s*$`)
	private   = regexp.MustCompile(`(?i)\((direct|privat|privé|direkt|mensaje|message)[^)]*\)`)

	// added matches the lines that the programs for meetings write themselves.
	added = regexp.MustCompile(`^([\[(]?\d+(:\d\d)+[\])]?:?|Transcribed by \S+|.{1,80} (started|stopped) transcription|(Reacted to|Replying to|Removed a \S+ reaction from) ".*)$`)
)

// A start is where a turn begins in a text, and what it says of the turn.
type start struct {
	from, to      int
	speaker, time string
	private       bool
}

// findStarts returns the starts of turns in one layout, and whether they can be
// trusted: the layout is unmistakable, or a few speakers take turns.
func findStarts(layout *regexp.Regexp, text string) (starts []start, trusted bool) {
	var names []string
	for _, at := range layout.FindAllStringSubmatchIndex(text, -1) {
		parts := map[string]string{}
		for i, part := range layout.SubexpNames() {
			if part != "" && at[2*i] >= 0 {
				parts[part] = strings.TrimSpace(text[at[2*i]:at[2*i+1]])
			}
		}
		s := start{from: at[0], to: at[1], speaker: parts["name"], private: private.MatchString(parts["to"])}
		if guess.IsDate(parts["time"]) {
			s.time = parts["time"]
		} else if parts["time"] != "" && !hasClock(parts["time"]) { // 12.50 may be a price
			continue
		}
		// Words that do not look like a name need marks that set them apart.
		found := text[s.from:s.to]
		sure := parts["to"] != "" || strings.HasSuffix(found, ":\t")
		apart := strings.Count(s.speaker, " ") < 5 && setApart.MatchString(found)
		if sure || (apart || isName(s.speaker)) && !noName.MatchString(s.speaker) && !guess.IsDate(s.speaker) {
			starts, names, trusted = append(starts, s), append(names, s.speaker), trusted || sure && len(starts) > 0
		}
	}
	return starts, trusted || recur(names)
}

// bestLayout returns the layout that starts the most turns at the top of a text, or nil.
func bestLayout(text string) (best *regexp.Regexp) {
	const mostAbove, longestTurn = 30, 25 // lines; the latter on average
	if !hasClock(text) {
		return nil
	}
	lines, timed := format.FirstLines(text, 200), 0
	for i, line := range lines {
		if lines[i] = line[:min(len(line), 150)]; hasClock(lines[i]) {
			timed++
		} else if i == mostAbove && timed == 0 {
			return nil
		}
	}
	if timed < 2 {
		return nil
	}
	top, most := strings.Join(lines, "\n")+"\n", 0
	for _, layout := range layouts() {
		if layout.SubexpIndex("time") < 0 && len(looseTime.FindAllString(top, 2)) < 2 {
			continue
		}
		starts, trusted := findStarts(layout, top)
		if !trusted || len(starts) <= most || len(starts)*2 < timed || len(starts)*longestTurn < len(lines) {
			continue
		}
		// One word before every time is more likely a label, such as "Posted".
		first, above := starts[0], top[:starts[0].from]
		several := slices.ContainsFunc(starts, func(s start) bool { return s.speaker != first.speaker })
		monologue := first.time == "" && strings.Contains(first.speaker, " ") && len(starts)*4 >= len(lines)
		if (several || monologue) && strings.Count(above, "\n") <= mostAbove && !opensCell.MatchString(above) {
			best, most = layout, len(starts)
		}
	}
	return best
}

func hasClock(s string) bool {
	for {
		before, after, found := strings.Cut(s, ":")
		if !found || before != "" && len(after) > 1 && guess.IsDigits(before[len(before)-1:]) && guess.IsDigits(after[:2]) {
			return found
		}
		s = after
	}
}

func hasTurns(start string) bool { return bestLayout(start) != nil }

// readTurns reads a transcript or a saved chat in which each turn starts with a speaker and a time.
func readTurns(f *format.File, text string) error {
	text = debris.Clean(text) + "\n"
	layout := bestLayout(text)
	if layout == nil {
		return errors.New("no turns start with a speaker and a time (--format)")
	}
	starts, _ := findStarts(layout, text)
	if !format.IsBlank(text[:starts[0].from]) {
		f.Note("skipped the lines above the first speaker (--format text)")
	}
	var captions []caption
	line, seen := 1, 0
	for i, s := range starts {
		end := len(text)
		if i+1 < len(starts) {
			end = starts[i+1].from
		}
		line, seen = line+strings.Count(text[seen:s.from], "\n"), s.from
		if s.private {
			f.Ignore("direct message")
			continue
		}
		c := caption{line: line, speaker: s.speaker, time: s.time, opens: true}
		for n, said := range strings.Split(text[s.to:end], "\n") {
			if c.text = strings.TrimSpace(said); c.text != "" && !added.MatchString(c.text) {
				captions = append(captions, c)
				c = caption{line: line + n + 1, opens: true}
			}
		}
	}
	return emitTurns(f, captions)
}

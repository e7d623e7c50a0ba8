package literature

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	// accent matches \"o, \"{o}, \'{\i} and \c{c}.
	accent  = regexp.MustCompile(`\\(["'^~=.` + "`" + `]|[cvuHkrdb]\b)\s*(?:\{\s*\\?(\pL)\s*\}|\\([ij])\b ?|(\pL))`)
	command = regexp.MustCompile(`\\(?:cite\w*|ref|label|url|href|begin|end)\{[^}]*\}|\\[a-zA-Z]+ ?|\\.|[{}$~]|---?|` + "``|''")

	marks = map[byte]string{
		'`': "\u0300", '\'': "\u0301", '^': "\u0302", '~': "\u0303", '=': "\u0304", 'u': "\u0306", '.': "\u0307", '"': "\u0308",
		'r': "\u030A", 'H': "\u030B", 'v': "\u030C", 'd': "\u0323", 'c': "\u0327", 'k': "\u0328", 'b': "\u0331",
	}
	symbols = map[string]string{
		`\ss`: "ß", `\o`: "ø", `\O`: "Ø", `\l`: "ł", `\L`: "Ł", `\ae`: "æ", `\AE`: "Æ", `\oe`: "œ", `\OE`: "Œ", `\aa`: "å", `\AA`: "Å", `\i`: "ı",
		`\alpha`: "α", `\beta`: "β", `\gamma`: "γ", `\delta`: "δ", `\kappa`: "κ", `\mu`: "μ", `\LaTeX`: "LaTeX", `\TeX`: "TeX",
		`\&`: "&", `\%`: "%", `\$`: "$", `\#`: "#", `\_`: "_", `\copyright`: "©", `\textcopyright`: "©", `\textquoteright`: "’", `\textquotesingle`: "'",
		`\textendash`: "–", `\textemdash`: "—", "--": "–", "---": "—", "``": "“", "''": "”", "{": "", "}": "", "$": "", `\-`: "",
		`\emph`: "", `\textit`: "", `\textbf`: "", `\textsc`: "", `\texttt`: "", `\textrm`: "", `\mathrm`: "", `\textsubscript`: "", `\it`: "", `\em`: "", `\bf`: "",
	}
)

// fromLaTeX returns the text that LaTeX would print. A command that is not known leaves a space.
func fromLaTeX(s string) string {
	if strings.Contains(s, `\`) {
		s = norm.NFC.String(accent.ReplaceAllStringFunc(s, func(found string) string {
			parts := accent.FindStringSubmatch(found)
			if parts == nil {
				return found
			}
			return parts[2] + parts[3] + parts[4] + marks[found[1]]
		}))
	} else if !strings.ContainsAny(s, "{}$~`") && !strings.Contains(s, "--") {
		return s
	}
	return command.ReplaceAllStringFunc(s, func(found string) string {
		if symbol, ok := symbols[strings.TrimSpace(found)]; ok {
			return symbol
		}
		return " "
	})
}

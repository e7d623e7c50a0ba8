package codebook

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/hdptopics/hdptopics/internal/naming"
)

// A Code is an hdptopics.Code, where its fields are described.
type Code struct {
	Topic       int
	Name, Theme string
	Key         string
}

// Cells are what a row says of a topic.
type Cells struct {
	Name   string `json:"n"`
	Theme  string `json:"t"`
	Number int    `json:"i"` // the theme's id
}

// A Key says what a row was when it was written. It is kept in base 64, so that
// a spreadsheet's search and replace passes over it. The report's script writes keys too.
type Key struct {
	Cells
	Computed *Cells `json:"c,omitempty"` // only if the model had edits

	// Own is what the topic goes back to, if it is merged into another, set aside, or in a theme that was merged.
	Own    *Cells `json:"o,omitempty"`
	Merged bool   `json:"m,omitempty"`
}

const keyPrefix = "k" // so that no spreadsheet takes a key for a number or a formula

func (k Key) String() string {
	data, _ := json.Marshal(k) // holds nothing that can fail
	return keyPrefix + base64.RawURLEncoding.EncodeToString(data)
}

// ParseKey undoes String.
func ParseKey(text string) (k Key, err error) {
	data, err := base64.RawURLEncoding.DecodeString(strings.TrimPrefix(text, keyPrefix))
	if err != nil || json.Unmarshal(data, &k) != nil || k.Name == "" || k.Theme == "" {
		return k, errors.New("its key is damaged; copy it from a new export, or empty it")
	}
	return k, nil
}

// Before returns the cells that a row's are compared with to find what the user
// changed. A model without edits takes those that the codebook's model had, too.
func (k Key) Before(edited bool) Cells {
	if k.Computed != nil && !edited {
		return *k.Computed
	}
	return k.Cells
}

// Codes returns a row for each topic.
func (b Book) Codes() (codes []Code) {
	for id := range b.ids {
		k := b.key(id)
		codes = append(codes, Code{id, k.Name, k.Theme, k.String()})
	}
	return codes
}

func (b Book) key(id int) Key {
	k := Key{Cells: b.cells(b.title(id), b.theme(id))}
	if home := b.computed(id); !b.None() {
		k.Computed = &Cells{quoted(b.computedTitle(id)), quoted(b.computedThemeTitle(home)), home.Computed}
	}
	if k.Merged = b.lead(id) != id; k.Merged {
		k.Own = new(b.cells(b.ownTitle(id), b.ownTheme(id)))
	} else if b.theme(id).Aside || !slices.Contains(b.Shown, b.computed(id)) {
		k.Own = new(b.cells(b.title(id), b.computed(id)))
	}
	return k
}

func (b Book) cells(title string, theme Ref) Cells {
	c := Cells{quoted(title), quoted(b.themeTitle(theme)), slices.Index(b.Shown, theme) + 1}
	if theme.Aside {
		c.Theme = naming.Noise
	}
	return c
}

func fold(name string) string { return strings.ToLower(name) }

// A cell is a name, unless it is "noise" or a theme's number. A name that would
// be taken for one of those, or for a cell that a spreadsheet spoiled, is written in quotes.
var (
	themeNumber = regexp.MustCompile(`^#?(\d{1,9})$`)
	special     = regexp.MustCompile(`(?i)^"*(noise|#?\d{1,9}|[?, ]*\?\?[?, ]*|#[a-z/0]+[?!]|#n/a|err:\d+)"*$`)
)

func quoted(name string) string {
	if special.MatchString(name) && (name == naming.Noise || fold(name) != naming.Noise) {
		return `"` + name + `"`
	}
	return name
}

// Unquoted returns the name in a cell.
func Unquoted(cell string) string {
	if special.MatchString(cell) && strings.HasPrefix(cell, `"`) && strings.HasSuffix(cell, `"`) {
		return cell[1 : len(cell)-1]
	}
	return cell
}

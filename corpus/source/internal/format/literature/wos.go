package literature

import (
	"regexp"
	"strings"
)

// WebOfScience is that database's plain text file, and its .ciw file for EndNote.
var WebOfScience = tagged{
	line:  regexp.MustCompile(`^([A-Z][A-Z0-9])(?: |$)`),
	first: "PT", last: "ER",
	start: regexp.MustCompile(`^\s*(FN .*\s*)?(VR .*\s*)?(ER\s*)?PT [A-Z]\w*\s*\n`),
	fields: fields{
		title: strings.Fields("TI"), abstract: strings.Fields("AB"),
		year: strings.Fields("PY EY EA PD"), id: strings.Fields("UT DI"),
	},
}.format("wos", "Web of Science")

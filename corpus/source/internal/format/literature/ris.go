package literature

import (
	"regexp"
	"strings"
)

// RIS is what nearly every database and reference manager exports.
var RIS = tagged{
	line:  regexp.MustCompile(`^\s*([A-Z][A-Z0-9])\s+[-–](?:\s|$)`),
	first: "TY", last: "ER",
	fields: fields{
		title: strings.Fields("TI T1 CT BT ST"), abstract: strings.Fields("AB N2"),
		year: strings.Fields("PY Y1 DA"), id: strings.Fields("DO AN"),
	},
}.format("ris", "RIS")

package literature

import (
	"regexp"
	"strings"
)

// EndNote is the tagged format of .enw files.
var EndNote = tagged{
	line:  regexp.MustCompile(`^(%\S) `),
	first: "%0",
	fields: fields{
		title: strings.Fields("%T"), abstract: strings.Fields("%X"),
		year: strings.Fields("%D"), id: strings.Fields("%R %M"),
	},
}.format("endnote", "EndNote")

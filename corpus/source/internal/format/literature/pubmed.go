package literature

import (
	"regexp"
	"strings"
)

// PubMed is the MEDLINE format, which PubMed saves as .nbib or .txt.
var PubMed = tagged{
	line:  regexp.MustCompile(`^([A-Z][A-Z0-9]{1,3}) {0,2}[-–](?: |$)`),
	first: "PMID",
	fields: fields{
		title: strings.Fields("TI BTI TT"), abstract: strings.Fields("AB OAB"),
		year: strings.Fields("DP DEP EDAT"), id: strings.Fields("PMID"),
	},
}.format("pubmed", "PubMed")

package prose

import "strings"

// Valid mends broken UTF-8, so that a text survives JSON unchanged.
func Valid(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

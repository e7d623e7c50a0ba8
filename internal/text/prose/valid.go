package prose

import "strings"

// Valid mends broken UTF-8, so that a text survives JSON unchanged.
func Valid(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

// Tidy returns s as valid text with single spaces. Unlike [Line], it keeps other control characters.
func Tidy(s string) string { return strings.Join(strings.Fields(Valid(s)), " ") }

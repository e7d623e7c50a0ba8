package tokenize

// Rules names a version of the rules by which text becomes words. A stored
// vocabulary fits only the rules that made it. The zero value is the latest.
type Rules uint8

// Rules1 is the first version. It keeps each rule that a later one has mended.
const Rules1 Rules = 1

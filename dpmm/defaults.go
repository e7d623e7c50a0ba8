package dpmm

// WithDefaults returns the concentration that a sampler starts from, or an
// error if c cannot be used. The zero value is learned under a Gamma(1, 1)
// prior, and a learned one without a Value starts at its prior mean.
func (c Concentration) WithDefaults() (Concentration, error) { return c.filled() }

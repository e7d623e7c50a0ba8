package logmath

// Product sums the logs of many factors for the price of a few. Each factor
// must lie between 1e-150 and 1e150. Begin with [One].
type Product struct{ log, rest float64 }

// One returns the product of no factors.
func One() Product { return Product{rest: 1} }

// Times returns p with one more factor.
func (p Product) Times(factor float64) Product {
	if p.rest *= factor; p.rest > 1e150 || p.rest < 1e-150 {
		return Product{p.Log(), 1}
	}
	return p
}

// Log returns the log of the product.
//
//go:noinline
func (p Product) Log() float64 { return p.log + Log(p.rest) }

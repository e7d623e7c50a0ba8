package cloud

import (
	"image"
	"math"
	"math/bits"
)

const (
	cell    = 6 // pixels a side
	columns = 256
	rows    = 128
)

// A row has a bit for each cell; bit x%64 of element x/64 is column x.
type row [columns / 64]uint64

// A grid has a bit set for each cell that is taken. Testing a box at every
// position at once takes a few shifts and ORs a row, where the usual walk along
// a spiral tests thousands of positions one by one.
type grid [rows]row

func (g *grid) fill(b image.Rectangle) {
	var span row
	for x := b.Min.X; x < b.Max.X; x++ {
		span[x/64] |= 1 << (x % 64)
	}
	for y := b.Min.Y; y < b.Max.Y; y++ {
		g[y].or(&span)
	}
}

// nearest returns the origin at which the boxes, none of which reaches left of
// it, cover only free cells and have their middle closest to aim.
func (g *grid) nearest(boxes []image.Rectangle, aim image.Point) (at image.Point, ok bool) {
	var bounds image.Rectangle
	for _, b := range boxes {
		bounds = bounds.Union(b)
	}
	aim = aim.Sub(bounds.Min.Add(bounds.Max).Div(2))
	best := math.MaxInt
	// Rows are tried outwards from the aim, until none can do better.
	for step := range 2 * rows {
		dy := (step + 1) / 2 * (1 - step%2*2)
		if distance(0, dy) >= best {
			break
		}
		y := aim.Y + dy
		if y+bounds.Min.Y < 0 || y+bounds.Max.Y > rows {
			continue
		}
		blocked := g.blocked(boxes, y)
		for _, x := range [2]int{blocked.freeUpTo(aim.X), blocked.freeFrom(aim.X)} {
			if d := distance(x-aim.X, dy); x >= 0 && d < best {
				best, at, ok = d, image.Pt(x, y), true
			}
		}
	}
	return at, ok
}

// distance has contours of the canvas's proportions.
func distance(dx, dy int) int {
	const aspect = columns / rows
	return dx*dx + aspect*aspect*dy*dy
}

// blocked returns the origins in row y that would put a box on a taken cell or
// past the right edge.
func (g *grid) blocked(boxes []image.Rectangle, y int) (all row) {
	for _, b := range boxes {
		taken := g.taken(y+b.Min.Y, y+b.Max.Y, b.Dx())
		for x := b.Min.X; x > 0; x -= 63 {
			taken.shift(uint(min(x, 63)))
		}
		if all.or(&taken); all.full() {
			break
		}
	}
	return all
}

// taken returns the columns from which a width has a taken cell in some rows. It
// keeps the row in four variables, which stay in registers.
func (g *grid) taken(top, bottom, width int) row {
	var a, b, c, d uint64
	for i := range g[top:bottom] {
		r := &g[top+i]
		a, b, c, d = a|r[0], b|r[1], c|r[2], d|r[3]
	}
	// Smear leftwards, doubling the reach each time.
	for reach := 1; reach < width; {
		step := min(reach, width-reach, 63)
		n, m := step&63, (64-step)&63
		a, b, c, d = a|a>>n|b<<m, b|b>>n|c<<m, c|c>>n|d<<m, d|d>>n|math.MaxUint64<<m
		reach += step
	}
	return row{a, b, c, d}
}

func (r *row) or(s *row) {
	r[0], r[1], r[2], r[3] = r[0]|s[0], r[1]|s[1], r[2]|s[2], r[3]|s[3]
}

// freeUpTo returns the last free column that is at most x, or -1.
func (r *row) freeUpTo(x int) int {
	for x = min(x, columns-1); x >= 0; x = x&^63 - 1 {
		if free := ^r[x/64] << (63 - x%64); free != 0 {
			return x - bits.LeadingZeros64(free)
		}
	}
	return -1
}

// freeFrom returns the first free column that is at least x, or -1.
func (r *row) freeFrom(x int) int {
	for x = max(x, 0); x < columns; x = x | 63 + 1 {
		if free := ^r[x/64] >> (x % 64); free != 0 {
			return x + bits.TrailingZeros64(free)
		}
	}
	return -1
}

func (r *row) full() bool { return r[0]&r[1]&r[2]&r[3] == math.MaxUint64 }

// shift moves the cells 1 to 63 columns left. What comes in from beyond the
// right edge counts as taken.
func (r *row) shift(n uint) {
	n, m := n&63, (64-n)&63
	r[0], r[1], r[2], r[3] = r[0]>>n|r[1]<<m, r[1]>>n|r[2]<<m, r[2]>>n|r[3]<<m, r[3]>>n|math.MaxUint64<<m
}

package cloud

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"
)

// A pixel is a byte: an ink, and one of so many tints of it. Zero is white.
const (
	tints    = 16
	ruleTint = 4
)

func tint(ink, level int) color.RGBA {
	mix := func(v uint8) uint8 { return uint8(255 - (255-int(v))*level/(tints-1)) }
	c := Palette[ink]
	return color.RGBA{mix(c.R), mix(c.G), mix(c.B), 0xff}
}

// A canvas holds a picture's rows as PNG stores them: each after a zero byte,
// which says that it is not filtered.
type canvas struct {
	pixels []byte
	bounds image.Rectangle
	packed bytes.Buffer
	packer *zlib.Writer
}

var canvases = sync.Pool{New: func() any {
	packer, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // only a wrong level fails
	return &canvas{packer: packer}
}}

// WritePNG draws the picture in a font, leaving out any text that it lacks.
func (pic *Picture) WritePNG(w io.Writer, f *Font) error {
	c := canvases.Get().(*canvas)
	defer canvases.Put(c)
	n := (pic.width + 1) * pic.height
	c.pixels, c.bounds = slices.Grow(c.pixels[:0], n)[:n], image.Rect(0, 0, pic.width, pic.height)
	clear(c.pixels)
	for _, r := range pic.rules {
		for y := r.Min.Y; y < r.Max.Y; y++ {
			copy(c.from(r.Min.X, y), bytes.Repeat([]byte{grey*tints + ruleTint}, r.Dx()))
		}
	}
	for _, t := range pic.texts {
		for at, mask := range f.stamps(t) {
			c.stamp(mask, at, byte(t.Colour*tints))
		}
	}
	return c.encode(w)
}

// stamps yields the origin and the coverage of each glyph of a text.
func (f *Font) stamps(t Text) iter.Seq2[image.Point, *image.Alpha] {
	return func(yield func(image.Point, *image.Alpha) bool) {
		run, width := f.set(t.Text)
		if t.Width > 0 && width*t.Size/em > t.Width+1 { // a caption, in a wider font than was measured
			t.Size = t.Width * em / width
		}
		pen := 0
		for _, g := range run {
			if !yield(image.Pt(t.X+(pen*t.Size+em/2)/em, t.Y), g.mask(t.Size)) {
				return
			}
			pen += g.advance
		}
	}
}

func (c *canvas) from(x, y int) []byte { return c.pixels[y*(c.bounds.Dx()+1)+1+x:] }

func (c *canvas) stamp(mask *image.Alpha, at image.Point, ink byte) {
	const ones = 0x0101010101010101
	le, r := binary.LittleEndian, mask.Rect.Add(at).Intersect(c.bounds)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		src := mask.Pix[mask.PixOffset(r.Min.X-at.X, y-at.Y):][:r.Dx()]
		dst := c.from(r.Min.X, y)[:len(src)]
		for ; len(src) >= 8; src, dst = src[8:], dst[8:] {
			if levels := le.Uint64(src) >> 4 & (15 * ones); le.Uint64(dst) == 0 {
				le.PutUint64(dst, levels+(levels+15*ones)>>4&ones*uint64(ink))
			} else {
				blend(dst, src[:8], ink)
			}
		}
		blend(dst, src, ink)
	}
}

func blend(dst, alphas []byte, ink byte) {
	for x, alpha := range alphas {
		if level := alpha / (256 / tints); level != 0 {
			dst[x] = ink + min(dst[x]%tints+level, tints-1) // joined letters share their edge pixels
		}
	}
}

func (c *canvas) encode(w io.Writer) error {
	c.packed.Reset()
	c.packer.Reset(&c.packed)
	if _, err := c.packer.Write(c.pixels); err != nil {
		return err
	}
	if err := c.packer.Close(); err != nil {
		return err
	}
	be := binary.BigEndian
	const depth, paletted = 8, 3
	header := append(be.AppendUint32(be.AppendUint32(nil, uint32(c.bounds.Dx())), uint32(c.bounds.Dy())), depth, paletted, 0, 0, 0)
	var palette []byte
	for i := range len(Palette) * tints {
		t := tint(i/tints, i%tints)
		palette = append(palette, t.R, t.G, t.B)
	}
	file := []byte("\x89PNG\r\n\x1a\n")
	chunk := func(name string, data []byte) {
		start := len(file) + 4
		file = append(append(be.AppendUint32(file, uint32(len(data))), name...), data...)
		file = be.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
	}
	chunk("IHDR", header)
	chunk("PLTE", palette)
	chunk("IDAT", c.packed.Bytes())
	chunk("IEND", nil)
	_, err := w.Write(file)
	return err
}

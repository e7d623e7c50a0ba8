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

// A canvas holds a picture's pixels, in rows that are padded to whole blocks.
type canvas struct {
	pixels []byte
	bounds image.Rectangle
	stride int

	packed, file []byte
}

func (c *canvas) reset(width, height int) {
	c.bounds, c.stride = image.Rect(0, 0, width, height), (width+block-1)/block*block
	c.pixels = slices.Grow(c.pixels[:0], c.stride*height)[:c.stride*height]
	clear(c.pixels)
}

var canvases = sync.Pool{New: func() any { return new(canvas) }}

// WritePNG draws the picture in a font, leaving out any text that it lacks.
func (pic *Picture) WritePNG(w io.Writer, f *Font) error {
	c := canvases.Get().(*canvas)
	defer canvases.Put(c)
	c.reset(pic.width, pic.height)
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

func (c *canvas) from(x, y int) []byte { return c.pixels[y*c.stride+x:] }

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
	be := binary.BigEndian
	const depth, paletted = 8, 3
	header := append(be.AppendUint32(be.AppendUint32(nil, uint32(c.bounds.Dx())), uint32(c.bounds.Dy())), depth, paletted, 0, 0, 0)
	var palette []byte
	for i := range len(Palette) * tints {
		t := tint(i/tints, i%tints)
		palette = append(palette, t.R, t.G, t.B)
	}
	c.file = append(c.file[:0], "\x89PNG\r\n\x1a\n"...)
	chunk := func(name string, data []byte) {
		start := len(c.file) + 4
		c.file = append(append(be.AppendUint32(c.file, uint32(len(data))), name...), data...)
		c.file = be.AppendUint32(c.file, crc32.ChecksumIEEE(c.file[start:]))
	}
	c.packed = deflate(c.packed, c.pixels, c.bounds.Dx(), c.stride)
	chunk("IHDR", header)
	chunk("PLTE", palette)
	chunk("IDAT", c.packed)
	chunk("IEND", nil)
	_, err := w.Write(c.file)
	return err
}

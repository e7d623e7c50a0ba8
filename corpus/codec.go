package corpus

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
)

// An encoder writes numbers as varints, and strings and lists after their length.
type encoder []byte

func (e *encoder) int(n int) { *e = binary.AppendUvarint(*e, uint64(n)) }

func (e *encoder) string(s string) {
	e.int(len(s))
	*e = append(*e, s...)
}

func (e *encoder) strings(list []string) {
	e.int(len(list))
	for _, s := range list {
		e.string(s)
	}
}

// switches returns the options that are stored as bits, the lowest first.
func (o *Options) switches() []*bool {
	return []*bool{&o.KeepMentions, &o.KeepEmoji, &o.NoStems, &o.NoPhrases, &o.KeepDuplicates}
}

func (e *encoder) options(o Options) {
	e.string(o.Language)
	e.strings(o.StopWords)
	set := 0
	for i, on := range o.switches() {
		if *on {
			set |= 1 << i
		}
	}
	e.int(set)
	e.int(min(o.MinDocs, maxCount))
	e.string(strconv.FormatFloat(o.MaxShare, 'g', -1, 64))
}

// maxCount bounds every stored number, so that sums of them cannot overflow.
const maxCount = min(1<<40, math.MaxInt)

var errDamaged = errors.New("the data is damaged or cut short")

// A decoder reads what an encoder wrote. After the first error it reads only zeros.
type decoder struct {
	data   []byte
	format string
	err    error
}

func newDecoder(data []byte, format string) *decoder {
	d := &decoder{data: data, format: format}
	if found := d.string(); found != format {
		d.fail(fmt.Errorf("the data is in another format or version, %.20q", found))
	}
	return d
}

func (d *decoder) fail(err error) {
	if d.err == nil && err != nil {
		d.err, d.data = err, nil
	}
}

func (d *decoder) check(ok bool) {
	if !ok {
		d.fail(errDamaged)
	}
}

func (d *decoder) finish() error {
	if d.check(len(d.data) == 0); d.err != nil {
		return fmt.Errorf("reading %q: %w", d.format, d.err)
	}
	return nil
}

func (d *decoder) int() int {
	n, size := binary.Uvarint(d.data)
	if d.check(size > 0 && n <= maxCount); d.err != nil {
		return 0
	}
	d.data = d.data[size:]
	return int(n)
}

// length reads the length of a list whose items take at least a byte each.
func (d *decoder) length() int {
	n := d.int()
	if d.check(n <= len(d.data)); d.err != nil {
		return 0
	}
	return n
}

func (d *decoder) string() string {
	n := d.length()
	s := string(d.data[:n])
	d.data = d.data[n:]
	return s
}

func (d *decoder) strings() []string {
	var list []string
	for range d.length() {
		list = append(list, d.string())
	}
	return list
}

func (d *decoder) options() Options {
	o := Options{Language: d.string(), StopWords: d.strings()}
	set := d.int()
	for _, on := range o.switches() {
		*on, set = set&1 != 0, set>>1
	}
	o.MinDocs = d.int()
	share, err := strconv.ParseFloat(d.string(), 64)
	o.MaxShare = share
	d.check(set == 0 && err == nil)
	d.fail(o.Validate())
	return o
}

package corpus

import (
	"fmt"
	"strconv"

	"github.com/hdptopics/hdptopics/internal/wire"
)

// switches returns the options that are stored as bits, the lowest first.
func (o *Options) switches() []*bool {
	return []*bool{&o.KeepMentions, &o.KeepEmoji, &o.NoStems, &o.NoPhrases, &o.KeepDuplicates}
}

func encodeOptions(e *wire.Encoder, o Options) {
	e.Text(o.Language)
	e.Texts(o.StopWords)
	set := 0
	for i, on := range o.switches() {
		if *on {
			set |= 1 << i
		}
	}
	e.Int(set)
	e.Int(min(o.MinDocs, wire.MaxInt))
	e.Text(strconv.FormatFloat(o.MaxShare, 'g', -1, 64))
}

// newDecoder reads the name of the format, which opens the data.
func newDecoder(data []byte, format string) *wire.Decoder {
	d := &wire.Decoder{Data: data}
	if found := d.Text(); found != format {
		d.Fail(fmt.Errorf("the data is in another format or version, %.20q", found))
	}
	return d
}

func decodeOptions(d *wire.Decoder) Options {
	o := Options{Language: d.Text(), StopWords: d.Texts()}
	set := d.Int()
	for _, on := range o.switches() {
		*on, set = set&1 != 0, set>>1
	}
	o.MinDocs = d.Int()
	share, err := strconv.ParseFloat(d.Text(), 64)
	o.MaxShare = share
	d.Require(set == 0 && err == nil)
	d.Fail(o.Validate())
	return o
}

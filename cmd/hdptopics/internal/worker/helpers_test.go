package worker

import (
	"bufio"
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"testing"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// request encodes a header and frames.
func request(h any, body ...[]byte) []byte {
	var data bytes.Buffer
	f := frames{out: &data, ended: true}
	f.giveValues(h)
	for _, frame := range body {
		f.give(frame)
	}
	f.fail(f.close())
	return data.Bytes()
}

// A driver plays the Python side, in one process.
type driver struct {
	testing.TB
	header
	parts, ledgers, documents, seatings [][]byte

	lexicon, summary, plan, head, orders []byte
	status                               status
}

func (d *driver) ask(operation string, index int, body ...[]byte) [][]byte {
	d.Helper()
	h := d.header
	h.Protocol, h.Operation, h.Index = protocol, operation, index
	var out bytes.Buffer
	if err := Run(d.Context(), bytes.NewReader(request(h, body...)), &out, "test"); err != nil {
		d.Fatalf("%s: %v", operation, err)
	}
	answer := frames{in: bufio.NewReader(&out)}
	all := slices.Collect(answer.rest)
	if answer.err != nil {
		d.Fatalf("%s: %v", operation, answer.err)
	}
	return all
}

// deliver sorts addressed frames into boxes.
func deliver(boxes [][][]byte, answer [][]byte) {
	for pair := range slices.Chunk(answer, 2) {
		to := must(strconv.Atoi(string(pair[0])))
		boxes[to] = append(boxes[to], pair[1])
	}
}

func (d *driver) takeHead(answer [][]byte) {
	d.head, d.orders = answer[0], answer[1]
	if err := json.Unmarshal(answer[2], &d.status); err != nil {
		d.Fatal(err)
	}
}

func (d *driver) prepare() {
	var censuses, tallies [][]byte
	for _, p := range d.parts {
		censuses = append(censuses, d.ask("count", 0, p)...)
	}
	answer := d.ask("lexicon", 0, append(d.ask("censuses", 0, censuses[:1]...), censuses[1:]...)...)
	d.lexicon, d.summary = answer[0], answer[1]
	for _, p := range d.parts {
		answer := d.ask("bag", 0, d.lexicon, p)
		d.ledgers, tallies = append(d.ledgers, answer[0]), append(tallies, answer[1])
	}
	answer = d.ask("start", 0, slices.Insert(tallies, 0, d.lexicon)...)
	d.plan = answer[0]
	d.takeHead(answer[1:])
	boxes := make([][][]byte, d.status.Shards)
	for i, l := range d.ledgers {
		deliver(boxes, d.ask("deal", i, d.plan, l))
	}
	for i, bags := range boxes {
		d.documents = append(d.documents, d.ask("pack", i, slices.Insert(bags, 0, d.plan)...)...)
	}
	d.seatings = make([][]byte, len(boxes))
}

func (d *driver) shards(from, to int, shared ...[]byte) [][]byte {
	for i := from; i < to; i++ {
		shared = append(shared, d.documents[i], d.seatings[i])
	}
	return shared
}

// round serves the shards in two runs.
func (d *driver) round() {
	var reports [][]byte
	for from, n := 0, len(d.documents); from < n; from += (n + 1) / 2 {
		to := min(from+(n+1)/2, n)
		answer := d.ask("serve", 0, d.shards(from, to, d.orders)...)
		copy(d.seatings[from:to], answer)
		reports = append(reports, answer[to-from])
	}
	d.takeHead(d.ask("merge", 0, d.head, d.ask("reports", 0, reports...)[0]))
}

func (d *driver) fit() (model []byte, results []result) {
	for d.prepare(); !d.status.Done; {
		d.round()
	}
	boxes := make([][][]byte, len(d.parts))
	deliver(boxes, d.ask("outcome", 0, d.shards(0, len(d.documents), d.plan, d.orders)...))
	buckets, changed := make([][][]byte, 2), make([][][]byte, len(d.parts))
	for i, p := range d.parts {
		deliver(buckets, d.ask("ids", i, []byte("2"), p))
	}
	for i, ids := range buckets {
		deliver(changed, d.ask("rename", i, slices.Concat(ids...)))
	}
	seated := func(operation string, i int, shared []byte) [][]byte {
		return d.ask(operation, i, d.plan, shared, d.parts[i], d.ledgers[i], slices.Concat(boxes[i]...), slices.Concat(changed[i]...))
	}
	var surveys [][]byte
	for i := range d.parts {
		surveys = append(surveys, seated("survey", i, d.head)...)
	}
	draft := d.ask("model", 0, d.plan, d.head, d.lexicon, d.summary, d.ask("surveys", 0, surveys...)[0])
	d.plan = draft[0]
	var totals [][]byte
	for i := range d.parts {
		totals = append(totals, seated("total", i, draft[1])...)
	}
	model = d.ask("complete", 0, d.plan, draft[1], d.ask("totals", 0, totals...)[0])[0]
	for i := range d.parts {
		for _, array := range seated("documents", i, model) {
			var more []result
			if err := json.Unmarshal(array, &more); err != nil {
				d.Fatal(err)
			}
			results = append(results, more...)
		}
	}
	return model, results
}

// partsOf puts each text into a field of a row, and n rows into a part.
func partsOf(field string, texts []string, n int) (parts [][]byte) {
	for chunk := range slices.Chunk(texts, n) {
		p := must(json.Marshal(map[string]any{"file": "in", "first": 1 + n*len(parts)}))
		for _, text := range chunk {
			p = append(append(p, '\n'), must(json.Marshal(map[string]string{field: text}))...)
		}
		parts = append(parts, append(p, '\n'))
	}
	return parts
}

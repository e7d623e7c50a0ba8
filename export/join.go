package export

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"encoding/csv"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"github.com/hdptopics/hdptopics"
	"github.com/hdptopics/hdptopics/corpus/source"
	"github.com/hdptopics/hdptopics/internal/sys/atomicfile"
	"github.com/hdptopics/hdptopics/internal/sys/wire"
)

// A Join gives the input back, with each row's theme and topic beside it. The
// rows wait in a temporary file, so the input is read once and may be of any size.
type Join struct {
	file *os.File
	out  *bufio.Writer
	size int64
	row  wire.Encoder

	header  []string
	indices map[string][]int // in header, of the columns with a name
	columns []string         // of the latest row
	places  []int            // and where they are in header
}

// NewJoin returns a join whose temporary file is in dir. It must be closed.
func NewJoin(dir string) (*Join, error) {
	f, err := os.OpenFile(atomicfile.TempName(filepath.Join(dir, "rows")), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, atomicfile.Blame(dir, err)
	}
	os.Remove(f.Name()) // at once, so that a kill leaves nothing; on Windows, Close does it
	return &Join{file: f, out: bufio.NewWriterSize(f, 1<<16), indices: map[string][]int{}}, nil
}

// Close removes the temporary file.
func (j *Join) Close() error {
	defer os.Remove(j.file.Name())
	return j.file.Close()
}

// Add takes the next row. It is made to be [source.Options.EachRow].
func (j *Join) Add(r source.Row) error {
	if !slices.Equal(r.Columns, j.columns) {
		j.place(r.Columns)
	}
	j.row = append(j.row[:0], 0, 0, 0, 0) // for its length
	j.row.Int(r.Before)
	for i, cell := range r.Cells {
		if cell != "" {
			j.row.Int(j.places[i])
			j.row.Text(cell)
		}
	}
	binary.LittleEndian.PutUint32(j.row, uint32(len(j.row)-4))
	j.size += int64(len(j.row))
	_, err := j.out.Write(j.row)
	return j.blame(err)
}

func (j *Join) blame(err error) error {
	if err != nil {
		return atomicfile.Blame(filepath.Dir(j.file.Name()), err)
	}
	return nil
}

// place finds each column in the header, which gains those that it lacks. A name may come twice.
func (j *Join) place(columns []string) {
	j.columns, j.places = append(j.columns[:0], columns...), j.places[:0]
	uses := map[string]int{}
	for _, name := range columns {
		if uses[name] == len(j.indices[name]) {
			j.indices[name], j.header = append(j.indices[name], len(j.header)), append(j.header, name)
		}
		j.places = append(j.places, j.indices[name][uses[name]])
		uses[name]++
	}
}

// File returns joined.csv, once all rows have been added. The documents are those
// that the rows gave, in order: m's own, or those that it has inferred.
func (j *Join) File(m *hdptopics.Model, docs iter.Seq2[int, hdptopics.Document]) File {
	return File{"joined.csv", func(w io.Writer) error {
		if err := j.out.Flush(); err != nil {
			return j.blame(err)
		}
		answers := answerColumns.withNames(m).pick("theme theme_name topic topic_name share")
		out, width := csv.NewWriter(w), len(j.header)
		cells := make([]string, width+len(answers))
		for i, name := range j.header {
			cells[i] = csvCell(verbatim(name))
		}
		for i, c := range answers {
			for cells[width+i] = c.name; j.indices[cells[width+i]] != nil; {
				cells[width+i] = "hdp_" + cells[width+i]
			}
		}
		rows := spooled{in: bufio.NewReaderSize(io.NewSectionReader(j.file, 0, j.size), 1<<16)}
		var own []hdptopics.Document
		// write ends the row in cells, which at first is the header, and starts the next.
		write := func() error {
			if rows.count > 0 {
				a := answerOf(own)
				for i, c := range answers {
					cells[width+i] = csvCell(c.cell(a))
				}
			}
			own = own[:0]
			return cmp.Or(out.Write(cells), rows.advance(cells))
		}
		err, n := rows.peek(), 0
		for _, d := range docs {
			for err == nil && rows.more && rows.before <= n {
				err = write()
			}
			if own, n = append(own, d), n+1; err != nil {
				return err
			}
		}
		for err == nil && rows.more {
			err = write()
		}
		err = cmp.Or(err, write())
		out.Flush()
		return cmp.Or(err, out.Error())
	}}
}

// spooled reads the rows of a join back, one ahead.
type spooled struct {
	in    *bufio.Reader
	count int // of the rows that have been handed out

	more   bool // there is a next row
	before int  // the documents before its own
	data   []byte
	next   wire.Decoder
}

func (s *spooled) peek() error {
	var length [4]byte
	_, err := io.ReadFull(s.in, length[:])
	if s.more = err == nil; err == io.EOF {
		return nil
	} else if err != nil {
		return err
	}
	n := int(binary.LittleEndian.Uint32(length[:]))
	s.data = slices.Grow(s.data[:0], n)[:n]
	_, err = io.ReadFull(s.in, s.data)
	s.next = wire.Decoder{Data: s.data}
	s.before = s.next.Int()
	return err
}

// advance puts the next row into cells, if there is one.
func (s *spooled) advance(cells []string) error {
	if clear(cells); !s.more {
		return nil
	}
	for s.count++; len(s.next.Data) > 0; {
		place := s.next.UpTo(len(cells) - 1)
		cells[place] = csvCell(verbatim(s.next.Text()))
	}
	return cmp.Or(s.next.Err, s.peek())
}

// An answer is a row's main theme and topic, which are 0 if it has none.
type answer struct {
	theme, topic int
	share        float64
}

var answerColumns = table[answer]{
	{"theme", integer, func(a answer) any { return unlessZero(a.theme) }},
	{"topic", integer, func(a answer) any { return unlessZero(a.topic) }},
	{"share", fraction, func(a answer) any { return unlessZero(fourPlaces(a.share)) }},
}

// answerOf gives a row with several documents, such as passages, the theme and the topic that have most of their tokens.
func answerOf(docs []hdptopics.Document) (a answer) {
	if docs = slices.DeleteFunc(docs, func(d hdptopics.Document) bool { return d.Topic == 0 || d.Unfamiliar() }); len(docs) == 1 {
		return answer{docs[0].Theme, docs[0].Topic, docs[0].Share}
	}
	themes, topics, tokens := map[int]int{}, map[int]int{}, 0
	for _, d := range docs {
		if themes[d.Theme] += d.Tokens; a.theme == 0 || themes[d.Theme] > themes[a.theme] {
			a.theme = d.Theme
		}
		a.topic = cmp.Or(a.topic, d.Topic)
		for _, t := range d.Topics {
			if topics[t.Topic] += t.Count; topics[t.Topic] > topics[a.topic] {
				a.topic = t.Topic
			}
		}
		tokens += d.Tokens
	}
	a.share = ratio(topics[a.topic], tokens)
	return a
}

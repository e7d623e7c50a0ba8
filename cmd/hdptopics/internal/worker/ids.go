package worker

import (
	"bytes"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"slices"

	"github.com/hdptopics/hdptopics/internal/text/rowid"
)

// Ids are made unique as in a local fit. Those that could clash meet in one
// bucket, in the order of the input, and the ones that change go back to their parts.

// idList has the ids of some documents of one part. Rows count its documents from 0.
type idList struct {
	Part int
	Rows []int
	IDs  []string
}

func (l *idList) add(row int, id string) { l.Rows, l.IDs = append(l.Rows, row), append(l.IDs, id) }

// idLists are lists by the bucket or the part that they go to.
type idLists map[int]*idList

func (ls idLists) at(to, part int) *idList {
	if ls[to] == nil {
		ls[to] = &idList{Part: part}
	}
	return ls[to]
}

func (c *call) sendIDs(lists idLists) {
	for _, to := range slices.Sorted(maps.Keys(lists)) {
		frame, err := json.Marshal(lists[to])
		c.fail(err)
		c.send(to, frame)
	}
}

func dealIDs(c *call) error {
	var buckets uint32
	if err := c.takeValues(&buckets); err != nil {
		return err
	}
	lists, row := idLists{}, 0
	for d := range part(c.take()).documents {
		bucket := crc32.ChecksumIEEE([]byte(rowid.Base(d.ID))) % max(buckets, 1)
		lists.at(int(bucket), c.Index).add(row, d.ID)
		row++
	}
	c.sendIDs(lists)
	return nil
}

// takeIDs yields the part, the row and the id of each document in a frame of lists.
func (c *call) takeIDs(each func(part, row int, id string)) {
	for decoder := json.NewDecoder(bytes.NewReader(c.take())); c.err == nil; {
		var l idList
		if err := decoder.Decode(&l); err == io.EOF {
			return
		} else if err != nil || len(l.Rows) != len(l.IDs) {
			c.fail(errors.New("a list of ids is damaged"))
			return
		}
		for i, id := range l.IDs {
			each(l.Part, l.Rows[i], id)
		}
	}
}

func renameIDs(c *call) error {
	var places [][2]int
	var given []string
	c.takeIDs(func(part, row int, id string) { places, given = append(places, [2]int{part, row}), append(given, id) })
	unique, changed := slices.Clone(given), idLists{}
	rowid.MakeUnique(len(unique), func(i int) *string { return &unique[i] })
	for i, id := range unique {
		if part, row := places[i][0], places[i][1]; id != given[i] {
			changed.at(part, part).add(row, id)
		}
	}
	c.sendIDs(changed)
	return nil
}

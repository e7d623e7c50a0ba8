package export

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// attach writes a model, and attaches a folder named table that has one file.
func (f testFolder) attach(model, part string) error {
	from := testFolder{f.T, f.TempDir()}
	from.userWrites(part, "rows")
	folder, err := Open(f.dir, "fit")
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Attach("table", from.dir); err != nil {
		return err
	}
	return folder.Replace(f.Context(), filesOf("model.hdp="+model))
}

func TestAttachedFilesLastAsLongAsTheirModel(t *testing.T) {
	f := newTestFolder(t)
	for _, part := range []string{"a", "a", "b"} {
		if err := f.attach("1", part); err != nil {
			t.Fatal(err)
		}
	}
	f.holds("model.hdp=1 table table/b=rows")
	f.write("fit", "model.hdp=1", "topics=1")
	f.write("infer", "other=1")
	f.holds("model.hdp=1 other=1 table table/b=rows topics=1")
	f.write("fit", "model.hdp=2")
	f.holds("model.hdp=2 other=1")
}

func TestNothingIsAttachedOverAUsersFile(t *testing.T) {
	f := newTestFolder(t)
	refused := func(name string) {
		t.Helper()
		f.userWrites(name, "my own")
		want := filepath.FromSlash(name) + " is not a result"
		if err := f.attach("2", "b"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
		if data, _ := os.ReadFile(filepath.Join(f.dir, name)); string(data) != "my own" {
			t.Errorf("%s has become %q", name, data)
		}
		os.Remove(filepath.Join(f.dir, name))
	}
	f.write("fit", "model.hdp=1")
	refused("table")
	if err := f.attach("1", "a"); err != nil {
		t.Fatal(err)
	}
	refused("table/notes")
	f.holds("model.hdp=1 table table/a=rows")
}

func TestAnotherModelCountsAsAnEdit(t *testing.T) {
	withCRC := func(s string) string {
		return string(binary.LittleEndian.AppendUint32([]byte(s), crc32.ChecksumIEEE([]byte(s))))
	}
	f := newTestFolder(t)
	f.write("fit", "model.hdp="+withCRC("ours"))
	f.userWrites("model.hdp", withCRC("mine"))
	f.write("fit", "model.hdp=new")
	f.holds("model.edited.hdp=" + withCRC("mine") + " model.hdp=new")
}

package table

import (
	"bytes"
	"encoding/binary"
	"io"
	"strings"
	"testing"
)

func TestADamagedColumnIsAnErrorOnlyForTextRows(t *testing.T) {
	var file bytes.Buffer
	w, err := NewWriter(&file, []Column{{Name: "a", Kind: Int64}, {Name: "b", Kind: Int64}})
	if err != nil || w.Append([]Value{Int(1), Int(2)}) != nil || w.Close() != nil {
		t.Fatal("cannot write the table")
	}
	copy(file.Bytes()[len("PAR1"):], "\xff\xff\xff\xff") // the header of the first page
	source := io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len()))
	if err := TextRows(source, 1<<20, func([][]byte) bool { return true }); err == nil || !strings.Contains(err.Error(), `column "a"`) {
		t.Errorf("TextRows: got %v", err)
	}
	var last string
	err = TypedTextRows(source, 1<<20, func(cells [][]byte, _ []bool) bool { last = string(bytes.Join(cells, []byte("|"))); return true })
	if err != nil || !strings.HasPrefix(last, "(unreadable: ") || !strings.HasSuffix(last, ")|2") {
		t.Errorf("TypedTextRows: got %q, %v", last, err)
	}
}

func TestAColumnOfANewerTypeLeavesTheOthersReadable(t *testing.T) {
	file := encoded(t, []Column{{Name: "shape", Kind: String}, {Name: "n", Kind: Int64}}, [][]Value{{Text("x"), Int(2)}})
	// In the footer, the logical type String (1) becomes Geometry (17), whose number takes one more byte.
	const isString, isGeometry = "\x1c\x00\x00", "\x0c\x22\x00\x00"
	name := bytes.Index(file, []byte("shape"))
	file = append(file[:name], bytes.Replace(file[name:], []byte(isString), []byte(isGeometry), 1)...)
	footerSize := file[len(file)-8:]
	binary.LittleEndian.PutUint32(footerSize, binary.LittleEndian.Uint32(footerSize)+1)

	var last string
	err := TextRows(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), 1<<20, func(cells [][]byte) bool {
		last = string(bytes.Join(cells, []byte("|")))
		return true
	})
	if want := "(unreadable: its type is not known)|2"; err != nil || last != want {
		t.Errorf("got %q, %v; want %q", last, err, want)
	}
}

func TestAnIntervalCountsItsDays(t *testing.T) {
	monthsDaysAndMilliseconds := []byte{0, 0, 0, 0, 2, 0, 0, 0, 0xe8, 0x03, 0, 0}
	if got := string(appendInterval(nil, monthsDaysAndMilliseconds)); got != "48:00:01" {
		t.Errorf("got %s", got)
	}
}

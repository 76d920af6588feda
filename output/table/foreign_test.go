package table

import (
	"bytes"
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

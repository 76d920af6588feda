package table

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/parquet"
	"pgregory.net/rapid"
)

var everyKind = []Column{
	{"i32", Int32, false}, {"i64", Int64, false}, {"double", Double, false}, {"bool", Bool, false}, {"text", String, false},
	{"a.i32", Int32, true}, {"a.i64", Int64, true}, {"a.double", Double, true}, {"a.bool", Bool, true}, {"a.text", String, true},
}

// sampleRows has long and short stretches of nulls, and text that compresses.
func sampleRows(n int) [][]Value {
	rows := make([][]Value, n)
	for i := range rows {
		row := []Value{Int(int64(-i)), Int(int64(i) << 33), Float(float64(i) / 7), Flag(i%3 == 0), Text(strings.Repeat("é", i%5) + strconv.Itoa(i/9))}
		row = append(row, row...)
		for j := range 5 {
			if (i>>(3*j))%3 == 1 {
				row[5+j] = Value{}
			}
		}
		rows[i] = row
	}
	return rows
}

func writeRows(to io.Writer, columns []Column, rows [][]Value) error {
	w, err := NewWriter(to, columns)
	if err != nil {
		return err
	}
	for _, row := range rows {
		if err := w.Append(row); err != nil {
			return err
		}
	}
	return w.Close()
}

func encoded(t rapid.TB, columns []Column, rows [][]Value) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := writeRows(&data, columns, rows); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func decoded(data []byte) (columns []Column, rows [][]Value, err error) {
	r, err := Decode(data)
	if err != nil {
		return nil, nil, err
	}
	for row, err := range r.Rows() {
		if err != nil {
			return nil, nil, err
		}
		rows = append(rows, slices.Clone(row))
	}
	return r.Columns(), rows, r.Close()
}

func checkRoundTrip(t rapid.TB, columns []Column, rows [][]Value) {
	t.Helper()
	gotColumns, gotRows, err := decoded(encoded(t, columns, rows))
	if err != nil || !slices.Equal(gotColumns, columns) || len(gotRows) != len(rows) {
		t.Fatalf("read %v with %d of %d rows: %v", gotColumns, len(gotRows), len(rows), err)
	}
	for i := range rows {
		if !slices.Equal(gotRows[i], rows[i]) {
			t.Fatalf("row %d of %d is %v, want %v", i, len(rows), gotRows[i], rows[i])
		}
	}
}

func TestRoundTripAcrossBatchesAndGroups(t *testing.T) {
	for _, n := range []int{0, 1, rowsPerBatch, rowsPerBatch + 1, rowsPerGroup - 1, rowsPerGroup, 2*rowsPerGroup + 3} {
		checkRoundTrip(t, everyKind, sampleRows(n))
	}
}

func TestRoundTripOfAnyValues(t *testing.T) {
	values := []*rapid.Generator[Value]{
		Int32:  rapid.Map(rapid.Int64Range(math.MinInt32, math.MaxInt32), Int),
		Int64:  rapid.Map(rapid.Int64(), Int),
		Double: rapid.Map(rapid.Float64(), Float),
		Bool:   rapid.Map(rapid.Bool(), Flag),
		String: rapid.Map(rapid.String(), Text),
	}
	rapid.Check(t, func(t *rapid.T) {
		var rows [][]Value
		for range rapid.IntRange(0, 8).Draw(t, "stretches") {
			row := make([]Value, len(everyKind))
			for i, column := range everyKind {
				if !column.Nullable || rapid.Bool().Draw(t, "present") {
					row[i] = values[column.Kind].Draw(t, column.Name)
				}
			}
			rows = append(rows, slices.Repeat([][]Value{row}, rapid.IntRange(1, 1200).Draw(t, "repeats"))...)
		}
		checkRoundTrip(t, everyKind, rows)
	})
}

// The hash is the same on amd64 and arm64, whose Snappy encoders are separate programs.
func TestBytesArePinned(t *testing.T) {
	const want = "2f0ff8ec47c044066e97d72e28e05795de8adf4354fcf4ad72f83a7318df00bd"
	if got := fmt.Sprintf("%x", sha256.Sum256(encoded(t, everyKind, sampleRows(rowsPerGroup+100)))); got != want {
		t.Errorf("SHA-256 is %s, want %s", got, want)
	}
}

func TestFooterHasNoRepeatedRootAndNoStatistics(t *testing.T) {
	r, err := Decode(encoded(t, everyKind, sampleRows(10)))
	if err != nil {
		t.Fatal(err)
	}
	footer := r.decoder.MetaData()
	if got := footer.Schema.Root().RepetitionType(); got != parquet.Repetitions.Required {
		t.Errorf("the root is %v", got)
	}
	for i, column := range footer.RowGroups[0].Columns {
		if column.MetaData.Statistics != nil {
			t.Errorf("column %d has statistics", i)
		}
	}
}

func TestWrongRowsAreRefused(t *testing.T) {
	for want, test := range map[string]struct {
		kind Kind
		row  []Value
	}{
		"c cannot be null":                   {Double, []Value{Float(math.NaN())}},
		`cannot hold the int64 "2147483648"`: {Int32, []Value{Int(1 << 31)}},
		`cannot hold the double "1.5"`:       {Int64, []Value{Float(1.5)}},
		`cannot hold the string "1"`:         {Double, []Value{Text("1")}},
		`cannot hold the string "\xff"`:      {String, []Value{Text("\xff")}},
		"2 values for 1 columns":             {Bool, []Value{Flag(true), Flag(true)}},
	} {
		dir := t.TempDir()
		w, err := Create(filepath.Join(dir, "t.parquet"), []Column{{Name: "c", Kind: test.kind}})
		if err != nil {
			t.Fatal(err)
		}
		for _, err := range []error{w.Append(test.row), w.Close()} {
			if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "t.parquet") {
				t.Errorf("got %v, want the file and %q", err, want)
			}
		}
		checkFolder(t, dir)
	}
}

func TestWrongColumnsAreRefused(t *testing.T) {
	for _, columns := range [][]Column{nil, {{Name: "a"}, {Name: "a"}}, {{Name: "a", Kind: String + 1}}} {
		dir := t.TempDir()
		if _, err := Create(filepath.Join(dir, "t.parquet"), columns); err == nil {
			t.Errorf("%v was accepted", columns)
		}
		checkFolder(t, dir)
	}
}

func TestValueStrings(t *testing.T) {
	for value, want := range map[Value]string{
		{}: "", Int(-3): "-3", Flag(false): "false", Text("=a"): "=a",
		Float(0.3): "0.3", Float(1234567): "1234567", Float(1e-9): "1e-09", Float(-1e300): "-1e+300",
	} {
		if got := value.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		if back, err := strconv.ParseFloat(Float(x).String(), 64); err != nil || back != x {
			t.Fatalf("%v came back as %v: %v", x, back, err)
		}
	})
}

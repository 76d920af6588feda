package text

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/heatsweep/heatsweep/output/table"
	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

const limitBytes = 1 << 20

func rowsOf(content string, fit func([][]byte) int) (string, error) {
	file, err := NewFile("f", strings.NewReader(content), limitBytes)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var all strings.Builder
	lines := file.LinesOfSheet(fit)
	for lines.Next() {
		fmt.Fprintf(&all, "%s\n", lines.Bytes())
	}
	return all.String(), lines.Err()
}

func anySheet([][]byte) int { return 1 }

func testFile(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestTablesThatOtherProgramsWrote(t *testing.T) {
	const (
		names  = "text,list,int,unsigned,single,double,decimal,flag,date,local,utc,clock"
		values = `"a, ""b"" c",(nested),-7,4000000000,0.1,1.234,-12.50,true,2024-03-01,2024-03-01T12:00:00.25,2024-03-01T12:00:00.25Z,06:30:00`
		nulls  = ",(nested),,,,,,,,,,"
		kinds  = names + ",length\n" + values + ",26:00:03\n" + nulls + ",\n"
		book   = "Title,,,,,,,\n,,,,,,,\nmerged,1.23456,2024-03-01,2024-03-01T12:00:00.25,06:30:00,26:00:03,true,%s\nmerged,0.5,,,,,,\n"
	)
	scripted := fmt.Sprintf(book, "=a formula with no value: open and save the workbook")
	for name, want := range map[string]string{
		"pyarrow-gzip.parquet": kinds, "pyarrow-lz4.parquet": kinds, "pyarrow-brotli.parquet": kinds, "pyarrow-v2.parquet": kinds,
		"split-1.0.parquet": "x\n0.1\n\n-2.5\n", "split-2.0.parquet": "x\n0.1\n\n-2.5\n",
		"polars-zstd.parquet":  kinds,
		"duckdb.parquet":       names + "\n" + values + "\n" + nulls + "\n",
		"int96.parquet":        "local\n2024-03-01T12:00:00.25\n\n",
		"pandas-index.parquet": "0,1,\n0.5,0.25,a\n0.125,1,b\n",
		"openpyxl.xlsx":        scripted,
		"openpyxl-1904.xlsx":   scripted,
		"libreoffice.xlsx":     fmt.Sprintf(book, "2.46912"),
	} {
		for _, content := range []string{testFile(t, name), inputtest.Gzip(testFile(t, name))} {
			if got, err := rowsOf(content, anySheet); got != want || err != nil {
				t.Errorf("%s: got %v and\n%swant\n%s", name, err, got, want)
			}
		}
	}
}

func TestTheSheetThatFitsIsTaken(t *testing.T) {
	book := excelize.NewFile() // whose first sheet stays empty
	for _, name := range []string{"notes", "servers"} {
		if _, err := book.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		if err := book.SetCellStr(name, "A1", name); err != nil {
			t.Fatal(err)
		}
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	got, err := rowsOf(saved.String(), func(head [][]byte) int { return bytes.Count(head[0], []byte("servers")) })
	if got != "servers\n" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	_, err = rowsOf(saved.String(), anySheet)
	inputtest.WantError(t, err, `f: the sheets "notes", "servers" could each be meant`)
}

// withSheet returns a workbook whose first sheet has the given XML.
func withSheet(t testing.TB, sheet string) string {
	t.Helper()
	original := testFile(t, "openpyxl.xlsx")
	archive, err := zip.NewReader(strings.NewReader(original), int64(len(original)))
	if err != nil {
		t.Fatal(err)
	}
	var changed bytes.Buffer
	w := zip.NewWriter(&changed)
	for _, part := range archive.File {
		if part.Name != "xl/worksheets/sheet1.xml" {
			err = w.Copy(part)
		} else if to, createErr := w.Create(part.Name); createErr != nil {
			err = createErr
		} else {
			_, err = io.WriteString(to, sheet)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return changed.String()
}

// constantParquet returns a table that packs to almost nothing.
func constantParquet(t *testing.T, rows int, cell string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "constant.parquet")
	w, err := table.Create(path, []table.Column{{Name: "text", Kind: table.String}})
	for row := []table.Value{table.Text(cell)}; rows > 0 && err == nil; rows-- {
		err = w.Append(row)
	}
	if err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestTablesThatAreDamagedOrUnpackWithoutBound(t *testing.T) {
	const start, end = "<worksheet><sheetData>", "</sheetData></worksheet>"
	parquet, book := testFile(t, "duckdb.parquet"), testFile(t, "openpyxl.xlsx")
	for want, content := range map[string]string{
		"f: cannot read this Parquet file":        parquet[:len(parquet)/2],
		"f: the workbook is damaged or cut":       book[:len(book)/2],
		"damaged or cut short (XML syntax":        withSheet(t, start+`<row r="1"><c r="A1"><v>1</v></c></row><row`),
		"(row 99999999999 follows row 0)":         withSheet(t, start+`<row r="99999999999"/>`+end),
		"over 100 times its size":                 withSheet(t, start+strings.Repeat(" ", 9<<20)+end),
		"as text it is over 1 MiB":                withSheet(t, start+`<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>`+end),
		"it unpacks to over 1 MiB":                constantParquet(t, 600_000, "a"),
		`column "text": it unpacks to over 1 MiB`: constantParquet(t, 1000, strings.Repeat("a", 4000)),
		"a zip archive, but no .xlsx":             strings.ReplaceAll(book, "xl/workbook.xml", "xl/workbook.bin"),
	} {
		_, err := rowsOf(content, anySheet)
		inputtest.WantError(t, err, want)
	}
}

func FuzzParquet(f *testing.F) {
	for _, name := range []string{"pyarrow-lz4.parquet", "pyarrow-v2.parquet", "polars-zstd.parquet", "duckdb.parquet", "odd-duckdb.parquet"} {
		f.Add(testFile(f, name))
	}
	f.Fuzz(func(t *testing.T, content string) { checkBounded(t, content) })
}

func FuzzSheet(f *testing.F) {
	f.Add(`<worksheet><sheetData><row r="2"><c r="B2" s="2"><v>45352.5</v></c><c t="s"><v>0</v></c><c><f>1</f></c></row>` +
		`<row><c t="inlineStr"><is><t>a</t></is></c></row></sheetData><mergeCell ref="B2:B3"/></worksheet>`)
	f.Fuzz(func(t *testing.T, sheet string) { checkBounded(t, withSheet(t, sheet)) })
}

func checkBounded(t *testing.T, content string) {
	if rows, err := rowsOf(content, anySheet); len(rows) > 3*limitBytes { // a guessed code page can treble text
		t.Errorf("got %d bytes, %v", len(rows), err)
	}
}

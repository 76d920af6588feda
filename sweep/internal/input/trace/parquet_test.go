package trace

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

func readParquet(name string, options Options) (*Trace, error) {
	return Read(filepath.Join("..", "text", "testdata", name+".parquet"), options)
}

func TestAColumnOfParquetIsHonouredOrRefusedButOnlyIfItIsUsed(t *testing.T) {
	for _, c := range []struct{ file, column, refusal string }{
		{"odd-pandas", "period", `the column "period" cannot be read (a period of pandas`},
		{"odd-pandas", "raw", `raw: "0x00000035" is not a number`},
		{"odd-pandas", "damaged", `the column "damaged" cannot be read`},
		{"odd-duckdb", "months", "an interval of months"},
		{"odd-duckdb", "place", "its type is not known"},
		{"odd-duckdb", "anything", `"(nested)" is not a number`},
	} {
		if got, err := readParquet(c.file, Options{}); err != nil || got.Jobs[0] != job(0, 5, 0, 1) {
			t.Errorf("%s: got %+v, %v", c.file, got, err)
		}
		_, err := readParquet(c.file, Options{Fields: Fields{Runtime: c.column}})
		inputtest.WantError(t, err, c.refusal)
	}
	_, err := readParquet("odd-pandas", Options{Where: whereIs("damaged", "*")})
	inputtest.WantError(t, err, `the column "damaged" cannot be read`)
	if got, err := readParquet("odd-duckdb", Options{Fields: Fields{Runtime: "length"}}); err != nil || got.Jobs[0].RuntimeS != 93603.5 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOpenDCTasksWithParentsGetAWarning(t *testing.T) {
	const inCSV = "submission_time,duration,cpu_count,cpu_capacity,parents\n0,5000,1,1,"
	for name, parents := range map[string]string{"with": "[1]", "without": "[]"} {
		stored, errStored := readParquet("opendc-"+name+"-parents", Options{})
		written, errWritten := read(inCSV+parents+"\n", Options{})
		if errStored != nil || errWritten != nil {
			t.Fatal(errStored, errWritten)
		}
		for _, got := range []*Trace{stored, written} {
			if strings.Contains(strings.Join(got.Warnings, ""), "dependencies are not simulated") != (name == "with") {
				t.Errorf("%s parents: got %q", name, got.Warnings)
			}
		}
	}
}

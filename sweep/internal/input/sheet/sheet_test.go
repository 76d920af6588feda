package sheet

import (
	"encoding/csv"
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

func TestMain(m *testing.M) { inputtest.RunWithFixedSeed(m) }

var servers = []Column{
	{Name: "type", Aliases: []string{"server_type"}, Required: true},
	{Name: "count", Numeric: true}, {Name: "base_w", Numeric: true}, {Name: "speed", Numeric: true},
}

func read(content string) ([]Row, []string, error) {
	file, err := text.NewFile("f", strings.NewReader(content), 1<<20)
	if err != nil {
		return nil, nil, err
	}
	return parse(file.Lines(), servers)
}

const clean = "type,count,base_w,speed\nvieux côté,4,1250.5,1.125\nnew,12,90,\n"

var sameAsClean = map[string]string{
	"title":             "Servers by type, count\n\nExported: 2024-01-02;x\n" + clean,
	"comments":          "# type,count,base_w,speed\n" + clean + "# spare,1,1,1\n#note\n",
	"NumPy header":      "# " + clean,
	"blank rows":        "\n,,,\ntype,count,base_w,speed\n \nvieux côté,4,1250.5,1.125\n,,,\nnew,12,90,\n\n",
	"order and case":    "Speed,Base (W),COUNT,Server type\n1.125,1250.5,4,vieux côté\n,90,12,new\n",
	"spaces":            " type , count,base_w\u00a0,speed\n vieux côté\x00\x00, 4 ,\t1250.5,1.125 \nnew ,12,90\n",
	"quotes":            `"type","count","base_w","speed"` + "\n" + `"vieux côté", "4" ,"1,250.5","1.125"` + "\n" + `"new","12","90",NA`,
	"semicolons":        "type;count;base_w;speed\nvieux côté;4;1250.5;1.125\nnew;12;90;\n",
	"decimal commas":    "type;count;base_w;speed\nvieux côté;4;1.250,5;1,125\nnew;12;90;\n",
	"quoted commas":     "type,count,base_w,speed\nvieux côté,4,\"1250,5\",\"1,125\"\nnew,12,90,\n",
	"tabs":              "type\tcount\tbase_w\tspeed\nvieux côté\t4\t1\u202f250,5\t1,125\nnew\t12\t90\t\n",
	"Swiss":             "type;count;base_w;speed\nvieux côté;4;1’250.5;1.125\nnew;12;90;\n",
	"declared":          "sep=:\n" + strings.ReplaceAll(clean, ",", ":"),
	"aligned":           "type  count base_w speed\n\"vieux côté\"  4 1250.5 1.125\nnew  12  90 NA\n",
	"Markdown":          "```\n|type|count|base_w|speed|\n|---|--:|---|---|\n|vieux côté|4|1250.5|1.125|\n|new|12|90||\n```\n",
	"units":             "type,count,base_w,speed\n,-,[W],\nvieux côté,4.0,1.2505e3 W,1.125\nnew,１２,90w,\n",
	"pandas index":      ",type,count,base_w,speed,\n0,vieux côté,4,1250.5,1.125,\n1,new,12,90,,\n",
	"note on two lines": "type,note,count,base_w,speed\nvieux côté,\"a,\n\"\"b\"\"\",4,1250.5,1.125\nnew,19\" rack,12,90,\n",
	"joined files":      strings.Replace(clean, "new", "type,count,base_w,speed\nnew", 1),
	"no-break space":    strings.Replace(clean, " ", "\u00a0", 1),
	"separate accents":  strings.Replace(clean, "é", "e\u0301", 1),
}

func TestEveryFormGivesTheCleanRows(t *testing.T) {
	want := []Row{
		{Cells: map[string]string{"type": "vieux côté", "count": "4", "base_w": "1250.5", "speed": "1.125"}},
		{Cells: map[string]string{"type": "new", "count": "12", "base_w": "90"}},
	}
	for _, forms := range []map[string]string{sameAsClean, inputtest.Saved(clean)} {
		for name, content := range forms {
			got, _, err := read(content)
			if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(Row{}, "Line")); err != nil || diff != "" {
				t.Errorf("%s: %v\n%s", name, err, diff)
			}
		}
	}
}

func TestRowsKnowTheirLines(t *testing.T) {
	rows, _, err := read("Title\r\n\r\ntype,note\r\na,\"x\r\ny\"\r\n\r\nb,\r\n")
	if err != nil || len(rows) != 2 || rows[0].Line != 4 || rows[1].Line != 7 {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestOtherNumbersSettleAnAmbiguousOne(t *testing.T) {
	for content, want := range map[string]string{
		"type;base_w;speed\na;1.250;0,5\n":     "1250",
		"type;base_w;speed\na;1.250;0.5\n":     "1.25",
		"type;base_w;speed\na;1,250;\n":        "1.25",
		"type,base_w,speed\na,1.250,\n":        "1.25",
		"type,base_w\na,\"1,250\"\nb,0.5\n":    "1250",
		"type\tbase_w\na\t1,250\nb\t1,000,000": "1250",
	} {
		if rows, _, err := read(content); err != nil || rows[0].Cells["base_w"] != want {
			t.Errorf("%q: got %v, %v; want %s", content, rows, err, want)
		}
	}
}

var refusals = map[string]string{
	"":                                  "f: the file is empty",
	"\na,4\n":                           `f:2: found no header in "a,4"`,
	"type,count\n":                      "f:1: there are no rows",
	"count,speed\n1,1\n":                `f:1: the header has no column "type"`,
	"type,Server_Type\na,b\n":           "f:1: columns 1 (\"type\") and 2 (\"Server_Type\") both give type",
	"type,cuont\na,1\n":                 `f:1: unknown column "cuont"; did you mean "count"?`,
	"type,base_kw\na,1\n":               `did you mean "base_w"?`,
	"type,Base power\na,1\n":            `did you mean "base_w"?`,
	"type,speed (GHz)\na,1\n":           `did you mean "speed"?`,
	"type,speed\na,1,5\n":               "f:2: the row has 3 cells, but the header on line 1 has 2; a comma",
	"type,speed,\na,1,5\n":              "f:2: the row has 3 cells",
	"count,speed,type\n1,1\n":           "f:2: the row has 2 cells",
	"type,count\na;4\n":                 "f:2: the row has 1 cells",
	"type,count\n\"a,4\nb,5\n":          "f:2: a quote",
	"type,count\na,4\nTotal,4\n\n":      "f:3: the last row seems to hold totals",
	"type,count\n#a,4\n":                "f:2: \"#a\" may be a value or a comment",
	"type,base_w\na,1 kW\n":             `f:2: base_w: "1 kW" is not a number`,
	"type,base_w\n,kW\na,1\n":           `f:2: base_w: "kW" is not a number`,
	"type,speed\na,NaN\n":               "is not a number",
	"type,speed\na,1e999\n":             "is not a number",
	"type,speed\na,0x10\n":              "is not a number",
	"type,speed\na,1.2.3\n":             "is not a number",
	"type;base_w\na;1.250\n":            `f:2: base_w: "1.250" is ambiguous, as "." may mark decimals or thousands; write 1.2500 or 1250`,
	"type\tbase_w\na\t1,250\n":          "is ambiguous",
	"type;speed\na;1,250\nb;1.5\nc;1,5": "f:2: speed: \"1,250\" is ambiguous",
}

func TestRefusalsNameTheLineAndTheCause(t *testing.T) {
	for content, want := range refusals {
		_, _, err := read(content)
		inputtest.WantError(t, err, want)
	}
}

func TestALateDecimalMarkUndoesAnAssumption(t *testing.T) {
	_, _, err := read("type\tspeed\na\t1.250\n" + strings.Repeat("b\t1\n", 3000) + "c\t0,5\n")
	inputtest.WantError(t, err, `f:3003: speed: "0,5" has the decimal mark ",", which makes "1.250" on line 2 ambiguous`)
}

func TestIgnoredColumnsAreNamed(t *testing.T) {
	_, warnings, err := read("type,how many,account\na,4,x\n")
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], `ignored "how many", "account"`) {
		t.Errorf("got %q, %v", warnings, err)
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringMatching(`a[a-z ,;"\n\t|]{0,12}z`).Draw(t, "name")
		speed := rapid.Float64().Draw(t, "speed")
		var content strings.Builder
		w := csv.NewWriter(&content)
		w.Comma = rapid.SampledFrom([]rune(",;\t")).Draw(t, "separator")
		if err := w.WriteAll([][]string{{"type", "speed", "base_w"}, {name, strconv.FormatFloat(speed, 'g', -1, 64), "0.5"}}); err != nil {
			t.Fatal(err)
		}
		rows, _, err := read(content.String())
		if err != nil || len(rows) != 1 || rows[0].Cells["type"] != name || rows[0].Cells["speed"] != strconv.FormatFloat(speed, 'f', -1, 64) {
			t.Fatalf("%q gave %v, %v", content.String(), rows, err)
		}
	})
}

func FuzzTable(f *testing.F) {
	for _, content := range sameAsClean {
		f.Add(content)
	}
	for content := range refusals {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		rows, _, err := read(content)
		if _, located := errors.AsType[*text.Error](err); err != nil && !located {
			t.Errorf("the error does not name the file: %v", err)
		}
		for _, row := range rows {
			for name, cell := range row.Cells {
				if value, err := strconv.ParseFloat(cell, 64); name != "type" && (err != nil || math.IsNaN(value) || math.IsInf(value, 0)) {
					t.Errorf("%s is %q", name, cell)
				}
			}
		}
	})
}

func FuzzParseNumber(f *testing.F) {
	for _, cell := range []string{"12", "-0.5", "1,5", "1e-3", "1D-3", "−２", "999999999999999", "9007199254740993", "NaN", "0x1p2", ""} {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		got, ok := ParseNumber([]byte(cell))
		want, err := strconv.ParseFloat(cell, 64)
		if plain := err == nil && !strings.ContainsAny(cell, "xXnN_"); plain && (!ok || got != want) || ok && (math.IsNaN(got) || math.IsInf(got, 0)) {
			t.Errorf("%q gave %v, %v", cell, got, ok)
		}
	})
}

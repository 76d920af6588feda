package matrix

import (
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
	"github.com/heatsweep/heatsweep/sweep/internal/input/text"
)

func TestMain(m *testing.M) { inputtest.RunWithFixedSeed(m) }

const testLimit = 20

func read(content string) (*Dense, error) {
	file, err := text.NewFile("f", strings.NewReader(content), 1<<20)
	if err != nil {
		return nil, err
	}
	return parse(file, testLimit)
}

const (
	clean  = "0.125 -0.25 0\n0.5 1.125 0.75\n0 1 0.004\n"
	market = "%%MatrixMarket matrix "
)

var cleanValues = []float64{0.125, -0.25, 0, 0.5, 1.125, 0.75, 0, 1, 0.004}

var sameAsClean = map[string]string{
	"spaces":                clean,
	"mixed blanks":          "  1.25e-1\t-0.25   0 \n\n 0.5 1.125\t.75\n0 1 4D-3\n",
	"tabs":                  strings.ReplaceAll(clean, " ", "\t"),
	"commas and spaces":     strings.ReplaceAll(clean, " ", ", "),
	"semicolons":            strings.ReplaceAll(clean, " ", ";"),
	"decimal commas":        strings.NewReplacer(" ", ";", ".", ",").Replace(clean),
	"spaced decimal commas": strings.ReplaceAll(clean, ".", ","),
	"quoted decimal commas": "\"0,125\",\"-0,25\",0\n\"0,5\",\"1,125\",\"0,75\"\n0,1,\"0,004\"\n",
	"declared":              "sep=;\n" + strings.NewReplacer(" ", ";", "\n", ";\n").Replace(clean),
	"title":                 "Salle n° 2\nslots 3\n# 1 2 3\n% K/W\n\n" + clean,
	"size first":            "3\n" + clean,
	"header":                "slot 1 slot 2 slot 3\n" + clean,
	"labels":                "inlet,a,b,c\na,0.125,-0.25,0\nb,0.5,1.125,0.75\nc,0,1,0.004\n",
	"labels with spaces":    ";;rack 1;rack 2;rack 3\n;in 1;0,125;-0,25;0\n;in 2;0,5;1,125;0,75\n;in 3;0;1;0,004\n",
	"columns in disorder":   ",c,a,b\na,0,0.125,-0.25\nb,0.75,0.5,1.125\nc,0.004,0,1\n",
	"labels on the right":   "c,b,a,inlet\n0,-0.25,0.125,a\n0.75,1.125,0.5,b\n0.004,1,0,c\n",
	"pandas":                ",0,1,2\n0,0.125,-0.25,0\n1,0.5,1.125,0.75\n2,0,1,0.004\n",
	"pandas, no index":      "0 1 2\n" + clean,
	"pandas, no header":     "0,0.125,-0.25,0\n1,0.5,1.125,0.75\n2,0,1,0.004\n",
	"R":                     "\"V1\" \"V2\" \"V3\"\n\"1\" 0.125 -0.25 0\n\"2\" 0.5 1.125 0.75\n\"3\" 0 1 0.004\n",
	"own slot numbers":      "slot,201,101,102\n101,0,0.125,-0.25\n102,0.75,0.5,1.125\n201,0.004,0,1\n",
	"coordinate":            market + "coordinate double general\n% note\n3 3 7\n1 1 .125\n3 3 4e-3\n1 2 -.25\n2 1 .5\n2 2 1.125\n2 3 .75\n3 2 1\n",
	"array":                 market + "ARRAY Real General\n3 3\n0.125\n0.5\n0\n-0.25\n1.125\n1\n0\n0.75\n0.004\n",
}

func wantValues(t *testing.T, name, content string, want []float64) {
	t.Helper()
	if got, err := read(content); err != nil || got.Size*got.Size != len(want) || !slices.Equal(got.Values, want) {
		t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
	}
}

func TestEveryFormGivesTheCleanMatrix(t *testing.T) {
	for name, layout := range sameAsClean {
		for form, content := range inputtest.Saved(layout) {
			wantValues(t, name+", "+form, content, cleanValues)
		}
	}
}

var smallMatrices = map[string][]float64{
	"0.5":                 {0.5},
	"a,b\n0,1\n1,0\n":     {0, 1, 1, 0},
	"0,5;0,25\n0;1\n":     {0.5, 0.25, 0, 1},
	"0 1 2\n1 0 1\n2 1 0": {0, 1, 2, 1, 0, 1, 2, 1, 0},
	market + "coordinate integer symmetric\n2 2 2\n1 1 5\n2 1 3\n": {5, 3, 3, 0},
	market + "array real symmetric\n2 2\n1\n2\n3\n":                {1, 2, 2, 3},
	market + "array real skew-symmetric\n2 2\n2\n":                 {0, -2, 2, 0},
}

func TestSmallAndSymmetricMatrices(t *testing.T) {
	for content, want := range smallMatrices {
		wantValues(t, content, content, want)
	}
}

// numpyFiles were written by numpy.save. The integers are eight times the floats.
func numpyFiles(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("testdata/*.npy")
	files := map[string]string{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = string(content)
	}
	if len(files) == 0 {
		t.Fatal("testdata has no .npy files")
	}
	return files
}

func TestFilesFromNumPy(t *testing.T) {
	files := numpyFiles(t)
	for name, content := range files {
		want := []float64{0.125, -0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 12.5}
		if strings.HasPrefix(name, "int") {
			want = []float64{1, -2, 3, 4, 5, 6, 7, 8, 100}
		}
		wantValues(t, name, content, want)
		wantValues(t, name+".gz", inputtest.Gzip(content), want)
	}
	sound := files["float64.npy"]
	for content, want := range map[string]string{
		sound[:len(sound)-1]:                          "cut short",
		sound + sound:                                 "more data follows",
		sound[:len(sound)-2] + "\xff\x7f":             "element [2, 2] is NaN",
		strings.Replace(sound, "<f8", "<c8", 1):       "holds float64, float32 or integers",
		strings.Replace(sound, "(3, 3)", "(9,)  ", 1): "two dimensions",
		strings.Replace(sound, "(3, 3)", "(1, 9)", 1): "must be square",
		strings.Replace(sound, "(3, 3)", "(99,9)", 1): "over the limit",
	} {
		_, err := read(content)
		inputtest.WantError(t, err, want)
	}
}

var refusals = map[string]string{
	"":                              "f: found no rows of numbers",
	"1 2 3\n4 5 6\n":                "f:2: the matrix has 2 rows and 3 columns",
	"1 2\n3 4\n5 6\n":               "f:3: the matrix has 3 rows and 2 columns",
	".1 .2 .3\n.1 .2\n.1 .2 .3\n":   "f:2: the row has 2 numbers, but others have 3",
	".1 .2\n.1 .2 .3\n.1 .2 .3\n":   "f:1: the row has 2 numbers",
	".1,.2,.3\n.1,,.3\n.1,.2,.3\n":  `f:2: cell 2: "" is not a finite number`,
	".1,x,.3\n.1,.2,.3\n.1,.2,.3\n": "f:1: this line is not all numbers",
	"nan .2\n.1 nan\n":              `f:1: cell 1: "nan" is not a finite number`,
	".1 .2\nn/a .3\n":               `f:2: the row lacks a number; "n/a" was taken for its label`,
	",a,sum\na,.1,.1\nsum,.1,.1\n":  "f:3: the last row seems to hold totals",
	"0 1 2\n1 .1 .2\n2 .3 .4\n":     "f:1: the first row and column may be slot numbers or values",
	strings.Repeat(".5 ", 22):       "f:1: the matrix is over the limit of 20 slots",
	strings.Repeat(".5\n", 99):      "f:22: the matrix is over the limit",

	market + "coordinate complex general\n":                   "f:1: want a Matrix Market banner",
	market + "coordinate real general\n99 99 0\n":             "f:2: the matrix is over the limit",
	market + "coordinate real general\n2 2 1\n0 1 5\n":        "f:3: row 0, column 1 is outside the matrix",
	market + "coordinate real general\n2 2 2\n1 1 5\n":        "f:3: the file ends before its last entry",
	market + "coordinate real general\n2 2 2\n1 1 5\n1 1 6\n": "f:4: row 1, column 1 is given twice",
	market + "array real general\n1 1\n5\n6\n":                "f:4: there are more entries",
	market + "array real general\n1.5 1.5\n":                  "f:2: the sizes must be whole numbers",
}

func TestRefusalsNameTheLineAndTheCause(t *testing.T) {
	for content, want := range refusals {
		_, err := read(content)
		inputtest.WantError(t, err, want)
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 5).Draw(t, "size")
		want := &Dense{size, rapid.SliceOfN(rapid.Float64Range(-0.9, 0.9), size*size, size*size).Draw(t, "values")}
		path := filepath.Join(dir, rapid.SampledFrom([]string{"d.txt", "d.csv", "d.tsv", "d.MTX", "d.npy", "d.npy.gz", "d"}).Draw(t, "name"))
		if err := Write(path, want); err != nil {
			t.Fatal(err)
		}
		if got, err := Read(path); err != nil || !slices.Equal(got.Values, want.Values) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

// The sums come from awk, over the same files.
func TestRealFiles(t *testing.T) {
	for name, want := range map[string]struct {
		size            int
		total, firstRow float64
	}{
		"room40.txt":         {40, 0.109915381300, 0.002271037000},
		"room50.txt":         {50, 0.074243898400, 0.000208352000},
		"room50-clipped.tsv": {50, 0.121303965100, 0.000338487000},
		"room40.mtx":         {40, 0.109915387700, 0.002271037600},
	} {
		got, err := Read(inputtest.Shared(t, "matrices/"+name))
		if err != nil {
			t.Fatal(err)
		}
		near := func(values []float64, sum float64) bool {
			for _, value := range values {
				sum -= value
			}
			return math.Abs(sum) < 1e-11
		}
		if got.Size != want.size || !near(got.Values, want.total) || !near(got.row(0), want.firstRow) {
			t.Errorf("%s: got %d slots, first row %v", name, got.Size, got.row(0))
		}
	}
}

func fuzzFrom(f *testing.F, seeds ...string) {
	for _, content := range seeds {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		got, err := read(content)
		if _, located := errors.AsType[*text.Error](err); err != nil && !located {
			t.Errorf("the error does not name the file: %v", err)
		}
		notFinite := func(value float64) bool { return math.IsNaN(value) || math.IsInf(value, 0) }
		if err == nil && (got.Size < 1 || got.Size > testLimit || len(got.Values) != got.Size*got.Size || slices.ContainsFunc(got.Values, notFinite)) {
			t.Errorf("got %v", got)
		}
	})
}

func textSeeds(isMarket bool) []string {
	all := slices.Concat(slices.Collect(maps.Values(sameAsClean)), slices.Collect(maps.Keys(smallMatrices)), slices.Collect(maps.Keys(refusals)))
	return slices.DeleteFunc(all, func(content string) bool { return strings.HasPrefix(content, market) != isMarket })
}

func FuzzText(f *testing.F)   { fuzzFrom(f, textSeeds(false)...) }
func FuzzMarket(f *testing.F) { fuzzFrom(f, textSeeds(true)...) }
func FuzzNumPy(f *testing.F)  { fuzzFrom(f, slices.Collect(maps.Values(numpyFiles(f)))...) }

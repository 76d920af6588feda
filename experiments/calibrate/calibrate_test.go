package main

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/heatsweep/heatsweep/experiments/internal/shareddata"
	"github.com/heatsweep/heatsweep/sim/thermal"
)

// What the built-in room promises.
const (
	peakToleranceC  = 0.5
	energyTolerance = 0.08
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func measuredRoom(t *testing.T) *thermal.Matrix {
	t.Helper()
	matrix, err := readMatrix(shareddata.Path(t, "matrices/room50.txt"), 5.7, true)
	must(t, err)
	return matrix
}

func checkNearMeasured(t *testing.T, airflow thermal.Airflow, seeds []int64) {
	t.Helper()
	c, err := compare(t.Context(), measuredRoom(t), airflow, seeds)
	must(t, err)
	if len(c.measured.points) != 6*2*3 {
		t.Fatalf("compared %d points, want six heuristics, two placements and three loads", len(c.measured.points))
	}
	if peakC, energy, _ := c.worst(); !(peakC <= peakToleranceC && energy <= energyTolerance) {
		t.Errorf("%+v: peaks differ by up to %.2f C and energy by up to %.1f%%", airflow, peakC, 100*energy)
	}
}

func TestTheBuiltInRoomIsNearTheMeasuredRoom(t *testing.T) {
	checkNearMeasured(t, thermal.CalibratedAirflow(), checkSeeds)
}

func TestTheFitDoesNotHangOnALastDigit(t *testing.T) {
	for _, p := range parameters {
		for _, step := range []float64{-1, 1} {
			airflow := thermal.CalibratedAirflow()
			*p.of(&airflow) += step / p.stepsPerOne
			checkNearMeasured(t, airflow, checkSeeds[:4])
		}
	}
}

func TestARoomWithMoreRecirculationIsToldApart(t *testing.T) {
	airflow := thermal.CalibratedAirflow()
	matrix, err := thermal.Generate(layout, airflow)
	must(t, err)
	airflow.RecirculationKPerW *= 1.25
	c, err := compare(t.Context(), matrix, airflow, checkSeeds[:1])
	must(t, err)
	peakC, energy, _ := c.worst()
	if wantC := c.measured.peaksC[3] / 4; math.Abs(peakC-wantC) > 1e-9 || energy <= energyTolerance {
		t.Errorf("peaks differ by %v C and energy by %v, want %v C and over %v", peakC, energy, wantC, energyTolerance)
	}
	if got := matrixError(c.fitted.matrix, matrix); math.Abs(got-0.25) > 1e-9 {
		t.Errorf("the matrices differ by %v, want 0.25", got)
	}
}

func TestTheSearchIsTheSameOnAnyNumberOfCores(t *testing.T) {
	matrix, err := thermal.Generate(layout, thermal.CalibratedAirflow())
	must(t, err)
	goal, err := newTarget(t.Context(), matrix, fitSeeds[:1])
	must(t, err)
	goal.points = goal.points[:2]
	var found [2]thermal.Airflow
	for i, cores := range []int{1, 4} {
		before := runtime.GOMAXPROCS(cores)
		found[i], err = search(t.Context(), goal, 4, io.Discard)
		runtime.GOMAXPROCS(before)
		must(t, err)
	}
	if found[0] != found[1] {
		t.Errorf("one core found %+v and four found %+v", found[0], found[1])
	}
}

func tempFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "room.txt")
	must(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func TestTheBuiltInRoomMatchesItsOwnFile(t *testing.T) {
	matrix, err := thermal.Generate(layout, thermal.CalibratedAirflow())
	must(t, err)
	var halvedAndTransposed, stdout, stderr bytes.Buffer
	for source := range matrix.Slots() {
		for _, entry := range matrix.Column(source) {
			fmt.Fprint(&halvedAndTransposed, entry/2, "\t")
		}
		fmt.Fprintln(&halvedAndTransposed)
	}
	args := []string{"-generations", "0", "-scale", "2", "-transpose", tempFile(t, halvedAndTransposed.String())}
	if code := run(t.Context(), args, &stdout, &stderr); code != 0 || !strings.Contains(stdout.String(), "peak 0.00 C, total energy 0.0%") {
		t.Errorf("exit %d:\n%s%s", code, &stdout, &stderr)
	}
}

func TestBadCallsExitWithTwo(t *testing.T) {
	for want, args := range map[string][]string{
		"usage: calibrate":                 {},
		"absent.txt":                       {"absent.txt"},
		"-scale must be positive":          {"-scale", "0", "absent.txt"},
		`room.txt:2: "x" is not a number`:  {tempFile(t, "1 2\n3 x")},
		"has 4 numbers, not 50 x 50":       {tempFile(t, "1 2\n3 4")},
		"is not finite in row 1, column 1": {tempFile(t, strings.Repeat("NaN ", 2500))},
		"has no positive entry":            {tempFile(t, strings.Repeat("0 ", 2500))},
	} {
		var stderr bytes.Buffer
		if code := run(t.Context(), args, io.Discard, &stderr); code != 2 || !strings.Contains(stderr.String(), want) {
			t.Errorf("%v: exit %d with %q, want 2 with %q", args, code, &stderr, want)
		}
	}
}

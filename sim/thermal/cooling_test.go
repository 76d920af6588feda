package thermal_test

import (
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/heatsweep/heatsweep/sim/thermal"
)

// The paper's two servers, of 100 W and 200 W, in either order.
func ExampleCooling_PowerW() {
	couplings := [2][2]float64{{0.002, 0.004}, {0.001, 0.002}}
	matrix, err := thermal.NewMatrix(2, func(inlet, source int) float64 { return couplings[inlet][source] })
	if err != nil {
		log.Fatal(err)
	}
	for _, powerW := range [][]float64{{100, 200}, {200, 100}} {
		fmt.Printf("%.3f W\n", thermal.PaperCooling().PowerW(300, slices.Max(matrix.Rises(powerW))))
	}
	// Output:
	// 68.275 W
	// 67.269 W
}

func TestCoPIsHeldAtItsLowestPoint(t *testing.T) {
	cop := thermal.PaperCooling().CoP
	if lowest := cop.At(-0.0008 / 0.0136); cop.At(-50) != lowest || cop.At(0) <= lowest {
		t.Errorf("CoP is %v at -50, %v at its floor and %v at 0", cop.At(-50), lowest, cop.At(0))
	}
}

func TestCoPMustBePositiveEverywhere(t *testing.T) {
	for cop, valid := range map[thermal.CoP]bool{
		thermal.PaperCooling().CoP: true, {C: 3}: true, {}: false, {B: 0.1, C: 1}: false, {A: -1, C: 9}: false, {A: 1, B: 4, C: 3}: false,
	} {
		if err := cop.Validate(); (err == nil) != valid {
			t.Errorf("%+v: %v", cop, err)
		}
	}
}

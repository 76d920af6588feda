package student

import (
	"crypto/sha256"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestAgreesWithGonum(t *testing.T) {
	const tolerance = 1e-11
	for _, degrees := range []int{1, 2, 3, 4, 5, 9, 10, 29, 99, 500, 998, 999, 1000, 1001, 5000} {
		want := distuv.StudentsT{Sigma: 1, Nu: float64(degrees)}.Quantile(0.975)
		for range 2 { // computed, then cached
			if got := T95(degrees); math.Abs(got/want-1) > tolerance {
				t.Errorf("T95(%d) = %.15g, want %.15g", degrees, got, want)
			}
		}
	}
}

// Every architecture must give this hash.
func TestBitsArePinned(t *testing.T) {
	const want = "0a74092fd84cbe449d7fb2d8cca92d0e6b267cb6954a113188bdee3608a57989"
	hash := sha256.New()
	for degrees := 1; degrees < 2*expansionFrom; degrees++ {
		fmt.Fprintln(hash, T95(degrees))
	}
	if got := fmt.Sprintf("%x", hash.Sum(nil)); got != want {
		t.Errorf("SHA-256 is %s, want %s", got, want)
	}
}

package experiments

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/heatsweep/heatsweep/experiments/internal/claims"
	"github.com/heatsweep/heatsweep/output"
	"github.com/heatsweep/heatsweep/output/table"
)

// Verdict is the outcome of a claim's test.
type Verdict string

// The verdicts.
const (
	Reproduced Verdict = "reproduced" // the test passes
	Fitted     Verdict = "fitted"     // it passes, but the claim was used to choose a parameter or a reading
	Differs    Verdict = "differs"    // it fails
)

// Claim is one of the paper's claims, judged.
type Claim struct {
	Number    int
	Verdict   Verdict
	Statement string // what the paper says
	Test      string
	Finding   string // what the tables show, with 95% intervals in brackets
	// Value is the first number in Finding. Low and High are NaN if it has no interval.
	Value, Low, High float64
	Unit             string
	Fitting          string // what was chosen so that the claim holds, if anything was
}

func claimOf(r claims.Result) Claim {
	verdict := Differs
	if r.Holds && r.Fitted != "" {
		verdict = Fitted
	} else if r.Holds {
		verdict = Reproduced
	}
	return Claim{
		Number: r.Number, Verdict: verdict, Statement: r.Statement, Test: r.Test, Finding: r.Finding,
		Value: r.Value.Mean, Low: r.Value.Low, High: r.Value.High, Unit: r.Value.Unit, Fitting: r.Fitted,
	}
}

func (r *Report) writeClaims(w io.Writer) error {
	number := func(x float64) string {
		if math.IsInf(x, 0) {
			return ""
		}
		return table.Float(x).String()
	}
	records := [][]string{strings.Split("claim,verdict,statement,test,finding,value,low,high,unit,fitting,room", ",")}
	for _, c := range r.Claims {
		records = append(records, []string{
			strconv.Itoa(c.Number), string(c.Verdict), c.Statement, c.Test, output.SpreadsheetText(c.Finding),
			number(c.Value), number(c.Low), number(c.High), c.Unit, c.Fitting, output.SpreadsheetText(r.Room),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

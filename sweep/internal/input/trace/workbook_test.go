package trace

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// pandas saves a duration as days in the format "0", which people also choose for seconds.
func TestOnlyNumbersThatMayBeDaysAreAskedAbout(t *testing.T) {
	for _, c := range []struct {
		column  string
		value   float64
		inZero  string // the cells that have the format "0"
		isAsked bool
	}{
		{"took", 0.125, "B2", true}, {"took", 2, "B2", true}, {"runtime_s", 0.125, "B2", true}, {"took", 0.125, "B2:C2", true},
		{"took", 0.125, "C2", false}, {"took", 3600.5, "B2", false}, {"took", 60, "B2", false}, {"runtime_s", 2, "B2", false},
		{"took_h", 0.5, "B2", false}, {"took", 2, "A2:C2", false},
	} {
		book := excelize.NewFile()
		style, err := book.NewStyle(&excelize.Style{NumFmt: 1})
		for _, each := range []error{
			err, book.SetSheetRow("Sheet1", "A1", &[]any{"at", c.column, "n"}), book.SetSheetRow("Sheet1", "A2", &[]any{0, c.value, 1}),
			book.SetCellStyle("Sheet1", c.inZero[:2], c.inZero[len(c.inZero)-2:], style),
		} {
			if each != nil {
				t.Fatal(each)
			}
		}
		saved, err := book.WriteToBuffer()
		if err != nil {
			t.Fatal(err)
		}
		_, err = read(saved.String(), withFields("at", c.column))
		if (err != nil) != c.isAsked || err != nil && !strings.Contains(err.Error(), "may be in days") {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

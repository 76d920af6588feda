package store

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/heatsweep/heatsweep/sim"
)

// Periods is the table of the runs' periods, and the column of a part that holds them.
const Periods = "periods"

var periodMetrics = sim.PeriodMetrics()

// PackedPeriods is all the periods of a run as one cell: their values in base 64.
// In the run's own row, they are saved, found, and lost to damage only together with it.
type PackedPeriods string

// PackPeriods packs periods with this program's columns.
func PackPeriods(periods []sim.Period) PackedPeriods {
	var packed []byte
	for i := range periods {
		for _, metric := range periodMetrics {
			packed = binary.LittleEndian.AppendUint64(packed, math.Float64bits(metric.Of(&periods[i])))
		}
	}
	return PackedPeriods(base64.StdEncoding.EncodeToString(packed))
}

// Len returns the number of periods, if this program packed them.
func (p PackedPeriods) Len() int {
	return base64.StdEncoding.DecodedLen(len(p)) / 8 / len(periodMetrics)
}

// Unpack returns a row for each period, in the order of sim.PeriodMetrics. Columns are those of the
// build that packed them; a metric that is newer is NaN.
func (p PackedPeriods) Unpack(columns []string) (rows [][]float64, err error) {
	packed, err := base64.StdEncoding.DecodeString(string(p))
	if err != nil || len(columns) == 0 || len(packed)%(8*len(columns)) != 0 {
		return nil, errors.New("a part's periods do not have the columns that the manifest lists")
	}
	from := make([]int, len(periodMetrics))
	for i, metric := range periodMetrics {
		from[i] = slices.Index(columns, metric.Name)
	}
	for record := range slices.Chunk(packed, 8*len(columns)) {
		row := make([]float64, len(from))
		for i, column := range from {
			if row[i] = math.NaN(); column >= 0 {
				row[i] = math.Float64frombits(binary.LittleEndian.Uint64(record[8*column:]))
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

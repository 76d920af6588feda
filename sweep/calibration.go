package sweep

import (
	"context"

	"github.com/heatsweep/heatsweep/sweep/internal/calibration"
)

type (
	// Calibration says how far a spec is from a cluster's records, as "heatsweep calibrate --json" prints it.
	Calibration = calibration.Calibration
	// PowerFile names a file of the servers' metered power, and says how to read it. The zero value is none.
	PowerFile = calibration.PowerFile
)

// Calibrate compares the sweep's first grid point with the schedule that its trace records,
// and fits the servers' watts to a meter.
func (p *Plan) Calibrate(ctx context.Context, power PowerFile) (*Calibration, error) {
	return calibration.Of(ctx, p.sweep, power)
}
